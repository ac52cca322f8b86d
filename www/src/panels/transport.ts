import { effect } from "@preact/signals-core";
import { playButton, stepButton } from "../controls/player";
import { byId, h } from "../dom";
import { mountSentence, stepSentence } from "../parts/sentence";
import { turnOf } from "../parts/turn";
import { sentence } from "../sentences";
import type { App } from "../state/app";

/** Play, step and scrub, with the step's sentence and its line of the algorithm. */
export function bindTransport(app: App): void {
  const { player, workspace, view } = app;
  const scrub = byId("scrub", HTMLInputElement);
  const parts = {
    sentence: mountSentence(byId("transport"), () => stepSentence(app, sentence)),
    "step-back": stepButton(player, -1),
    play: playButton(player),
    "step-forward": stepButton(player, 1),
  };
  for (const [id, element] of Object.entries(parts)) scrub.before(Object.assign(element, { id }));
  scrub.addEventListener("input", () => player.seek(scrub.valueAsNumber - 1));

  effect(() => {
    const { method } = workspace.shown.value;
    const [index, total] = [player.index.value, player.steps.value.length];
    const step = player.steps.value[index];
    scrub.max = String(Math.max(1, total));
    scrub.value = String(index + 1);
    scrub.style.setProperty("--share", String(index / Math.max(1, total - 1)));
    byId("step-count").replaceChildren(...(total ? [h("span", {}, "Step "), `${index + 1} of ${total}`] : []));

    if (view.value.view !== "how") return;
    for (const line of byId("how").querySelectorAll<HTMLElement>("[data-lit]")) {
      const isLit = line.dataset.lit?.split(" ").includes(`${method}-${step?.kind}`);
      line.ariaCurrent = isLit ? "step" : null;
      if (isLit) reveal(line, byId("how"));
    }
  });
}

export function bindTurn(app: App): void {
  const { buttons, words } = turnOf(app);
  byId("turn").prepend(Object.assign(mountSentence(byId("turn"), words), { id: "turn-sentence" }));
  byId("turn-buttons").append(...Object.entries(buttons).map(([id, element]) => Object.assign(element, { id })));
}

/** Scrolls the panel alone: scrollIntoView would move the page, and a deck around it. */
function reveal(line: HTMLElement, panel: HTMLElement): void {
  const [inner, outer] = [line.getBoundingClientRect(), panel.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) panel.scrollTop += inner.top - outer.top - outer.height / 2;
}
