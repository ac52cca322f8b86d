// Your turn: hints, the verdict and new puzzles. The taps themselves are the map's.

import { effect, signal } from "@preact/signals-core";
import { byId, onClick, setSentence } from "../dom";
import { sentence } from "../sentences";
import type { App } from "../state/app";
import { redrawn, withSurveyOf } from "../state/edits";
import { withView, type Work } from "../state/work";
import { hintOf, verdict } from "./words";

export function bind(app: App): void {
  const { workspace } = app;
  const searches = signal(0);
  const report = (error: unknown) => void app.notify(app.words(error), "error");

  effect(() => {
    const { study, answer } = workspace.shown.value;
    const step = answer?.result.steps[0];
    if (answer?.result.method !== "manual" || !step) return;
    const best = app.isSecret.value ? undefined : study.outcomeOf("optimal").value.answer?.result;
    const plain = workspace.error.value ? app.words(workspace.error.value) : sentence(study.scene, answer.result, step);
    const searching = searches.value > 0 && "Looking for a network on which the paper’s method misses the optimum…";
    setSentence(byId("turn-sentence"), searching || (app.hint.value?.text ?? (best ? verdict(answer.result, best) : plain)));
  });
  effect(() => void (byId("reveal").ariaPressed = String(!app.isSecret.value)));

  onClick("hint", async () => {
    const [scene, serve] = [workspace.scene.value, workspace.serve.value];
    const step = await workspace.front.call("hint", { serve: [...serve] }, { scene, heavy: true }).catch(report);
    if (step) app.lastHint.value = { scene, serve, ...hintOf(scene, step) };
  });
  onClick("reveal", () => {
    app.lastHint.value = undefined;
    app.setView({ reveal: app.isSecret.value ? "1" : "0" });
  });
  onClick("all-asleep", () => app.journal.commit((work) => ({ ...work, serve: [] })));
  onClick("another", async () => {
    app.retractNotice();
    searches.value++;
    await app.journal.transact(findPuzzle).catch(report);
    searches.value--;
  });
  byId("turn-buttons", HTMLFieldSetElement).disabled = false;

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
}
