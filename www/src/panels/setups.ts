// Steps through the setups of an imported file.

import { computed, effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import type { App } from "../state/app";
import { withScene } from "../state/edits";
import { onlyOneSetup } from "../state/networks";
import type { Work } from "../state/work";

export function bindSetups(app: App): void {
  const input = byId("setup", HTMLInputElement);
  const shown = computed(() => app.journal.work.value.setups);

  /** `choose` gets the setup that is on the map once the changes before it are made. */
  async function go(choose: (index: number, count: number) => number): Promise<void> {
    app.retractNotice();
    try {
      await app.journal.transact(async ({ setups, scene: settings }) => {
        if (!setups) return undefined;
        const [{ file }, index] = [setups, choose(setups.index, setups.file.count)];
        if (!file.key) throw new Error(`this is ${onlyOneSetup(setups)}: import that file for the rest`);
        if (!Number.isInteger(index)) throw new Error(`a setup is a whole number from 0 to ${file.count - 1}`);
        const scene = await app.setups.scene(file, index, settings);
        return (work: Work) => ({ ...withScene(work, scene), serve: [], setups: { file, index } });
      });
    } catch (error) {
      input.value = String(shown.value?.index ?? 0);
      app.notify(`${app.words(error)}.`, "error");
    }
  }

  onClick("setup-back", () => go((index, count) => (index + count - 1) % count));
  onClick("setup-forward", () => go((index, count) => (index + 1) % count));
  input.addEventListener("change", () => {
    const typed = input.valueAsNumber;
    void go(() => typed);
  });
  effect(() => {
    const { file, index = 0 } = shown.value ?? {};
    byId("setups").hidden = !file;
    byId("setups").title = file?.name ?? "";
    input.value = String(index);
    input.max = String((file?.count ?? 1) - 1);
    setText(byId("setup-count"), `of 0–${input.max}${file?.key ? "" : ", the only one here"}`);
  });
}
