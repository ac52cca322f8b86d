// The switch to small cells, and the number of pilots.

import { effect } from "@preact/signals-core";
import { byId, h } from "../dom";
import { count } from "../format";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";

export function bindCells(app: App): void {
  const [cells, pilots] = [byId("small-cells", HTMLInputElement), byId("pilots", HTMLSelectElement)];
  const { scene } = app.workspace;
  function show(): void {
    cells.checked = scene.value.scenario.small_cells;
    pilots.value = String(scene.value.scenario.pilots);
  }
  const set = (key: string, text: string) => app.change({ action: "set", key, text }).then(show);
  cells.addEventListener("change", () => void set("small_cells", String(cells.checked)));
  pilots.addEventListener("change", () => void set("pilots", pilots.value));

  const counts = distinct(() => {
    const fewer = scene.value.users.map((_, user) => user);
    return [...new Set([...fewer, scene.value.scenario.pilots])].toSorted((a, b) => (b || Infinity) - (a || Infinity));
  });
  effect(() => {
    pilots.replaceChildren(
      ...counts.value.map((value) => h("option", { value }, value ? count(value, "pilot") : "A pilot each")),
    );
    pilots.value = String(scene.peek().scenario.pilots);
  });
  effect(() => {
    if (app.workspace.editsPending.value === 0) show();
  });
  // An embed that was made before these two has no room for them.
  effect(() => {
    const { controls, embed } = app.view.value;
    byId("cells").hidden = controls ? !controls.includes("small_cells") && !controls.includes("pilots") : embed === "1";
  });
}
