// @ts-check
// The plan view, which zooms. The picture's own layer is scaled, and marks and names are drawn over it at one size.

const plan = /** @type {Plan} */ (figure.plan);
const map = element("map");
const layer = map.appendChild(/** @type {SVGSVGElement} */ (element("plan").cloneNode(true)));
const [LEFT, UPPER, WIDTH, DEPTH] = plan.box;
const MOST_PINS = 60, CLOSEST = 1 / 24;

/** @type {(parent: Element, name: string, attributes?: Record<string, string | number>) => SVGGraphicsElement} */
const add = (parent, name, attributes = {}) => {
  const child = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", name));
  for (const [key, value] of Object.entries(attributes)) child.setAttribute(key, String(value));
  return /** @type {SVGGraphicsElement} */ (child);
};
const pins = add(map, "svg", { id: "pins" }), overlay = add(map, "svg", { id: "overlay" });

/** The top left corner in view, in the picture's pixels, and the share of its width. */
const shown = { left: LEFT, top: UPPER, share: 1 };
/** The picture's pixels in one of the screen's. @type {() => number} */
const grain = () => (shown.share * WIDTH) / map.getBoundingClientRect().width;
/** @type {(at: Point) => Point} */
const fromScreen = ([x, y]) => [shown.left + x * grain(), shown.top + y * grain()];

/** @type {(x: number) => Point} */
const onRoute = (x) => [interpolate(plan.route, x, 1), interpolate(plan.route, x, 2)];
/** The path data of a stretch of the route. @type {(from: number, to: number) => string} */
const between = (from, to) => {
  const inner = plan.route.slice(search(plan.route, from) + 1, search(plan.route, to) + 1).filter(([x]) => x < to);
  return `M${[onRoute(from), ...inner.map(([, ...at]) => at), onRoute(to)].join(" ")}`;
};
const pixelsAlong = plan.route.slice(1).reduce((sum, [, ...at], leg) => sum + distance(at, onRoute(plan.route[leg][0])), 0);

/** The picture widens short gaps until they show. Closer up, they need less of that. */
const drawGaps = () => {
  const gaps = layer.querySelector("#gaps");
  if (!figure.strip?.gaps.length || !gaps?.getAttribute("d")) return;
  const least = (1.4 * grain() * figure.strip.range[1]) / pixelsAlong;
  /** @type {(gap: Point) => string} */
  const widened = ([from, to]) => between(Math.min(from, (from + to - least) / 2), Math.max(to, (from + to + least) / 2));
  gaps.setAttribute("d", figure.strip.gaps.map(widened).join(""));
};

/** The corners of a tower's mark. @type {(role: string) => string} */
const outlineOf = (role) => ({ existing: "m-5-5h10v10h-10z", relay: "m0-7l7 7l-7 7l-7-7z" })[role] ?? "m-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0";

/** The towers that weigh most of those in view, the notes, as many names as there is room for, and the scale. */
const drawPins = () => {
  const [step, width, height] = [grain(), map.clientWidth, map.clientHeight];
  /** @type {(at: Point) => Point} */
  const onScreen = ([x, y]) => [(x - shown.left) / step, (y - shown.top) / step];
  /** @type {(at: Point) => boolean} */
  const isInside = ([x, y]) => x >= 0 && y >= 0 && x <= width + 1 && y <= height + 1;
  pins.replaceChildren();
  const most = 0.25 * width * step * plan.metres, power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((digit) => digit * power <= most) ?? 1), bar = metres / plan.metres / step;
  add(pins, "path", { d: `M6 ${height - 36}h${bar + 44}v30H6z`, fill: "#fff", opacity: 0.85 });
  add(pins, "path", { d: `M14 ${height - 32}l5 20l-5-4l-5 4zM42 ${height - 15}h${bar}v4H42z`, fill: INK });
  add(pins, "text", { x: 20, y: height - 21 }).append("N");
  const length = metres >= 1000 ? `${metres / 1000} km` : `${digits(metres, power)} m`;
  add(pins, "text", { id: "scale", x: 42 + bar, y: height - 20, "text-anchor": "end" }).append(length);

  const taken = [[0, height - 36, bar + 50, height], [width - 46, 0, width, 84]];
  const towers = plan.ranks.filter((mast) => isInside(onScreen(plan.masts[mast]))).slice(0, (MOST_PINS * width) / 700);
  for (const mast of [...towers].reverse()) {
    const [x, y] = onScreen(plan.masts[mast]), [, , , , fill, role] = figure.masts[mast], d = `M${x} ${y}${outlineOf(role)}`;
    add(pins, "path", { d, stroke: "#fff", "stroke-width": 4 });
    add(pins, "path", { class: "tower", d, fill, stroke: INK });
    taken.push([x - 5, y - 5, x + 5, y + 5]);
  }
  const route = plan.route.map(([, ...at]) => onScreen(at)).filter(isInside);
  /** A label that lies further off gets a line to its point. @type {(at: Point, label: string, style: string, offsets?: number[]) => void} */
  const name = ([x, y], label, style, offsets = [0]) => {
    const text = add(pins, "text", { "font-style": style });
    text.append(label);
    const size = text.getBBox().width;
    const spots = offsets.flatMap((off) =>
      [[x + 9 + off, y - 7], [x - 9 - size - off, y - 7], [x - size / 2, y - 23 - off], [x - size / 2, y + 8 + off]]);
    const boxes = spots.map(([left, top]) => [left, top, left + size, top + 14]).filter(([left, top, right, bottom]) =>
      isInside([left, top]) && isInside([right, bottom]) &&
      taken.every((other) => other[2] < left || right < other[0] || other[3] < top || bottom < other[1]));
    /** @type {(box: number[]) => number} */
    const hides = ([left, top, right, bottom]) => route.filter(([x, y]) => x > left - 3 && x < right + 3 && y > top - 3 && y < bottom + 3).length;
    const [free] = boxes.sort((a, b) => hides(a) - hides(b));
    if (!free) return text.remove();
    taken.push(free);
    const end = [Math.min(Math.max(x, free[0]), free[2]), Math.min(Math.max(y, free[1]), free[3])];
    if (offsets[0]) for (const [stroke, width] of [["#fff", 3], [INK, 1]]) add(pins, "path", { d: `M${x} ${y} ${end}`, stroke, "stroke-width": width });
    text.setAttribute("transform", `translate(${free[0]} ${free[1] + 11})`);
  };
  const notes = plan.notes.filter(([at]) => isInside(onScreen(at)));
  for (const [at, label] of notes.filter(([, , isPost]) => !isPost)) {
    const [cx, cy] = onScreen(at);
    add(pins, "circle", { cx, cy, r: 8, fill: "none", stroke: INK, "stroke-width": 2 });
    taken.push([cx - 8, cy - 8, cx + 8, cy + 8]);
    name([cx, cy], label, "italic", [20, 40, 60]);
  }
  for (const mast of towers) name(onScreen(plan.masts[mast]), figure.masts[mast][3], "normal");
  for (const [at, label] of notes.filter(([, , isPost]) => isPost)) name(onScreen(at), label, "italic");
};

/** @type {(left: number, top: number, share: number) => void} */
const showPart = (left, top, share) => {
  shown.share = share;
  shown.left = Math.max(LEFT, Math.min(left, LEFT + WIDTH * (1 - share)));
  shown.top = Math.max(UPPER, Math.min(top, UPPER + DEPTH * (1 - share)));
  for (const svg of [layer, overlay]) svg.setAttribute("viewBox", `${shown.left} ${shown.top} ${WIDTH * share} ${DEPTH * share}`);
  map.classList.toggle("zoomed", share < 1);
  for (const wedge of layer.querySelectorAll("#sectors path")) {
    // It keeps its size, about its apex.
    const [x, y] = (wedge.getAttribute("d") ?? "").slice(1).split(" ", 2).map(Number);
    wedge.setAttribute("transform", `matrix(${share} 0 0 ${share} ${x * (1 - share)} ${y * (1 - share)})`);
  }
  drawGaps();
  drawPins();
};

/** @type {Moves["zoom"]} */
const zoomPlan = (factor, at = [map.clientWidth / 2, map.clientHeight / 2]) => {
  const [x, y] = fromScreen(at), share = Math.min(Math.max(shown.share * factor, CLOSEST), 1), ratio = share / shown.share;
  showPart(x - (x - shown.left) * ratio, y - (y - shown.top) * ratio, share);
  return ratio !== 1 || share < 1;
};

layer.removeAttribute("id");
map.hidden = false;
main.classList.add("planned");
main.style.cssText = `--aspect: ${WIDTH / DEPTH}; --beneath: ${figure.strip ? 400 : 190}px`;
element("closer").addEventListener("click", () => zoomPlan(0.5));
element("farther").addEventListener("click", () => zoomPlan(2));
new ResizeObserver(() => map.clientWidth && drawPins()).observe(map);
showPart(LEFT, UPPER, 1);
