import { effect } from "@preact/signals-core";
import { h, setSentence } from "../dom";
import { attach } from "../part";
import { plainSentence } from "../plain";
import type { SceneModel } from "../state/scene";

/** One sentence, which a screen reader follows. While it is undefined, the last one stands. */
export function mountSentence(parent: Element, read: () => string | undefined, isColoured = false): HTMLElement {
  const element = attach(parent, h("p", { class: "sentence", "aria-live": "polite", "aria-atomic": "true" }));
  effect(() => {
    const text = read();
    if (text !== undefined) setSentence(element, text, isColoured);
  });
  return element;
}

/** The step on show in some teller's words, or why there is none. */
export function stepSentence(model: SceneModel, tell = plainSentence): string {
  const [{ study, answer }, error] = [model.workspace.shown.value, model.workspace.error.value];
  const step = answer?.result.steps[model.player.index.value] ?? answer?.result.steps.at(-1);
  if (answer && step) return tell(study.scene, answer.result, step);
  return error ? `No result: ${model.words(error)}.` : "Solving…";
}
