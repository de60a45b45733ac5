// @ts-check
// Pointing in the plan view, and showing there what is pointed at anywhere.

const plan = /** @type {Plan} */ (figure.plan);
const map = /** @type {SVGSVGElement} */ (element("above-strip").firstElementChild);
const overlay = map.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "g"));
overlay.id = "overlay";
/** How near the pointer must be, in the picture's pixels. */
const NEAR_MAST = 8, NEAR_ROUTE = 60;
/** @type {number | null} */
let pointedMast = null;

/** @type {(kind: string, data: string, colour: string, width: number, opacity?: number) => void} */
const mark = (kind, data, colour, width, opacity = 1) => {
  const path = overlay.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "path"));
  const attributes = { class: kind, d: data, stroke: colour, "stroke-width": width, opacity };
  const style = { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" };
  for (const [name, value] of Object.entries({ ...attributes, ...style })) path.setAttribute(name, String(value));
};

/** @type {(kind: string, at: Point, colour: string) => void} */
const markSpot = (kind, at, colour) => {
  mark("rim", `M${at}h0`, INK, 15);
  mark(kind, `M${at}h0`, colour, 10);
};

/** @type {(x: number) => Point} */
const onRoute = (x) => [interpolate(plan.route, x, 1), interpolate(plan.route, x, 2)];

/** The position on the route that is nearest to a pixel, and how far that is. @type {(at: Point) => Point} */
const nearestOnRoute = ([across, down]) => {
  /** @type {Point} */
  let nearest = [0, Infinity];
  plan.route.slice(1).forEach(([end, right, bottom], leg) => {
    const [start, left, top] = plan.route[leg], [width, height] = [right - left, bottom - top];
    const along = ((across - left) * width + (down - top) * height) / (width * width + height * height || 1);
    const share = Math.min(Math.max(along, 0), 1);
    const miss = Math.hypot(left + share * width - across, top + share * height - down);
    if (miss < nearest[1]) nearest = [start + share * (end - start), miss];
  });
  return nearest;
};

/** @type {(mast: number) => number[]} */
const linkedTo = (mast) => plan.links.filter((link) => link.includes(mast)).map(([from, to]) => from + to - mast);

/** @type {(mast: number) => string} */
const describe = (mast) => {
  const [, foot, eye, name] = figure.masts[mast], unit = figure.units[1];
  const linked = linkedTo(mast).map((other) => figure.masts[other][3]);
  const more = linked.length > 12 ? ` and ${linked.length - 12} more` : "";
  const lines = linked.length ? `\nClear lines drawn to ${linked.slice(0, 12).join(", ")}${more}` : "";
  return `${name}: ground ${digits(foot, 0.1)} ${unit}, eye ${digits(eye - foot, 0.1)} ${unit} above it${lines}`;
};

painters.push(() => {
  overlay.replaceChildren();
  if (pointed.window) {
    // What the strip does not show is veiled.
    for (const [from, to] of [[START, pointed.window[0]], [pointed.window[1], END]].filter(([from, to]) => from < to)) {
      const inner = plan.route.filter(([x]) => x > from && x < to).map(([, ...at]) => at);
      mark("veil", `M${[onRoute(from), ...inner, onRoute(to)].join(" ")}`, "#fff", 8, 0.7);
    }
  }
  if (pointedMast !== null) {
    for (const other of linkedTo(pointedMast)) mark("link", `M${plan.masts[pointedMast]} ${plan.masts[other]}`, INK, 2);
    markSpot("mast", plan.masts[pointedMast], figure.masts[pointedMast][4]);
  }
  if (pointed.x === null) return;
  const target = onRoute(pointed.x);
  for (const viewer of pointed.viewers) mark("viewer", `M${plan.masts[viewer]} ${target}`, INK, 1, 0.7);
  if (pointed.owner !== null) mark("owner", `M${plan.masts[pointed.owner]} ${target}`, INK, 2.5);
  markSpot("place", target, "#fff");
});

map.addEventListener("pointermove", (event) => {
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM()?.inverse());
  const misses = plan.masts.map(([across, down]) => Math.hypot(across - at.x, down - at.y));
  const mast = misses.reduce((best, miss, number) => (miss < misses[best] ? number : best), 0);
  const [x, miss] = nearestOnRoute([at.x, at.y]);
  // Among many faint candidates, the route must stay easy to point at.
  pointedMast = misses[mast] < Math.min(miss, figure.masts[mast]?.[5] === "faint" ? NEAR_MAST / 2 : NEAR_MAST) ? mast : null;
  if (pointedMast === null && miss < NEAR_ROUTE) return pointAlong(x);
  if (pointedMast !== null) {
    pointed.x = null;
    element("readout").textContent = describe(pointedMast);
  }
  repaint();
});
map.addEventListener("pointerleave", () => {
  pointedMast = null;
  repaint();
});
if (!figure.strip) element("readout").textContent = "Point at a viewpoint to see its clear lines.";
