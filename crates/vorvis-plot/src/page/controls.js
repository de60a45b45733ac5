// @ts-check
// Zooming, panning and pointing in the side view.

/** @type {(from: number, span: number) => void} */
const show = (from, span) => {
  view.from = Math.max(START, Math.min(from, END - span));
  view.to = Math.min(END, view.from + span);
  pointed.window = view.to - view.from < END - START ? [view.from, view.to] : null;
  repaint();
};

/** @type {Moves["zoom"]} */
const zoom = (factor, [left] = [(view.left + view.right) / 2, 0]) => {
  const span = view.to - view.from, anchor = xAt(left);
  const next = Math.min(Math.max(span * factor, (END - START) / DEEPEST_ZOOM), END - START);
  show(anchor - ((anchor - view.from) * next) / span, next);
  return span < END - START || next < span;
};

/** Points at a position, and brings it into view. @type {(x: number) => void} */
const pointAlong = (x) => {
  const span = view.to - view.from;
  if (x < view.from || x > view.to) show(x - span / 2, span);
  pointAt(strip, x, [span / 2000, (view.high - view.low) / 1000]);
};

listen(canvas, {
  zoom,
  pan: ([by]) => show(view.from + xAt(0) - xAt(by), view.to - view.from),
  point: ([left]) => pointAlong(Math.min(Math.max(xAt(left), view.from), view.to)),
});
new ResizeObserver(draw).observe(canvas);

element("readout").textContent = `Point at the ${figure.plan ? "map or the " : ""}profile${figure.sight ? " to see who sees it" : ""}.`;
if (strip.samples) element("help").append(` This large map is shown in ${strip.samples} steps, darker where partly hidden.`);
canvas.style.height = `${HEIGHT}px`;
canvas.hidden = false;
painters.push(draw);
draw();
