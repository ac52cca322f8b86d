// The preview's choices for a file of arrays: which array is what, the gains' unit and their axes, and the settings beside them.

import { byId, h } from "../dom";
import type { ChannelOptions, Parameter, Preview } from "../solver/protocol";
import { showAutomatic } from "./preview";
import { SettingChoices } from "./settings";

const roleLabels = {
  gain: "Gains",
  covariance: "Covariances",
  aps: "APs’ places",
  users: "Users’ places",
  pilot_index: "Users’ pilots",
  cells: "A map’s cells",
  b: "Statistics b",
  v: "Statistics v",
  c: "Statistics c",
};

export class ArrayChoices {
  #arrays: Record<string, string> = {};
  readonly #settings;
  readonly #unit = byId("import-gain-unit", HTMLSelectElement);
  readonly #axes = byId("import-axes", HTMLInputElement);

  constructor(
    parameters: Parameter[],
    private readonly onChange: () => void,
  ) {
    this.#settings = new SettingChoices(parameters, onChange);
    for (const field of [this.#unit, this.#axes]) field.addEventListener("change", onChange);
  }

  forget(): void {
    [this.#arrays, this.#unit.value, this.#axes.value] = [{}, "", ""];
    this.#settings.forget();
  }

  options(): ChannelOptions {
    return {
      arrays: { ...this.#arrays, ...this.#settings.variables() },
      settings: this.#settings.values(),
      unit: this.#unit.value,
      axes: this.#axes.value.split(/[\s,×]+/).filter(Boolean),
    };
  }

  show(preview: Preview | undefined): void {
    const { arrays = [], taken = {} } = preview ?? {};
    showAutomatic(this.#unit, taken.unit);
    this.#axes.placeholder = taken.axes ?? "setup, ap, user";
    const focused = document.activeElement?.id ?? "";
    const roles = arrays.length > 1 ? Object.entries(roleLabels) : [];
    byId("import-arrays").replaceChildren(
      ...roles.map(([role, label]) => h("label", {}, label, this.#select(role, arrays, taken[role]))),
      ...(preview ? this.#settings.controls(preview) : []),
    );
    if (/^import-(array|setting)-/.test(focused)) document.getElementById(focused)?.focus();
  }

  #select(role: string, arrays: [string, string][], taken: string | undefined): HTMLElement {
    const select = h(
      "select",
      { id: `import-array-${role}` },
      h("option", { value: "" }),
      ...arrays.map(([name, withShape]) => h("option", { value: name }, withShape)),
    );
    select.value = this.#arrays[role] ?? "";
    showAutomatic(select, taken ?? "none");
    select.addEventListener("change", () => {
      if (select.value) this.#arrays[role] = select.value;
      else delete this.#arrays[role];
      this.onChange();
    });
    return select;
  }
}
