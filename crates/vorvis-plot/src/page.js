// @ts-check
"use strict";

/**
 * @typedef {[x: number, y: number]} Point
 * @typedef {[x: number, foot: number, eye: number, name: string, colour: string]} Mast
 * @typedef {[start: number, end: number, colour: number, count: number, covered: number]} Run
 * @typedef {[start: number, size: number, ...members: number[]]} Region
 * @typedef {{
 *   title: string, model: string, axes: [string, string], units: [string, string], range: Point, lift: number,
 *   ground: Point[], masts: Mast[], palette: string[], hidden: string, runs: Run[], points: Run[],
 *   lanes: Run[][], counts: boolean, legend: [colour: string, label: string][], samples: number, thinned: boolean,
 *   viewers: Region[], owners: Region[], places: Point[],
 *   witness: [viewpoint: number, x: number, y: number, label: string] | null,
 * }} Figure
 */

/** @type {(id: string) => HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Figure} */
const figure = JSON.parse(element("data").textContent ?? "");
const canvas = /** @type {HTMLCanvasElement} */ (element("plot"));
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const INK = "#222", FONT = "12px system-ui, sans-serif";
const TOP = 10, BOTTOM = 400, LANE = 16, CHART = 90, MOST_MASTS = 100;
const DEEPEST_ZOOM = figure.samples ? figure.samples / 20 : 1e4;
const AXIS = BOTTOM + (figure.counts ? CHART + 10 : figure.lanes.length && figure.lanes.length * LANE + 10);
const HEIGHT = AXIS + 44;
const [START, END] = figure.range;

/** The x range in view, and the pixels and heights that it is drawn at. */
const view = { from: START, to: END, left: 80, right: 0, low: 0, high: 1 };
/** @type {number | null} */
let hovered = null;

/** @type {(x: number) => number} */
const across = (x) => view.left + ((x - view.from) / (view.to - view.from)) * (view.right - view.left);
/** @type {(y: number) => number} */
const up = (y) => BOTTOM - ((y - view.low) / (view.high - view.low)) * (BOTTOM - TOP);
/** @type {(event: MouseEvent) => number} */
const xOf = (event) => {
  const pixel = event.clientX - canvas.getBoundingClientRect().left;
  return view.from + ((pixel - view.left) / (view.right - view.left)) * (view.to - view.from);
};

/**
 * The index of the last item that starts at or before x, or 0.
 * @type {(items: (Point | Region)[], x: number) => number}
 */
const search = (items, x) => {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (items[middle][0] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
};

/** @type {(x: number) => number} */
const groundAt = (x) => {
  const at = Math.min(search(figure.ground, x), figure.ground.length - 2);
  const [[x0, y0], [x1, y1]] = [figure.ground[at], figure.ground[at + 1]];
  return x1 > x0 ? y0 + ((x - x0) / (x1 - x0)) * (y1 - y0) : y0;
};

/**
 * A value with just enough digits to tell it from one a step away.
 * @type {(value: number, step: number) => string}
 */
const digits = (value, step) => {
  const precision = Math.floor(Math.log10(Math.abs(value) || step)) - Math.floor(Math.log10(step)) + 1;
  const rounded = Number(value.toPrecision(Math.min(Math.max(precision, 1), 15)));
  return Math.abs(rounded) >= 1e9 ? rounded.toExponential() : String(rounded);
};

/** @type {(low: number, high: number, count: number) => [number, string][]} */
const ticks = (low, high, count) => {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  const first = Math.ceil(low / step), length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, at) => [(first + at) * step, digits((first + at) * step, step)]);
};

/** @type {(points: Point[]) => Path2D} */
const through = (points) => {
  const path = new Path2D();
  for (const [x, y] of points) path.lineTo(x, y);
  return path;
};

/** @type {(points: Point[], colour: string, width?: number, dash?: number[]) => void} */
const stroke = (points, colour, width = 1, dash = []) => {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: "round" }).setLineDash(dash);
  pen.stroke(through(points));
  pen.setLineDash([]);
};

/** @type {(centre: Point, radius: number, fill: string, rim: string) => void} */
const dot = ([x, y], radius, fill, rim) => {
  Object.assign(pen, { fillStyle: fill, strokeStyle: rim, lineWidth: 1.5 }).beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
};

/** @type {(text: string, x: number, y: number, align: CanvasTextAlign) => void} */
const write = (text, x, y, align) => {
  Object.assign(pen, { font: FONT, textAlign: align, fillStyle: INK, strokeStyle: "#fff", lineWidth: 3 });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
};

/** @type {(runs: Run[], colour: (run: Run) => string, top: (run: Run) => number, bottom: number) => void} */
const stripes = (runs, colour, top, bottom) => {
  for (const run of runs.filter(([start, end]) => end >= view.from && start <= view.to)) {
    const [left, right] = [across(Math.max(run[0], view.from)), across(Math.min(run[1], view.to))];
    // Whole pixels leave no seams between wide stripes; narrow ones must keep their true width.
    const [from, to] = right - left > 2 ? [Math.round(left), Math.round(right)] : [left, right];
    Object.assign(pen, { fillStyle: colour(run), globalAlpha: run[4] });
    pen.fillRect(from, top(run), run[0] < run[1] ? to - from : 1, bottom - top(run));
  }
  pen.globalAlpha = 1;
};

/** @type {() => void} */
const drawAxes = () => {
  for (const [y, label] of ticks(view.low, view.high, 7)) {
    stroke([[view.left, up(y)], [view.right, up(y)]], "#e8e8e8");
    write(label, view.left - 7, up(y) + 4, "right");
  }
  for (const [x, label] of ticks(view.from, view.to, Math.max((view.right - view.left) / 90, 2))) {
    stroke([[across(x), AXIS], [across(x), AXIS + 5]], INK);
    write(label, across(x), AXIS + 18, "center");
  }
  stroke([[view.left, AXIS], [view.right, AXIS]], INK);
  write(figure.axes[0], (view.left + view.right) / 2, AXIS + 36, "center");
  pen.save();
  pen.rotate(-Math.PI / 2);
  write(figure.axes[1], -(TOP + BOTTOM) / 2, 12, "center");
  pen.restore();
};

/** @type {(ground: Point[]) => void} */
const drawGround = (ground) => {
  /** @type {Point[]} */
  const outline = ground.map(([x, y]) => [across(x), up(y)]);
  pen.save();
  pen.clip(through([[view.left, BOTTOM], ...outline, [view.right, BOTTOM]]));
  pen.fillStyle = figure.hidden;
  pen.fillRect(view.left, TOP, view.right - view.left, BOTTOM - TOP);
  stripes(figure.runs, (run) => figure.palette[run[2]], () => TOP, BOTTOM);
  pen.restore();
  stroke(outline, INK, ground.length > 4000 ? 0.15 : 1);
  const points = figure.points.filter(([x]) => x >= view.from && x <= view.to);
  for (const [x, , colour] of points.length > MOST_MASTS ? [] : points) {
    dot([across(x), up(groundAt(x))], 3, "#fff", figure.palette[colour]);
  }
};

/** @type {(masts: Mast[]) => void} */
const drawMasts = (masts) => {
  /** @type {[left: number, right: number, baseline: number][]} */
  const taken = [];
  for (const [x, foot, eye, name, colour] of masts) {
    if (masts.length > MOST_MASTS) {
      stroke([[across(x), TOP], [across(x), TOP + 5]], "#666");
      continue;
    }
    stroke([[across(x), up(foot)], [across(x), up(eye)]], INK, 2);
    dot([across(x), up(eye)], 4.5, colour, INK);
    const half = pen.measureText(name).width / 2 + 2, baseline = up(eye) - 10;
    const middle = Math.min(Math.max(across(x), half), view.right + 20 - half);
    if (taken.every(([left, right, y]) => right < middle - half || middle + half < left || Math.abs(y - baseline) > 13)) {
      taken.push([middle - half, middle + half, baseline]);
      write(name, middle, baseline, "center");
    }
  }
};

/** @type {() => void} */
const drawPanel = () => {
  figure.lanes.forEach((runs, number) => {
    const top = BOTTOM + 10 + number * LANE, [, , , name, colour] = figure.masts[number];
    stripes([[START, END, 0, 0, 1]], () => "#f2f2f2", () => top, top + LANE - 4);
    stripes(runs, () => colour, () => top, top + LANE - 4);
    write(name, view.left - 7, top + 10, "right");
  });
  if (figure.counts) {
    const most = figure.runs.reduce((most, run) => Math.max(most, run[3]), 1);
    stripes(figure.runs, () => "#3b528b", (run) => AXIS - (CHART * run[3]) / most, AXIS);
    write(`${Math.round(most)} viewers`, view.left - 7, AXIS - CHART + 8, "right");
  }
};

/** @type {(viewpoint: number, target: Point) => void} */
const drawSightLine = (viewpoint, [x, y]) => {
  const [mastX, , eye] = figure.masts[viewpoint];
  stroke([[across(mastX), up(eye)], [across(x), up(y)]], INK, 1.5, [6, 3]);
  dot([across(x), up(y)], 4, INK, "#fff");
};

/** @type {(x: number) => void} */
const drawHover = (x) => {
  const [, count, ...viewers] = figure.viewers[search(figure.viewers, x)];
  const [, isOwned, owner] = figure.owners[search(figure.owners, x)];
  const names = viewers.map((number) => figure.masts[number][3]).join(", ");
  const more = count > viewers.length ? ` and ${count - viewers.length} more` : "";
  const position = `x = ${digits(x, (view.to - view.from) / 2000)} ${figure.units[0]}`;
  const height = `ground ${figure.thinned ? "≈ " : ""}${digits(groundAt(x), (view.high - view.low) / 1000)} ${figure.units[1]}`;
  element("readout").textContent = [
    [position, height, ...placeAt(x)].join(", "),
    count ? `Seen by ${names}${more}` : "Hidden from every viewpoint",
    isOwned ? `Nearest in sight: ${figure.masts[owner][3]}` : "",
  ].join("\n");
  stroke([[across(x), TOP], [across(x), AXIS]], "#999");
  if (isOwned) drawSightLine(owner, [x, groundAt(x) + figure.lift]);
};

/** @type {(x: number) => string[]} */
const placeAt = (x) => {
  const along = ((x - START) / (END - START)) * (figure.places.length - 1);
  const [a, b] = [figure.places[Math.floor(along)], figure.places[Math.ceil(along)]];
  /** @type {(axis: number) => string} */
  const degrees = (axis) => (a[axis] + (along % 1) * (((b[axis] - a[axis] + 540) % 360) - 180)).toFixed(5);
  return a && b ? [`at ${degrees(0)}, ${degrees(1)}`] : [];
};

/** @type {() => void} */
const draw = () => {
  const [width, density] = [canvas.clientWidth, window.devicePixelRatio];
  Object.assign(canvas, { width: width * density, height: HEIGHT * density });
  pen.scale(density, density);
  pen.font = FONT;
  const names = figure.lanes.map((_, number) => pen.measureText(figure.masts[number][3]).width + 14);
  [view.left, view.right] = [Math.max(90, ...names), width - 20];

  /** @type {Point[]} */
  const ground = [
    [view.from, groundAt(view.from)],
    ...figure.ground.slice(search(figure.ground, view.from) + 1, search(figure.ground, view.to) + 1),
    [view.to, groundAt(view.to)],
  ];
  const masts = figure.masts.filter(([x]) => x >= view.from && x <= view.to);
  const heights = [...ground.flatMap(([, y]) => [y, y + figure.lift]), ...masts.map((mast) => mast[2])];
  const [low, high] = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
  const relief = high - low > 1e-9 * Math.abs(high) ? high - low : Math.max(Math.abs(high) / 10, 1);
  [view.low, view.high] = [low - 0.12 * relief, low + 1.14 * relief];

  drawAxes();
  drawGround(ground);
  drawPanel();
  drawMasts(masts);
  pen.clip(through([[view.left - 5, 0], [width, 0], [width, AXIS], [view.left - 5, AXIS]]));
  if (figure.witness) {
    const [viewpoint, x, y, label] = figure.witness;
    drawSightLine(viewpoint, [x, y]);
    write(label, across(x), up(y) - 12, x < (view.from + view.to) / 2 ? "left" : "right");
  }
  if (hovered !== null) drawHover(hovered);
};

/** @type {(from: number, span: number) => void} */
const show = (from, span) => {
  view.from = Math.max(START, Math.min(from, END - span));
  view.to = Math.min(END, view.from + span);
  draw();
};

/** @type {(factor: number, anchor: number) => void} */
const zoom = (factor, anchor) => {
  const span = view.to - view.from;
  const next = Math.min(Math.max(span * factor, (END - START) / DEEPEST_ZOOM), END - START);
  show(anchor - ((anchor - view.from) * next) / span, next);
};

/** @type {number | null} */
let grabbed = null;
canvas.addEventListener("pointerdown", (event) => (grabbed = xOf(event)));
window.addEventListener("pointerup", () => (grabbed = null));
canvas.addEventListener("pointermove", (event) => {
  if (grabbed !== null) return show(view.from + grabbed - xOf(event), view.to - view.from);
  const x = Math.min(Math.max(xOf(event), view.from), view.to), cell = (END - START) / figure.samples;
  // A sampled map is exact only at the middles of its cells.
  hovered = figure.samples ? START + cell * (Math.min(Math.floor((x - START) / cell), figure.samples - 1) + 0.5) : x;
  draw();
});
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(event.deltaY > 0 ? 1.25 : 0.8, xOf(event));
}, { passive: false });
canvas.addEventListener("keydown", (event) => {
  const span = view.to - view.from;
  if (event.key === "+" || event.key === "=" || event.key === "-") zoom(event.key === "-" ? 2 : 0.5, view.from + span / 2);
  if (event.key === "ArrowLeft" || event.key === "ArrowRight") show(view.from + span / (event.key === "ArrowLeft" ? -5 : 5), span);
});
element("reset").addEventListener("click", () => show(START, END - START));
new ResizeObserver(draw).observe(canvas);

element("title").textContent = figure.title;
element("model").textContent = figure.model;
element("readout").textContent = "Point at the profile to see who sees it.";
if (figure.samples) element("help").append(` This large map is shown in ${figure.samples} steps, paler where partly hidden.`);
for (const [colour, label] of figure.legend) {
  const entry = element("legend").appendChild(document.createElement("span"));
  if (colour) entry.appendChild(document.createElement("i")).style.background = colour;
  entry.append(label);
}
canvas.style.height = `${HEIGHT}px`;
document.querySelector("main")?.removeAttribute("hidden");
draw();
