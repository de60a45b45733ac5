// @ts-check
// Says who sees the cell of an area that is pointed at.

/** The first sample of each run, and the number of its value. @type {Point[]} */
const runStarts = [];
for (let runs = plan.cells?.runs ?? [], at = 0, start = 0; at < runs.length; start += runs[at], at += 2) runStarts.push([start, runs[at + 1]]);

/** The column, row and coordinates at a pixel of the picture. @type {(knots: number[][], at: Point) => number[]} */
const locate = (knots, [x, y]) => {
  const steps = Math.sqrt(knots.length) - 1, [across, down] = [((x - LEFT) / WIDTH) * steps, ((y - UPPER) / DEPTH) * steps];
  const [column, row] = [across, down].map((at) => Math.min(Math.max(Math.floor(at), 0), steps - 1));
  /** @type {(from: number[], to: number[], share: number) => number[]} */
  const blend = (from, to, share) => from.map((value, at) => value + share * (to[at] - value));
  const [above, below] = [row, row + 1].map((row) => row * (steps + 1) + column).map((at) => blend(knots[at], knots[at + 1], across - column));
  return blend(above, below, down - row);
};

/** @type {(kind: Cells["kind"], value: number[]) => string} */
const verdict = (kind, [count, ...viewers]) => {
  if (kind === "height") return count < 0 ? "Out of reach of every viewpoint" : count ? `In sight from ${count / 10} ${figure.units[1]} above the ground` : "In sight on the ground";
  if (!count) return "Hidden from every viewpoint";
  if (kind === "visible") return "In sight";
  if (kind === "count") return count > 1 ? `Seen by ${count} viewpoints` : "Seen by 1 viewpoint, with no spare";
  const names = viewers.map((number) => figure.masts[number][3]), more = count > names.length ? ` and ${count - names.length} more` : "";
  return kind === "seen" ? `Seen by ${names.join(", ")}${more}` : `Served by ${names.join(", then ")}${more}`;
};

/** Whether there is a cell. @type {(cells: Cells, at: Point) => boolean} */
const pointAtCell = ({ kind, size, step, knots, onEarth, values }, at) => {
  const [across, down, first, second] = locate(knots, at), [column, row] = [Math.round(across), Math.round(down)];
  const sample = Math.floor(row / step) * Math.ceil(size[0] / step) + Math.floor(column / step);
  const isInside = column >= 0 && row >= 0 && column < size[0] && row < size[1];
  const value = isInside ? values[runStarts[search(runStarts, sample)][1]] : [];
  const sampled = step > 1 ? `, by one cell in each ${step} × ${step}` : "";
  element("readout").textContent = value.length ? `${verdict(kind, value)}\nat ${placeName(first, second, onEarth)}${sampled}` : "Outside the area, or a void";
  Object.assign(pointed, { viewers: value.slice(1), owner: kind === "nearest" ? (value[1] ?? null) : null });
  return value.length > 0;
};
