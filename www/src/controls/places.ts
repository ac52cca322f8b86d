// The switch between the paper's setting and the city.

import { effect } from "@preact/signals-core";
import presets from "../../../assets/presets.json";
import { button, h } from "../dom";
import { attach } from "../part";
import { isFixed, valueOf, type Scene } from "../solver/protocol";
import { screenOf } from "../state/options";
import type { SceneModel } from "../state/scene";
import { isNumberKey, settings } from "./settings";

export const presetNamed = (name: string) => presets.find(({ id }) => id === name);

export function mountPlaces(parent: Element, model: SceneModel): void {
  const group = attach(parent, h("div", { class: "switch", role: "group", "aria-label": "Setting" }));
  for (const [id, name] of [
    ["paper", "Paper’s setting"],
    ["city", "City"],
  ] as const) {
    const choice = group.appendChild(button(name, () => goToSetting(model, id)));
    effect(() => choice.setAttribute("aria-pressed", String(settingOf(model.workspace.scene.value) === id)));
  }
}

/** The setting whose radio a scene has, whatever its sliders say. */
export function settingOf(scene: Scene): "paper" | "city" | undefined {
  const usual = { path_loss_exponent: 2.4, area_m: 500 };
  const has = (id: string) => {
    const radio = { ...usual, ...presetNamed(id)?.scenario };
    return scene.scenario.path_loss_exponent === radio.path_loss_exponent && scene.scenario.area_m === radio.area_m;
  };
  return isFixed(scene) || scene.surveyed ? undefined : has("city") ? "city" : has("paper") ? "paper" : undefined;
}

/** Keeps the view, the method and the kind of network, so that the two settings can be compared. It says what it replaces. */
export async function goToSetting(model: SceneModel, id: "paper" | "city"): Promise<void> {
  const { scene: before, provenance } = model.journal.work.value;
  const { warm_start, small_cells, precoder, traffic, pilots } = before.scenario;
  const kept = { warm_start, small_cells, precoder, traffic, ...(!("pilots" in provenance) && { pilots }) };
  if (!(await model.change({ action: "open", text: JSON.stringify({ ...presetNamed(id)?.scenario, ...kept }) }))) return;
  const replaced = replacedSettings(model, before);
  if (replaced.length > 0)
    model.notify(
      `This replaced ${new Intl.ListFormat("en").format(replaced)}. ${{ door: "The browser’s Back", lab: "Undo", exhibit: "Reset" }[screenOf(model.view.value)]} takes it back.`,
    );
}

/** Names what an earlier scene had beyond its own setting, and the present one lacks. */
function replacedSettings({ description, workspace, view }: SceneModel, before: Scene): string[] {
  const usual: Record<string, unknown> = presetNamed(settingOf(before) ?? "paper")?.scenario ?? {};
  const numbers = description.parameters.filter(
    ({ key, default: fallback }) => ![usual[key] ?? fallback, valueOf(workspace.scene.value, key)].includes(valueOf(before, key)),
  );
  const { aps, users, shadowing_db, pilot_index } = before.scenario;
  const others = [
    isFixed(before) && "your channel",
    before.surveyed && "your survey",
    !before.placeless && Array.isArray(aps) && "the APs’ places",
    !before.placeless && Array.isArray(users) && "the users’ places",
    Array.isArray(users) && users.some(({ target_se }) => target_se) && "the users’ own targets",
    shadowing_db && "your shadowing",
    pilot_index && "the users’ own pilots",
  ];
  return [
    ...others.filter((name) => typeof name === "string"),
    ...numbers.map(
      ({ key, label }) =>
        `“${screenOf(view.value) !== "lab" && isNumberKey(key) ? settings[key].name : label.replace(/ \(.*\)$/, "")}”`,
    ),
  ];
}
