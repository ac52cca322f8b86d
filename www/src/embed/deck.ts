// Living in a slide: who has the keys, and when the steps play.

import { effect, signal } from "@preact/signals-core";
import { isFramed } from "../dom";
import type { App } from "../state/app";

// reveal.js may speak before the solver has loaded, so these listen from the start.
const slide = signal<{ shown: boolean } | undefined>(undefined);
const inView = signal(!isFramed);
const tabVisible = signal(!document.hidden);
addEventListener("message", ({ data, source }) => {
  if (source === parent && (data === "slide:start" || data === "slide:stop")) slide.value = { shown: data === "slide:start" };
});
document.addEventListener("visibilitychange", () => (tabVisible.value = !document.hidden));
if (isFramed)
  new IntersectionObserver((entries) => (inView.value = Boolean(entries.at(-1)?.isIntersecting))).observe(
    document.documentElement,
  );

const deckKeys: Record<string, { by: number; command: string }> = {
  PageDown: { by: 1, command: "next" },
  PageUp: { by: -1, command: "prev" },
  ArrowRight: { by: 1, command: "right" },
  ArrowLeft: { by: -1, command: "left" },
  ArrowDown: { by: 1, command: "down" },
  ArrowUp: { by: -1, command: "up" },
};

/** Starts the story as the link asks: at a step, waiting for the clicker, playing, or at its end. */
export function begin(app: App): void {
  const { step, clicker, autoplay } = app.view.peek();
  app.player.cue(step ? step - 1 : clicker === "steps" ? 0 : autoplay === "1" ? "play" : undefined);
}

export function bindDeck(app: App): void {
  const clickerSteps = () => app.view.peek().clicker === "steps";
  effect(() => {
    app.player.onStage.value = tabVisible.value && inView.value && slide.value?.shown !== false;
  });
  effect(() => {
    if (!slide.value) return;
    if (slide.value.shown) begin(app);
    if (slide.value.shown && clickerSteps()) window.focus();
    else if (document.hasFocus()) parent.focus();
  });

  addEventListener("keydown", (event) => {
    const key = deckKeys[event.key];
    const arrowsAreTaken =
      event.key.startsWith("Arrow") && event.target instanceof Element && event.target.matches("input, select, [tabindex]");
    if (
      !key ||
      arrowsAreTaken ||
      event.defaultPrevented ||
      event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      document.querySelector("dialog[open]")
    )
      return;
    const hasStep = key.by > 0 ? !app.player.atEnd.value : app.player.index.value > 0;
    if (clickerSteps() && hasStep) {
      event.preventDefault();
      app.player.step(key.by);
    } else if (isFramed) {
      // The key cannot be handed on, but reveal.js takes commands; other hosts get the next one.
      if (slide.value) event.preventDefault();
      parent.postMessage(JSON.stringify({ method: key.command, args: [] }), "*");
      if (!clickerSteps()) parent.focus();
    }
  });

  if (!isFramed) return;
  function giveKeysBack(): void {
    const active = document.activeElement;
    if (document.querySelector("dialog[open]") || active?.matches("input[type=text], select")) return;
    if (active instanceof HTMLElement) active.blur();
    if (!clickerSteps()) parent.focus();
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
