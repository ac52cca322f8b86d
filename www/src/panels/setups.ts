// Steps through the setups of an imported file.

import { computed, effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import { errorText } from "../format";
import type { App } from "../state/app";

export function bindSetups(app: App): void {
  const input = byId("setup", HTMLInputElement);
  const shown = computed(() => app.dataSet.value?.setupOf(app.workspace.scene.value));

  async function go(setup: number): Promise<void> {
    const dataSet = app.dataSet.value;
    if (!dataSet) return;
    app.retractNotice();
    try {
      if (!Number.isInteger(setup)) throw new Error(`a setup is a whole number from 0 to ${dataSet.count - 1}`);
      input.valueAsNumber = setup;
      await app.workspace.derive((settings) => dataSet.scene(setup, settings));
    } catch (error) {
      input.value = String(shown.value);
      app.notify(`${errorText(error)}.`, "error");
    }
  }

  const step = (by: number) => {
    const count = app.dataSet.value?.count ?? 1;
    return go((input.valueAsNumber + by + count) % count);
  };
  onClick("setup-back", () => step(-1));
  onClick("setup-forward", () => step(1));
  input.addEventListener("change", () => void go(input.valueAsNumber));
  effect(() => {
    const dataSet = app.dataSet.value;
    byId("setups").hidden = shown.value === undefined;
    byId("setups").title = dataSet?.name ?? "";
    input.value = String(shown.value ?? 0);
    input.max = String((dataSet?.count ?? 1) - 1);
    setText(byId("setup-count"), `of 0–${input.max}`);
  });
}
