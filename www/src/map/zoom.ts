// Zoom and pan: by buttons, keys, two fingers, Ctrl and the wheel, or a drag on the ground.

import { computed, effect } from "@preact/signals-core";
import { byId, onClick } from "../dom";
import type { MapView } from "./map";
import type { Point } from "./projection";

const stride = 1.6;
export const arrows: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function bindZoom(map: MapView): void {
  const { box } = map;
  const move = (from: Point, to: Point, by: number) => (map.zoom.value = map.projection.value.moved(from, to, by));
  const middle = (): Point => [map.size.value.width / 2, map.size.value.height / 2];
  const magnify = (by: number, at = middle()) => move(at, at, by);

  onClick("zoom-in", () => magnify(stride));
  onClick("zoom-out", () => magnify(1 / stride));
  onClick("zoom-whole", () => magnify(0));
  effect(() => {
    const isZoomed = box.toggleAttribute("data-zoomed", Boolean(map.zoom.value));
    for (const id of ["zoom-out", "zoom-whole"]) byId(id).ariaDisabled = String(!isZoomed);
  });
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
    const isGround = event.target instanceof Element && !event.target.closest("button, #card");
    held = isGround && event.isPrimary && map.zoom.value ? map.pointOf(event) : undefined;
    if (held) box.setPointerCapture(event.pointerId);
  });
  box.addEventListener("pointermove", (event) => {
    if (held && event.isPrimary) move(held, (held = map.pointOf(event)), 1);
  });
  for (const type of ["pointerup", "pointercancel"]) box.addEventListener(type, () => (held = undefined));
}
