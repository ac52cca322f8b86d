import { effect } from "@preact/signals-core";
import { byId, h, onClick, setSentence } from "../dom";
import { sentence } from "../sentences";
import type { App } from "../state/app";

/** Play, step and scrub, with the step's sentence and its line of the algorithm. */
export function bindTransport(app: App): void {
  const { player, workspace, view } = app;
  const scrub = byId("scrub", HTMLInputElement);
  onClick("play", () => (player.playing.value ? player.pause() : player.play()));
  onClick("step-back", () => player.step(-1));
  onClick("step-forward", () => player.step(1));
  scrub.addEventListener("input", () => player.seek(scrub.valueAsNumber - 1));

  effect(() => {
    byId("play").ariaLabel = player.playing.value ? "Pause" : "Play";
    byId("play").toggleAttribute("data-playing", player.playing.value);
  });
  effect(() => {
    const { study, answer, method } = workspace.shown.value;
    const [index, total] = [player.index.value, player.steps.value.length];
    const step = player.steps.value[index];
    scrub.max = String(Math.max(1, total));
    scrub.value = String(index + 1);
    scrub.style.setProperty("--share", String(index / Math.max(1, total - 1)));
    byId("step-count").replaceChildren(...(total ? [h("span", {}, "Step "), `${index + 1} of ${total}`] : []));

    const error = workspace.error.value;
    const waiting = error ? `No result: ${app.words(error)}.` : "Solving…";
    setSentence(byId("sentence"), answer && step ? sentence(study.scene, answer.result, step) : waiting);
    for (const line of document.querySelectorAll<HTMLElement>("[data-lit]")) {
      const isLit = line.dataset.lit?.split(" ").includes(`${method}-${step?.kind}`);
      line.ariaCurrent = isLit ? "step" : null;
      if (isLit && view.value.view === "how") reveal(line, byId("how"));
    }
  });
}

/** Scrolls the panel alone: scrollIntoView would move the page, and a deck around it. */
function reveal(line: HTMLElement, panel: HTMLElement): void {
  const [inner, outer] = [line.getBoundingClientRect(), panel.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) panel.scrollTop += inner.top - outer.top - outer.height / 2;
}
