// qr=1: a code that opens the scene on a phone. styles/qr.css has each screen make room for it.

import { computed, effect, signal } from "@preact/signals-core";
import { button } from "../dom";
import { attach, listen, watchSize } from "../part";
import type { App } from "../state/app";
import { onDispose } from "../state/scope";
import { qrCode } from "./qr";
import { addressOf, forPhone, shownWork } from "./scene-link";

/** A camera needs it to hold still, and a slider needs the time that making one takes. */
const restMs = 200;

export function mountCorner(parent: HTMLElement, app: App): void {
  const isLarge = signal(false);
  const corner = button("", () => (isLarge.value = !isLarge.value), { id: "scene-code" });
  attach(parent, corner);
  document.documentElement.toggleAttribute("data-has-code", true);
  onDispose(() => document.documentElement.removeAttribute("data-has-code"));
  listen("keydown", () => corner.matches(":focus") || (isLarge.value = false));
  corner.addEventListener("keydown", ({ key }) => key === "Escape" && (isLarge.value = false));

  const newest = computed(() => addressOf(app, forPhone(shownWork(app))));
  const link = signal(newest.peek());
  effect(() => {
    const next = newest.value;
    const timer = setTimeout(() => (link.value = next), restMs);
    return () => clearTimeout(timer);
  });
  const isFile = location.protocol === "file:";
  const code = computed(() => (isFile ? undefined : qrCode(link.value)));
  effect(() => {
    corner.replaceChildren(code.value ?? `No QR code: ${isFile ? "this file has no address" : "the link is too long"}.`);
    corner.disabled = !code.value;
    corner.ariaLabel = code.value ? "Enlarge the QR code of this scene" : null;
    corner.ariaPressed = String(corner.toggleAttribute("data-large", isLarge.value && !corner.disabled));
  });

  // Squares of whole pixels are all alike, which is what a small code is read by.
  const size = watchSize(corner);
  effect(() => {
    if (!code.value || !size.value) return;
    const [room, squares] = [Math.min(size.value.width, size.value.height), Number(code.value.getAttribute("width"))];
    const pixels = Math.floor((room * devicePixelRatio) / squares);
    code.value.style.width = `${pixels >= 2 ? (pixels * squares) / devicePixelRatio : room}px`;
  });
}
