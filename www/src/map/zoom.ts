// Zoom and pan: by buttons, keys, two fingers, Ctrl and the wheel, or a drag on the ground.

import { computed, effect } from "@preact/signals-core";
import { icon } from "../dom";
import type { MapView } from "./map";
import type { Point } from "./projection";

const stride = 1.6;
export const arrows: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Returns its buttons' holder. */
export function mountZoom(map: MapView): HTMLElement {
  const { box } = map;
  box.setAttribute("tabindex", "0");
  box.setAttribute("aria-label", "Map. Plus and minus zoom, and the arrows then pan.");
  const move = (from: Point, to: Point, by: number) => (map.zoom.value = map.projection.value.moved(from, to, by));
  const middle = (): Point => [map.projection.value.width / 2, map.projection.value.height / 2];
  const magnify = (by: number, at = middle()) => move(at, at, by);

  const holder = box.appendChild(map.element("div", "zoom"));
  for (const [name, label, path, by] of [
    ["zoom-in", "Zoom in", "M4 10h12M10 4v12", stride],
    ["zoom-out", "Zoom out", "M4 10h12", 1 / stride],
    ["zoom-whole", "Show the whole map", "M4 4h12v12H4z", 0],
  ] as const) {
    const button = holder.appendChild(map.element("button", name, { type: "button", class: "icon", "aria-label": label }));
    button.append(icon(path));
    button.addEventListener("click", () => magnify(by));
    effect(() => void (button.hidden = by < 1 && !map.zoom.value));
  }
  effect(() => void box.toggleAttribute("data-zoomed", Boolean(map.zoom.value)));
  const ground = computed(() => JSON.stringify(map.scene.value.area));
  effect(() => {
    void ground.value;
    map.zoom.value = undefined;
  });

  box.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLInputElement)
      return;
    const by = { "+": stride, "=": stride, "-": 1 / stride, "0": 0 }[event.key];
    const [arrow, [x, y]] = [arrows[event.key], middle()];
    if (by !== undefined) magnify(by);
    else if (arrow && map.zoom.value) move([x + 60 * arrow[0], y + 60 * arrow[1]], [x, y], 1);
    else return;
    event.preventDefault();
  });

  // A touchpad's pinch comes as the wheel with Ctrl. A plain wheel is the page's.
  box.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      magnify(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), map.pointOf(event));
    },
    { passive: false },
  );

  let pinch: { at: Point; spread: number } | undefined;
  for (const type of ["touchstart", "touchmove", "touchend"] as const) {
    box.addEventListener(
      type,
      (event) => {
        const [a, b] = [...event.touches].map((touch) => map.pointOf(touch));
        const before = pinch;
        pinch = a && b && { at: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
        if (pinch && event.cancelable) event.preventDefault();
        if (pinch && before && type === "touchmove") move(before.at, pinch.at, pinch.spread / before.spread);
      },
      { passive: false },
    );
  }

  let held: Point | undefined;
  box.addEventListener("pointerdown", (event) => {
    const isGround = event.target instanceof Element && !event.target.closest("button");
    held = isGround && event.isPrimary && map.zoom.value ? map.pointOf(event) : undefined;
    if (held) box.setPointerCapture(event.pointerId);
  });
  box.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) held = undefined; // let go outside a frame from another site
    if (held && event.isPrimary) move(held, (held = map.pointOf(event)), 1);
  });
  for (const type of ["pointerup", "pointercancel"]) box.addEventListener(type, () => (held = undefined));
  return holder;
}
