// @ts-check
// The side view, on a canvas that zooms and pans.

const strip = /** @type {Strip} */ (figure.strip);
const canvas = /** @type {HTMLCanvasElement} */ (element("plot"));
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const FONT = "12px system-ui, sans-serif";
const TOP = 10, BOTTOM = figure.plan ? 170 : 400, LANE = 16, CHART = 90, MOST_MASTS = 100, RIBBON = 3.5, MOST_GAPS = 300;
const DEEPEST_ZOOM = strip.samples ? strip.samples / 20 : 1e4;
const AXIS = BOTTOM + (strip.counts ? CHART + 10 : strip.lanes.length && strip.lanes.length * LANE + 10);
const HEIGHT = AXIS + 44;
const [START, END] = strip.range;

/** The x range in view, and the pixels and heights that it is drawn at. */
const view = { from: START, to: END, left: 80, right: 0, low: 0, high: 1 };

/** @type {(x: number) => number} */
const across = (x) => view.left + ((x - view.from) / (view.to - view.from)) * (view.right - view.left);
/** @type {(y: number) => number} */
const up = (y) => BOTTOM - ((y - view.low) / (view.high - view.low)) * (BOTTOM - TOP);
/** @type {(left: number) => number} */
const xAt = (left) => view.from + ((left - view.left) / (view.right - view.left)) * (view.to - view.from);

/** @type {(x: number) => number} */
const groundAt = (x) => interpolate(strip.ground, x, 1);
/** @type {(point: Point) => Point} */
const pixel = ([x, y]) => [across(x), up(y)];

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

/** A regular polygon; with many sides, a disc. @type {(centre: Point, radius: number, fill: string, rim: string, sides?: number, turn?: number) => void} */
const dot = ([x, y], radius, fill, rim, sides = 24, turn = 1) => {
  const angles = Array.from({ length: sides + 2 }, (_, corner) => ((2 * corner + turn) * Math.PI) / sides);
  const outline = through(angles.map((angle) => [x + radius * Math.sin(angle), y + radius * Math.cos(angle)]));
  Object.assign(pen, { fillStyle: fill, strokeStyle: rim, lineWidth: 1.5 }).fill(outline);
  pen.stroke(outline);
};

/** @type {(text: string, x: number, y: number, align: CanvasTextAlign) => void} */
const write = (text, x, y, align) => {
  Object.assign(pen, { font: FONT, textAlign: align, fillStyle: INK, strokeStyle: "#fff", lineWidth: 3 });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
};

/** @type {(stretches: Stretch[], colour: (stretch: Stretch) => string, top: (stretch: Stretch) => number, bottom: number) => void} */
const stripes = (stretches, colour, top, bottom) => {
  for (const stretch of stretches.filter(([start, end]) => end >= view.from && start <= view.to)) {
    const [left, right] = [across(Math.max(stretch[0], view.from)), across(Math.min(stretch[1], view.to))];
    // Whole pixels leave no seams between wide stripes; narrow ones must keep their true width.
    const [from, to] = right - left > 2 ? [Math.round(left), Math.round(right)] : [left, right];
    Object.assign(pen, { fillStyle: colour(stretch), globalAlpha: stretch[4] });
    pen.fillRect(from, top(stretch), stretch[0] < stretch[1] ? to - from : 1, bottom - top(stretch));
  }
  pen.globalAlpha = 1;
};

/** @type {() => void} */
const drawAxes = () => {
  for (const [y, label] of ticks(view.low, view.high, figure.plan ? 5 : 7)) {
    stroke([[view.left, up(y)], [view.right, up(y)]], "#e8e8e8");
    write(label, view.left - 7, up(y) + 4, "right");
  }
  const count = Math.max((view.right - view.left) / 90, 2);
  for (const [steps, label] of ticks(view.from / strip.xStep, view.to / strip.xStep, count)) {
    const x = steps * strip.xStep;
    stroke([[across(x), AXIS], [across(x), AXIS + 5]], INK);
    write(label, across(x), AXIS + 18, "center");
  }
  stroke([[view.left, AXIS], [view.right, AXIS]], INK);
  write(strip.axes[0], (view.left + view.right) / 2, AXIS + 36, "center");
  pen.save();
  pen.rotate(-Math.PI / 2);
  write(strip.axes[1], -(TOP + BOTTOM) / 2, 12, "center");
  pen.restore();
};

/** @type {(ground: Point[], beneath: Point[], clutter: Point[]) => void} */
const drawGround = (ground, beneath, clutter) => {
  /** @type {(top: Point[]) => Point[]} */
  const down = (top) => [[view.left, BOTTOM], ...top, [view.right, BOTTOM]];
  /** @type {(by: number) => Point[]} */
  const shifted = (by) => ground.map(pixel).map(([x, y]) => [x, y + by]);
  const outline = beneath.length ? [...shifted(-RIBBON), ...shifted(RIBBON).reverse()] : shifted(0);
  pen.fillStyle = "#7fae72";
  pen.fill(through(down(clutter.map(pixel))));
  pen.fillStyle = "#ebe6dc";
  pen.fill(through(down(beneath.map(pixel))));
  stroke(beneath.map(pixel), "#666", 0.6);
  pen.save();
  pen.clip(through(beneath.length ? outline : down(outline)));
  pen.fillStyle = strip.colour;
  pen.fillRect(view.left, TOP, view.right - view.left, BOTTOM - TOP);
  stripes(strip.stretches, (stretch) => strip.palette[stretch[2]], () => TOP, BOTTOM);
  // No gap is too short to see.
  const gaps = strip.gaps.filter(([start, end]) => end > view.from && start < view.to && across(end) - across(start) < 2);
  pen.fillStyle = strip.colour;
  for (const [start, end] of gaps.length > MOST_GAPS ? [] : gaps) pen.fillRect(across((start + end) / 2) - 0.75, TOP, 1.5, BOTTOM - TOP);
  pen.restore();
  stroke(outline, INK, ground.length > 4000 ? 0.15 : 1);
  const points = strip.points.filter(([x]) => x >= view.from && x <= view.to);
  for (const [x, , colour] of points.length > MOST_MASTS ? [] : points) {
    dot([across(x), up(groundAt(x))], 3, "#fff", strip.palette[colour]);
  }
};

/** @type {(masts: Mast[]) => void} */
const drawMasts = (masts) => {
  // A mark takes the room of a short name, so that no name covers one.
  const taken = masts.map(([x, , eye]) => [across(x) - 5, across(x) + 5, up(eye) + 4]);
  for (const [x, foot, eye, name, colour, role] of masts) {
    if (masts.length > MOST_MASTS) {
      stroke([[across(x), TOP], [across(x), TOP + 5]], "#666");
      continue;
    }
    if (figure.plan) stroke([pixel([x, foot]), pixel([x, groundAt(x)])], "#666", 0.8, [1.5, 2.5]);
    stroke([pixel([x, foot]), pixel([x, eye])], INK, 2);
    if (role !== "tower") dot(pixel([x, eye]), 6, colour, INK, 4, role === "relay" ? 0 : 1);
    else dot(pixel([x, eye]), 4.5, colour, INK);
    const half = pen.measureText(name).width / 2 + 2, baseline = up(eye) - 10;
    const middle = Math.min(Math.max(across(x), view.left - 4 + half), view.right + 20 - half);
    if (taken.every(([left, right, y]) => right < middle - half || middle + half < left || Math.abs(y - baseline) > 13)) {
      taken.push([middle - half, middle + half, baseline]);
      write(name, middle, baseline, "center");
    }
  }
};

/** @type {() => void} */
const drawPanel = () => {
  strip.lanes.forEach((stretches, number) => {
    const top = BOTTOM + 10 + number * LANE, [, , , name, colour] = figure.masts[number];
    stripes([[START, END, 0, 0, 1]], () => "#f2f2f2", () => top, top + LANE - 4);
    stripes(stretches, () => colour, () => top, top + LANE - 4);
    write(name, view.left - 7, top + 10, "right");
  });
  if (strip.counts) {
    const most = strip.stretches.reduce((most, stretch) => Math.max(most, stretch[3]), 1);
    stripes(strip.stretches, () => "#3479c9", (stretch) => AXIS - (CHART * stretch[3]) / most, AXIS);
    write(`${Math.round(most)} viewers`, view.left - 7, AXIS - CHART + 8, "right");
  }
};

/** @type {() => void} */
const drawDrawings = () => {
  for (const [points, colour, width, opacity, isDashed, isFilled] of strip.drawings) {
    Object.assign(pen, { globalAlpha: opacity, fillStyle: colour });
    if (isFilled) pen.fill(through(points.map(pixel)));
    else stroke(points.map(pixel), colour, width, isDashed ? [6, 3] : []);
  }
  pen.globalAlpha = 1;
  for (const [x, y, label] of strip.callouts) {
    dot(pixel([x, y]), 4, INK, "#fff");
    write(label, across(x), up(y) - 12, x < (view.from + view.to) / 2 ? "left" : "right");
  }
};

/** @type {(x: number) => void} */
const drawPointed = (x) => {
  const target = pixel([x, groundAt(x) + (figure.sight?.lift ?? 0)]);
  /** @type {(viewpoint: number) => Point[]} */
  const sightLine = (viewpoint) => [pixel([figure.masts[viewpoint][0], figure.masts[viewpoint][2]]), target];
  stroke([[across(x), TOP], [across(x), AXIS]], "#999");
  // A line from beside a route does not pass over the ground that the strip shows.
  const dash = figure.plan ? [5, 3] : [];
  for (const viewer of pointed.viewers) stroke(sightLine(viewer), "#666", 0.8, dash);
  if (pointed.owner !== null) stroke(sightLine(pointed.owner), INK, 2, dash);
  dot(target, 4, INK, "#fff");
};

/** The part of a line that is in view. @type {(line: Point[]) => Point[]} */
const inView = (line) => {
  if (!line.length) return [];
  const inner = line.slice(search(line, view.from) + 1, search(line, view.to) + 1);
  return [[view.from, interpolate(line, view.from, 1)], ...inner, [view.to, interpolate(line, view.to, 1)]];
};

/** @type {() => void} */
const draw = () => {
  const [width, density] = [canvas.clientWidth, window.devicePixelRatio];
  if (!width) return;
  Object.assign(canvas, { width: width * density, height: HEIGHT * density });
  pen.scale(density, density);
  pen.font = FONT;
  const names = strip.lanes.map((_, number) => pen.measureText(figure.masts[number][3]).width + 14);
  [view.left, view.right] = [Math.min(Math.max(width < 600 ? 58 : 90, ...names), 0.4 * width), width - 20];

  const [ground, beneath, clutter] = [strip.ground, strip.beneath, strip.top].map(inView);
  /** @type {(item: Mast | Point) => boolean} */
  const isInView = ([x]) => x >= view.from && x <= view.to;
  const masts = figure.masts.filter((mast) => isInView(mast) && mast[5] !== "faint");
  const faint = figure.plan ? [] : figure.masts.filter((mast) => isInView(mast) && mast[5] === "faint");
  const heights = [
    ...ground.flatMap(([, y]) => [y, y + (figure.sight?.lift ?? 0)]),
    ...[...beneath, ...clutter].map(([, y]) => y),
    ...(figure.plan && masts.length > MOST_MASTS ? [] : [...masts, ...faint]).flatMap(([, foot, eye]) => [foot, eye]),
  ];
  const [low, high] = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
  const relief = high - low > 1e-9 * Math.abs(high) ? high - low : Math.max(Math.abs(high) / 10, 1);
  const traced = strip.drawings.flatMap(([points]) => points.filter(isInView));
  view.low = traced.reduce((lowest, [, y]) => Math.min(lowest, y), low - 0.12 * relief);
  view.high = traced.reduce((highest, [, y]) => Math.max(highest, y + 0.04 * relief), low + 1.14 * relief);

  drawAxes();
  drawGround(ground, beneath, clutter);
  drawPanel();
  pen.save();
  pen.clip(through([[view.left - 5, 0], [width, 0], [width, BOTTOM], [view.left - 5, BOTTOM]]));
  drawDrawings();
  pen.restore();
  for (const [x, , eye] of faint.length > 3 * MOST_MASTS ? [] : faint) dot(pixel([x, eye]), 1, "#888", "#888");
  drawMasts(masts);
  pen.clip(through([[view.left - 5, 0], [width, 0], [width, AXIS], [view.left - 5, AXIS]]));
  if (pointed.x !== null) drawPointed(pointed.x);
};
