// What does it save? The power over a day, under that of all awake and of the fixed set.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { mountChart } from "../charts/axes";
import { savingChart } from "../day/charts";
import { DayRun } from "../day/run";
import { methodName } from "../format";
import { methods } from "../solver/protocol";
import type { Definition } from "./definition";
import { daySentence } from "./words";

export const day: Definition = {
  title: () => "What does it save in a day?",
  controls: ["interval_s"],
  mount({ picture }, model) {
    const { workspace, pool, player } = model;
    const method = computed(() => (methods.includes(workspace.method.value) ? workspace.method.value : "predictive"));
    const run = signal<DayRun | undefined>(undefined);
    effect(() => {
      const [{ scene }, { isHuge }] = [model.home.value, workspace.study.peek()];
      const setting = isHuge
        ? Promise.reject(new Error("this network is too large for one here; the cellwake command can run it"))
        : workspace.front.call("describeDay", {}, { scene });
      const next = (run.value = untracked(() => new DayRun(scene, pool, setting)));
      return () => next.close();
    });
    effect(() => {
      const now = run.value;
      if (!now) return;
      now.shown = method.value;
      if (now.setting.value) now.add([method.value], false);
      now.want(player.onStage.value);
    });
    mountChart(picture, "The power over 24 hours, under that with every AP awake", (size) =>
      run.value?.setting.value ? savingChart(run.value, method.value, size) : [],
    );

    const share = () =>
      run.value ? (run.value.share([method.value]) + run.value.boundShare + (run.value.fixed.value ? 1 : 0)) / 3 : 0;
    const isSettled = () => Boolean(run.value?.error.value) || share() === 1;
    return {
      isSettled,
      progress: () => (isSettled() ? undefined : share()),
      sentence() {
        const [error, frames] = [run.value?.error.value, run.value?.frames ?? []];
        if (error) return `No day: ${model.words(error)}.`;
        const bill = run.value?.bills(method.value)[frames.length - 1];
        if (!bill) return "Computing the day…";
        const name = method.value === "paper" ? "the paper’s method" : methodName(method.value);
        return daySentence(name, bill, 1 - bill.checked / frames.length);
      },
    };
  },
};
