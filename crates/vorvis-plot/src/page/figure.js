// @ts-check
// The figure's data, and what the strip and the plan view share. The page joins its scripts into one.
"use strict";

/**
 * @typedef {[x: number, y: number]} Point
 * @typedef {[x: number, first: number, second: number]} Waypoint
 * @typedef {[x: number, foot: number, eye: number, name: string, colour: string, role: "tower" | "existing" | "relay" | "faint"]} Mast
 * @typedef {[start: number, end: number, colour: number, count: number, covered: number]} Stretch
 * @typedef {[start: number, size: number, members: number[]]} Region
 * @typedef {[points: Point[], colour: string, width: number, opacity: number, isDashed: boolean, isFilled: boolean]} Drawing
 * @typedef {{
 *   axes: [string, string], xStep: number, range: Point, ground: Point[], beneath: Point[], top: Point[], gaps: Point[], colour: string, thinned: boolean,
 *   palette: string[], stretches: Stretch[], points: Stretch[], lanes: Stretch[][], counts: boolean, samples: number,
 *   lineName: string, drawings: Drawing[], callouts: [x: number, y: number, label: string][],
 * }} Strip
 * @typedef {{ lift: number, viewers: Region[], owners: Region[], places: Waypoint[], onEarth: boolean }} Sight
 * @typedef {{
 *   kind: "nearest" | "seen" | "count" | "visible" | "height", size: Point, step: number, knots: number[][],
 *   onEarth: boolean, values: number[][], runs: number[],
 * }} Cells
 * @typedef {{
 *   box: [number, number, number, number], metres: number, route: Waypoint[], masts: Point[], ranks: number[],
 *   links: [from: number, to: number][], notes: [at: Point, label: string, isPost: boolean][], cells: Cells | null,
 * }} Plan
 * @typedef {{ units: [string, string], masts: Mast[], strip: Strip | null, sight: Sight | null, plan: Plan | null }} Figure
 */

/** @type {(id: string) => HTMLElement} */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Figure} */
const figure = JSON.parse(element("data").textContent ?? "");
const INK = "#222";

/** @type {(from: Point, to: Point) => number} */
const distance = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);

/**
 * The position that is pointed at, who sees it, who serves it, and the stretch that the strip shows.
 * @type {{ x: number | null, viewers: number[], owner: number | null, window: Point | null }}
 */
const pointed = { x: null, viewers: [], owner: null, window: null };
/** Each part of the page adds the function that draws it anew. @type {(() => void)[]} */
const painters = [];
/** @type {() => void} */
const repaint = () => painters.forEach((paint) => paint());

/**
 * The index of the last item that starts at or before x, or 0.
 * @type {(items: (Point | Waypoint | Region)[], x: number) => number}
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

/**
 * A value at x, on the straight line between the items on either side.
 * @type {(items: (Point | Waypoint)[], x: number, column: number) => number}
 */
const interpolate = (items, x, column) => {
  const at = Math.min(search(items, x), items.length - 2), [a, b] = [items[at], items[at + 1]];
  return b[0] > a[0] ? a[column] + ((x - a[0]) / (b[0] - a[0])) * (b[column] - a[column]) : a[column];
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

/** @type {(first: number, second: number, onEarth: boolean) => string} */
const placeName = (first, second, onEarth) =>
  onEarth ? `${first.toFixed(5)}, ${(second - 360 * Math.round(second / 360)).toFixed(5)}` : `${first.toFixed(1)}, ${second.toFixed(1)}`;

/** @type {(sight: Sight, x: number) => string[]} */
const placeAt = ({ places, onEarth }, x) =>
  places.length ? [`at ${placeName(interpolate(places, x, 1), interpolate(places, x, 2), onEarth)}`] : [];

/**
 * Shows a position in every part of the page, and says who sees it.
 * @type {(strip: Strip, near: number, steps: Point) => void}
 */
const pointAt = (strip, near, [xStep, yStep]) => {
  const [start, end] = strip.range, cell = (end - start) / strip.samples, { sight } = figure;
  // A sampled map is exact only at the middles of its cells.
  const x = strip.samples ? start + cell * (Math.min(Math.floor((near - start) / cell), strip.samples - 1) + 0.5) : near;
  const level = `${strip.thinned ? "≈ " : ""}${digits(interpolate(strip.ground, x, 1), yStep)} ${figure.units[1]}`;
  const where = [`x = ${digits(x, xStep)} ${figure.units[0]}`, `${strip.lineName} ${level}`];
  const lines = [[...where, ...(sight ? placeAt(sight, x) : [])].join(", ")];
  pointed.x = x;
  if (sight && figure.masts.length) {
    const [, count, viewers] = sight.viewers[search(sight.viewers, x)];
    const [, isOwned, [owner]] = sight.owners[search(sight.owners, x)];
    const more = count > viewers.length ? ` and ${count - viewers.length} more` : "";
    const names = viewers.map((number) => figure.masts[number][3]).join(", ");
    lines.push(count ? `Seen by ${names}${more}` : "Hidden from every viewpoint");
    lines.push(isOwned ? `Nearest in sight: ${figure.masts[owner][3]}` : "");
    Object.assign(pointed, { viewers, owner: isOwned ? owner : null });
  }
  element("readout").textContent = lines.join("\n");
  repaint();
};

// The picture is for print, and for readers without scripts.
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
[element("picture").hidden, main.hidden] = [true, false];
