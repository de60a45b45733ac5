// @ts-check
// Zooming, panning and pointing in the side view.

/** @type {(from: number, span: number) => void} */
const show = (from, span) => {
  view.from = Math.max(START, Math.min(from, END - span));
  view.to = Math.min(END, view.from + span);
  pointed.window = view.to - view.from < END - START ? [view.from, view.to] : null;
  repaint();
};

/** @type {(factor: number, anchor: number) => void} */
const zoom = (factor, anchor) => {
  const span = view.to - view.from;
  const next = Math.min(Math.max(span * factor, (END - START) / DEEPEST_ZOOM), END - START);
  show(anchor - ((anchor - view.from) * next) / span, next);
};

/** Points at a position, and brings it into view. @type {(x: number) => void} */
const pointAlong = (x) => {
  const span = view.to - view.from;
  if (x < view.from || x > view.to) show(x - span / 2, span);
  pointAt(strip, x, [span / 2000, (view.high - view.low) / 1000]);
};

/** @type {number | null} */
let grabbed = null;
canvas.addEventListener("pointerdown", (event) => (grabbed = xOf(event)));
window.addEventListener("pointerup", () => (grabbed = null));
canvas.addEventListener("pointermove", (event) => {
  if (grabbed !== null) return show(view.from + grabbed - xOf(event), view.to - view.from);
  pointAlong(Math.min(Math.max(xOf(event), view.from), view.to));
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

element("readout").textContent = `Point at the ${figure.plan ? "map or the " : ""}profile${figure.sight ? " to see who sees it" : ""}.`;
if (strip.samples) element("help").append(` This large map is shown in ${strip.samples} steps, paler where partly hidden.`);
canvas.style.height = `${HEIGHT}px`;
canvas.hidden = element("help").hidden = false;
painters.push(draw);
draw();
