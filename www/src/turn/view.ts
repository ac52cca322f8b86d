// Your turn: hints, the verdict and new puzzles. The taps themselves are the map's.

import { effect, signal } from "@preact/signals-core";
import { byId, onClick, setSentence } from "../dom";
import { errorText } from "../format";
import type { MapView } from "../map/map";
import { sentence } from "../sentences";
import type { App } from "../state/app";
import { hintOf, verdict } from "./words";

export function bind(app: App, map: MapView): void {
  const { workspace } = app;
  const hint = signal<{ text: string; aps: number[] } | undefined>(undefined);
  const report = (error: unknown) => app.notify(errorText(error), "error");

  effect(() => {
    void [workspace.serve.value, workspace.scene.value, workspace.method.value, app.view.value.reveal];
    hint.value = undefined;
  });
  effect(() => void (map.hinted.value = hint.value?.aps ?? []));
  effect(() => {
    const { study, answer } = workspace.shown.value;
    const step = answer?.result.steps[0];
    if (answer?.result.method !== "manual" || !step) return;
    const best = app.isSecret.value ? undefined : study.outcomeOf("optimal").value.answer?.result;
    const plain = workspace.error.value ?? sentence(study.scene, answer.result, step);
    setSentence(byId("turn-sentence"), hint.value?.text ?? (best ? verdict(answer.result, best) : plain));
  });
  effect(() => void (byId("reveal").ariaPressed = String(!app.isSecret.value)));

  onClick("hint", async () => {
    const [scene, serve] = [workspace.scene.value, workspace.serve.value];
    const step = await workspace.front.call("hint", { serve }, { scene, heavy: true }).catch(report);
    if (step && scene === workspace.scene.value && serve === workspace.serve.value) hint.value = hintOf(scene, step);
  });
  onClick("reveal", () => app.setView({ reveal: app.isSecret.value ? "1" : "0" }));
  onClick("all-asleep", () => (workspace.serve.value = []));
  onClick("another", async () => {
    app.retractNotice();
    app.setView({ reveal: "0" });
    hint.value = { text: "Looking for a network on which the paper’s method misses the optimum…", aps: [] };
    await workspace
      .derive((scene, stop) => workspace.front.call("puzzle", {}, { scene, signal: stop, heavy: true }))
      .catch(report);
    hint.value = undefined;
  });
  byId("turn-buttons", HTMLFieldSetElement).disabled = false;
}
