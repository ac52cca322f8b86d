// Who has the keyboard: the app, or the deck around it.

import { effect, type ReadonlySignal } from "@preact/signals-core";
import { isFramed, textBoxes } from "../dom";
import type { App } from "../state/app";

/** reveal.js's command for each of its keys, and the steps that the key is worth. */
const deckKeys: Record<string, { command: string; by?: number }> = {
  PageDown: { by: 1, command: "next" },
  PageUp: { by: -1, command: "prev" },
  ArrowRight: { by: 1, command: "right" },
  ArrowLeft: { by: -1, command: "left" },
  ArrowDown: { by: 1, command: "down" },
  ArrowUp: { by: -1, command: "up" },
  " ": { by: 1, command: "next" },
  Escape: { command: "toggleOverview" },
  b: { command: "togglePause" },
  B: { command: "togglePause" },
  ".": { command: "togglePause" },
};

interface Deck {
  /** Undefined outside a deck. */
  isShown: ReadonlySignal<boolean | undefined>;
  /** With `clicker=steps` and no script in the slide, the app must hold the keys to hear the clicker. */
  ownsKeys: ReadonlySignal<boolean>;
  /** The steps that change what is on show. */
  stepCount: ReadonlySignal<number | undefined>;
}

function isTaken({ key, target }: KeyboardEvent): boolean {
  if (!(target instanceof Element) || key.startsWith("Page")) return false;
  if (target.matches(textBoxes)) return true;
  if (key.startsWith("Arrow")) return target.matches("input, select, [tabindex]:not(#map)");
  return target.matches(key === " " ? "input, select, button, summary" : "select, .nodes *, .term");
}

export function bindKeys(app: App, { isShown, ownsKeys, stepCount }: Deck): void {
  effect(() => {
    if (isShown.value === undefined) return;
    if (isShown.value && ownsKeys.value) window.focus();
    else if (document.hasFocus()) parent.focus();
  });

  // An editor would take the clicker's keys to move its caret, so in a deck they are heard first.
  const isClicker = ({ key }: KeyboardEvent) => key.startsWith("Page") && isShown.value !== undefined;
  addEventListener("keydown", (event) => isClicker(event) && follow(event), true);
  addEventListener("keydown", (event) => isClicker(event) || follow(event));

  function follow(event: KeyboardEvent): void {
    const key = deckKeys[event.key];
    const isModified = event.altKey || event.ctrlKey || event.metaKey;
    if (!key || isModified || isTaken(event) || event.defaultPrevented || document.querySelector("dialog[open]")) return;
    const isBack = event.key === " " && event.shiftKey;
    const [by, show] = [isBack ? -1 : (key.by ?? 0), app.playback.value];
    const [at, count] = [show?.position().at ?? 0, stepCount.value ?? 0];
    if (ownsKeys.value && by !== 0 && at + by >= 0 && at + by < count) {
      event.preventDefault();
      show?.step(by);
    } else if (isFramed) {
      // The key cannot be handed on, but reveal.js takes commands; other hosts get the next one.
      if (isShown.value !== undefined) event.preventDefault();
      parent.postMessage(JSON.stringify({ method: isBack ? "prev" : key.command, args: [] }), "*");
      if (!ownsKeys.value || key.command === "toggleOverview") parent.focus();
    }
  }

  if (!isFramed) return;
  function giveKeysBack(): void {
    const active = document.activeElement;
    if (document.querySelector("dialog[open]") || active?.matches(`${textBoxes}, select`)) return;
    if (active instanceof HTMLElement) active.blur();
    if (!ownsKeys.value) parent.focus();
  }
  // A touch takes the focus after pointerup, so the click counts as well.
  let byPointer = false;
  addEventListener("pointerdown", () => (byPointer = true), true);
  addEventListener("keydown", () => (byPointer = false), true);
  addEventListener("pointerup", () => setTimeout(giveKeysBack));
  addEventListener("click", () => byPointer && giveKeysBack());
  addEventListener("change", ({ target }) => {
    if (!byPointer || !(target instanceof HTMLSelectElement)) return;
    target.blur();
    giveKeysBack();
  });
}
