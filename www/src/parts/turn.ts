// Your turn: hints, the verdict and new puzzles. The taps themselves are the map's.

import { effect, signal } from "@preact/signals-core";
import { button } from "../dom";
import { sentence } from "../sentences";
import { redrawn, withSurveyOf } from "../state/edits";
import type { SceneModel } from "../state/scene";
import { withView, type Work } from "../state/work";
import { hintOf, verdict } from "./turn-words";

/** Returns its buttons, by their ids in the lab, and its sentence. `tell` says how a plan stands before Reveal. */
export function turnOf(model: SceneModel, tell = sentence) {
  const { workspace, journal } = model;
  const searches = signal(0);
  const report = (error: unknown) => void model.notify(model.words(error), "error");

  async function findPuzzle({ scene, provenance }: Work, overtaken: AbortSignal) {
    const made = await workspace.front
      .call("puzzle", { provenance }, { scene, signal: overtaken, heavy: true })
      .catch((error: unknown) => {
        if (!overtaken.aborted) throw error;
      });
    return made && !overtaken.aborted
      ? (work: Work) => withView(redrawn(work, withSurveyOf(scene, made)), { reveal: "0" })
      : undefined;
  }

  const buttons = {
    hint: button("Hint", async () => {
      const [scene, serve] = [workspace.scene.value, workspace.serve.value];
      const step = await workspace.front.call("hint", { serve: [...serve] }, { scene, heavy: true }).catch(report);
      if (step) model.lastHint.value = { scene, serve, ...hintOf(scene, step, serve.length) };
    }),
    reveal: button(
      "Reveal",
      () => {
        model.lastHint.value = undefined;
        model.setView({ reveal: model.isSecret.value ? "1" : "0" });
      },
      { class: "primary" },
    ),
    "all-asleep": button("All asleep", () => journal.commit((work) => ({ ...work, serve: [] }))),
    another: button("Another", async () => {
      model.retractNotice();
      searches.value++;
      await journal.transact(findPuzzle).catch(report);
      searches.value--;
    }),
  };
  effect(() => buttons.reveal.setAttribute("aria-pressed", String(!model.isSecret.value)));

  function words(): string | undefined {
    const { study, answer } = workspace.shown.value;
    const step = answer?.result.steps[0];
    if (workspace.error.value) return model.words(workspace.error.value);
    if (answer?.result.method !== "manual" || !step) return undefined;
    if (searches.value > 0) return "Looking for a network on which the paper’s method misses the optimum…";
    const best = model.isSecret.value ? undefined : study.outcomeOf("optimal").value.answer?.result;
    return model.hint.value?.text ?? (best ? verdict(answer.result, best) : tell(study.scene, answer.result, step));
  }
  return { buttons, words };
}
