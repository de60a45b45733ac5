// @ts-check
// One way to zoom, pan and point, by mouse, touch or keys, for the strip and the plan view.

/**
 * Places and steps are in pixels from the target's top left. `zoom` is about the middle unless it is given a place,
 * and says whether there was anything to zoom.
 * @typedef {{ zoom: (factor: number, at?: Point) => boolean, pan: (by: Point) => void, point: (at: Point) => void }} Moves
 * @type {(target: HTMLElement, moves: Moves) => void}
 */
const listen = (target, { zoom, pan, point }) => {
  /** Where each pointer that is down was last. @type {Map<number, Point>} */
  const held = new Map();
  /** @type {(event: MouseEvent) => Point} */
  const placeOf = ({ clientX, clientY }) => {
    const box = target.getBoundingClientRect();
    return [clientX - box.left, clientY - box.top];
  };
  target.addEventListener("pointerdown", (event) => {
    if (event.target instanceof HTMLButtonElement) return;
    held.set(event.pointerId, placeOf(event));
    point(placeOf(event));
  });
  window.addEventListener("pointerup", (event) => held.delete(event.pointerId));
  window.addEventListener("pointercancel", (event) => held.delete(event.pointerId));
  target.addEventListener("pointermove", (event) => {
    const [from, to] = [held.get(event.pointerId), placeOf(event)];
    if (!from) return point(to);
    const other = [...held.values()].find((place) => place !== from);
    held.set(event.pointerId, to);
    if (other) zoom((distance(from, other) || 1) / (distance(to, other) || 1), other);
    else pan([to[0] - from[0], to[1] - from[1]]);
  });
  // With nothing left to zoom, the wheel scrolls the page.
  target.addEventListener("wheel", (event) => zoom(event.deltaY > 0 ? 1.25 : 0.8, placeOf(event)) && event.preventDefault(), { passive: false });
  target.addEventListener("keydown", (event) => {
    const [width, height] = [target.clientWidth, target.clientHeight];
    const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
    const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (factor) zoom(factor);
    if (step) pan([(step[0] * width) / 5, (step[1] * height) / 5]);
    if (step) event.preventDefault();
  });
  element("reset").addEventListener("click", () => zoom(Infinity));
};
