// The tour: one idea and one thing to do at each stop, on the live map.

import { computed, effect, signal } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import type { App } from "../state/app";
import { stops } from "./stops";

export function bind(app: App): void {
  const { workspace } = app;
  const at = computed(() => app.view.value.tour ?? 0);
  const isDone = signal(false);

  function go(tour: number): Promise<void> {
    const { theme, embed } = app.view.value;
    return app.open(`${tour > stops.length ? "" : `tour=${tour}&`}theme=${theme}&embed=${embed}`);
  }
  onClick("tour-back", () => at.value > 1 && go(at.value - 1));
  onClick("tour-next", () => go(at.value + 1));
  onClick("tour-leave", () => {
    app.setView({ tour: undefined, controls: undefined });
    byId("start-tour").focus();
  });

  effect(() => {
    const stop = stops[at.value - 1];
    void app.opened.value;
    isDone.value = false;
    if (!stop) return;
    setText(byId("tour-count"), `${at.value} of ${stops.length}`);
    setText(byId("tour-title"), stop.title);
    setText(byId("tour-next"), at.value < stops.length ? "Next" : "Finish");
    byId("tour-back").ariaDisabled = String(at.value === 1);
    // A link must not take the focus from the deck around it.
    if (app.opened.value > 0 && document.hasFocus()) byId("tour-title").focus();
  });
  effect(() => {
    const stop = stops[at.value - 1];
    const { study, answer } = workspace.shown.value;
    void app.opened.value;
    if (!stop || !answer || !workspace.isCurrent.value) return;
    const facts = { app, scene: study.scene, result: answer.result, optimum: study.outcomeOf("optimal").value.answer?.result };
    setText(byId("tour-idea"), stop.idea(facts));
    isDone.value = stop.isDone(facts);
  });
  effect(() => {
    setText(byId("tour-task"), `${isDone.value ? "✓ " : ""}${stops[at.value - 1]?.task ?? ""}`);
    byId("tour").toggleAttribute("data-done", isDone.value);
    byId("tour-next").classList.toggle("primary", isDone.value);
  });
}
