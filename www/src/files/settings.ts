// The preview's settings: where each is from, the file's numbers that were not used, and the fields that overrule both.

import { byId, h, withSubscripts, type Child } from "../dom";
import { signed } from "../format";
import { valueOf, type Imported, type Parameter, type Preview, type Scene } from "../solver/protocol";
import { showAutomatic } from "./preview";

const titles = {
  file: "From the file",
  unused: "Not used",
  earlier: "From an earlier file",
  own: "From the page",
  usual: "Defaults",
};
type Groups = Record<keyof typeof titles, Child[][]>;

const withValue = ([name, value]: [string, string]) => `${name} = ${value}`;

/** Every setting that the result will use, by where it comes from, and each of a file's numbers that it will not. */
export function showSettings(parameters: Parameter[], reply: Imported, scene?: Scene): void {
  const groups: Groups = { file: [], unused: [], earlier: [], own: [], usual: [] };
  if (scene) addSettings(groups, parameters, reply, scene);
  for (const { numbers = [], taken = {} } of reply.previews ?? []) {
    const used = Object.entries(taken).flatMap(([role, name]) => (role === "unit" ? [] : name));
    groups.unused.push(...numbers.filter(([name]) => !used.includes(name)).map((number) => [withValue(number)]));
  }
  byId("import-settings").replaceChildren(
    ...Object.entries(groups).flatMap(([source, listed]) =>
      listed.length > 0
        ? [
            h("dt", {}, titles[source as keyof typeof titles]),
            h("dd", { "data-source": source }, ...listed.flatMap((parts, i) => (i > 0 ? [" · ", ...parts] : parts))),
          ]
        : [],
    ),
  );
}

function addSettings(groups: Groups, parameters: Parameter[], imported: Imported, scene: Scene): void {
  const { previews = [], provenance = {}, used = [] } = imported;
  const isScenario = previews.some(({ is_scenario }) => is_scenario);
  const settings = previews.flatMap((preview) => preview.settings ?? []);
  const sourceOf = (key: string, isUsual: boolean) => {
    if (settings.some((setting) => setting.key === key && setting.is_given)) return groups.own;
    if (isScenario || previews.some(({ stated }) => stated?.includes(key))) return groups.file;
    if (key in provenance) return groups.earlier;
    return isUsual ? groups.usual : groups.own;
  };
  for (const { key, label, unit, default: usual } of parameters) {
    const { variable, is_given } = settings.find((setting) => setting.key === key) ?? {};
    if (!used.includes(key) && !variable) continue;
    const value = valueOf(scene, key);
    const shown = withSubscripts(`${label}: ${signed(Number(value.toPrecision(12)))} ${unit}`.trim());
    sourceOf(key, value === usual).push(variable && !is_given ? [...shown, ` (from ${variable})`] : shown);
  }
  const { precoder, statistics } = scene.scenario;
  const precoderName = byId("precoder").querySelector(`[value="${precoder}"]`)?.textContent ?? "";
  if (!statistics) sourceOf("precoder", precoder === "mr").push([precoderName]);
  if (scene.scenario.small_cells) sourceOf("small_cells", false).push(["Small cells"]);
}

/** For each setting, a menu of the file's numbers and a field for a value of the visitor's own. */
export class SettingChoices {
  /** By key. A key with "" has a menu on show, and no variable chosen yet. */
  #variables: Record<string, string> = {};
  #values: Record<string, string> = {};

  constructor(
    private readonly parameters: Parameter[],
    private readonly onChange: () => void,
  ) {}

  forget(): void {
    [this.#variables, this.#values] = [{}, {}];
  }

  variables(): Record<string, string> {
    return Object.fromEntries(Object.entries(this.#variables).filter(([, name]) => name));
  }

  values(): Record<string, string> {
    return { ...this.#values };
  }

  controls(preview: Preview): HTMLElement[] {
    const { settings = [], numbers = [], taken = {} } = preview;
    const keys = new Set([...settings.map(({ key }) => key), ...Object.keys(this.#variables)]);
    const controls = [...keys].flatMap((key) => {
      const { label, unit } = this.parameters.find((parameter) => parameter.key === key) ?? {};
      if (!label) return [];
      const [name, value] = [shortLabel(label), settings.find((setting) => setting.key === key)?.value];
      return h(
        "div",
        { class: "setting" },
        h(
          "label",
          { for: `import-${value === undefined ? "array" : "setting"}-${key}` },
          h("span", {}, ...withSubscripts(name), unit ? `, ${unit}` : ""),
        ),
        numbers.length > 0 ? this.#menu(key, name, numbers, taken[key]) : "",
        value === undefined ? "" : this.#field(key, value),
      );
    });
    return numbers.length > 0 && settings.length > 0 ? [...controls, this.#another(keys)] : controls;
  }

  #menu(key: string, label: string, numbers: [string, string][], taken: string | undefined): HTMLElement {
    const menu = h(
      "select",
      { id: `import-array-${key}`, "aria-label": `${label}: the file’s variable` },
      h("option", { value: "" }),
      ...numbers.map((number) => h("option", { value: number[0] }, withValue(number))),
    );
    menu.value = this.#variables[key] ?? "";
    showAutomatic(menu, taken ?? "none");
    menu.addEventListener("change", () => {
      this.#variables[key] = menu.value;
      delete this.#values[key]; // which would overrule it
      menu.focus(); // a field that has the focus keeps its text
      this.onChange();
    });
    return menu;
  }

  /** Left empty, it shows the value that is used. */
  #field(key: string, value: number): HTMLElement {
    const id = `import-setting-${key}`;
    // One that is there already may be half typed.
    const field = (document.getElementById(id) as HTMLInputElement | null) ?? this.#newField(id, key);
    field.placeholder = String(Number(value.toPrecision(6)));
    if (field !== document.activeElement) field.value = this.#values[key] ?? "";
    return field;
  }

  #newField(id: string, key: string): HTMLInputElement {
    const field = h("input", { type: "text", id, autocomplete: "off" });
    field.addEventListener("change", () => {
      if (field.value.trim()) this.#values[key] = field.value;
      else delete this.#values[key];
      this.onChange();
    });
    return field;
  }

  #another(shown: Set<string>): HTMLElement {
    const others = this.parameters.filter(({ key }) => !shown.has(key) && key !== "aps" && key !== "users");
    const menu = h(
      "select",
      { id: "import-setting-another" },
      h("option", { value: "" }, "Choose…"),
      ...others.map(({ key, label }) => h("option", { value: key }, shortLabel(label))),
    );
    menu.addEventListener("change", () => {
      this.#variables[menu.value] = "";
      this.onChange();
    });
    return h("label", {}, "Another setting from the file", menu);
  }
}

const shortLabel = (label: string) => label.replace(/ \(0.*/, "");
