// The preview's choices for a file of arrays: which array is what, the gains' unit and their axes, and the settings beside them.

import { byId, h, withSubscripts } from "../dom";
import type { ChannelOptions, Parameter, Preview, Setting } from "../solver/protocol";
import { showAutomatic } from "./preview";

const roleLabels = {
  gain: "Gains",
  covariance: "Covariances",
  aps: "APs’ places",
  users: "Users’ places",
  cells: "A map’s cells",
  b: "Statistics b",
  v: "Statistics v",
  c: "Statistics c",
};

export class ArrayChoices {
  #arrays: Record<string, string> = {};
  #settings: Record<string, string> = {};
  readonly #unit = byId("import-gain-unit", HTMLSelectElement);
  readonly #axes = byId("import-axes", HTMLInputElement);

  constructor(
    private readonly parameters: Parameter[],
    private readonly onChange: () => void,
  ) {
    for (const field of [this.#unit, this.#axes]) field.addEventListener("change", onChange);
  }

  forget(): void {
    [this.#arrays, this.#settings, this.#unit.value, this.#axes.value] = [{}, {}, "", ""];
  }

  options(): ChannelOptions {
    return {
      arrays: this.#arrays,
      settings: { ...this.#settings },
      unit: this.#unit.value,
      axes: this.#axes.value.split(/[\s,×]+/).filter(Boolean),
    };
  }

  show(preview: Preview | undefined): void {
    const { arrays = [], taken = {}, settings = [] } = preview ?? {};
    showAutomatic(this.#unit, taken.unit);
    this.#axes.placeholder = taken.axes ?? "setup, ap, user";
    const focused = document.activeElement?.id ?? "";
    const roles = arrays.length > 1 ? Object.entries(roleLabels) : [];
    byId("import-arrays").replaceChildren(
      ...roles.map(([role, label]) => h("label", {}, label, this.#select(role, arrays, taken[role]))),
      ...settings.map((setting) => this.#settingField(setting)),
    );
    if (/^import-(array|setting)-/.test(focused)) document.getElementById(focused)?.focus();
  }

  /** Left empty, it shows the value that is used. */
  #settingField({ key, value }: Setting): HTMLElement {
    const id = `import-setting-${key}`;
    const { label = key, unit = "" } = this.parameters.find((parameter) => parameter.key === key) ?? {};
    // One that is there already may be half typed.
    const field = (document.getElementById(id) as HTMLInputElement | null) ?? this.#newField(id, key);
    field.placeholder = String(Number(value.toPrecision(6)));
    if (field !== document.activeElement) field.value = this.#settings[key] ?? "";
    return h("label", {}, h("span", {}, ...withSubscripts(label.replace(/ \(0.*/, "")), unit && `, ${unit}`), field);
  }

  #newField(id: string, key: string): HTMLInputElement {
    const field = h("input", { type: "text", id, autocomplete: "off" });
    field.addEventListener("change", () => {
      if (field.value.trim()) this.#settings[key] = field.value;
      else delete this.#settings[key];
      this.onChange();
    });
    return field;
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
