// @ts-check
// Pointing in the plan view, and showing there what is pointed at anywhere.

/** How near the pointer must be, in the screen's pixels. */
const NEAR_MAST = 8, NEAR_ROUTE = 60;
/** @type {number | null} */
let pointedMast = null;
/** The cell of an area that is pointed at, in the picture's pixels. @type {Point | null} */
let pointedCell = null;

/** @type {(kind: string, d: string, stroke: string, width: number, opacity?: number) => void} */
const mark = (kind, d, stroke, width, opacity = 1) => {
  add(overlay, "path", { class: kind, d, stroke, "stroke-width": width, opacity, fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" });
};

/** @type {(kind: string, at: Point, colour: string) => void} */
const markSpot = (kind, at, colour) => {
  mark("rim", `M${at}h0`, INK, 15);
  mark(kind, `M${at}h0`, colour, 10);
};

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
      mark("veil", between(from, to), "#fff", 11, 0.7);
    }
  }
  if (pointedMast !== null) {
    for (const other of linkedTo(pointedMast)) mark("link", `M${plan.masts[pointedMast]} ${plan.masts[other]}`, INK, 2);
    markSpot("mast", plan.masts[pointedMast], figure.masts[pointedMast][4]);
  }
  const target = pointed.x === null ? pointedCell : onRoute(pointed.x);
  if (!target) return;
  for (const viewer of pointed.viewers) mark("rim", `M${plan.masts[viewer]} ${target}`, "#fff", viewer === pointed.owner ? 5 : 2.5, 0.8);
  for (const viewer of pointed.viewers) mark("viewer", `M${plan.masts[viewer]} ${target}`, INK, 1, 0.7);
  if (pointed.owner !== null) mark("owner", `M${plan.masts[pointed.owner]} ${target}`, INK, 2.5);
  markSpot("place", target, "#fff");
});

/** @type {Moves["point"]} */
const pointInPlan = (onScreen) => {
  const at = fromScreen(onScreen), [x, miss] = nearestOnRoute(at);
  const misses = plan.masts.map((mast) => distance(mast, at));
  const mast = misses.reduce((best, miss, number) => (miss < misses[best] ? number : best), 0);
  // Among many faint candidates, the route or the cells must stay easy to point at.
  const reach = grain() * (figure.masts[mast]?.[5] === "faint" ? NEAR_MAST / 3 : NEAR_MAST);
  [pointedMast, pointedCell] = [misses[mast] < Math.min(miss, reach) ? mast : null, null];
  if (pointedMast !== null) {
    pointed.x = null;
    element("readout").textContent = describe(pointedMast);
  } else if (plan.cells) {
    pointedCell = pointAtCell(plan.cells, at) ? at : null;
  } else if (miss < NEAR_ROUTE * grain()) {
    return pointAlong(x);
  }
  repaint();
};

listen(map, {
  zoom: zoomPlan,
  pan: ([x, y]) => showPart(shown.left - x * grain(), shown.top - y * grain(), shown.share),
  point: pointInPlan,
});
map.addEventListener("pointerleave", (event) => {
  // A finger leaves as soon as it has pointed.
  if (event.pointerType === "touch") return;
  pointedMast = pointedCell = null;
  repaint();
});
if (!figure.strip) element("readout").textContent = plan.cells ? "Point at the map to see who sees a cell." : "Point at a viewpoint to see its clear lines.";
