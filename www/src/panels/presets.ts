// The presets, and the one click between the paper's setting and the city.

import { computed, effect } from "@preact/signals-core";
import presets from "../../../assets/presets.json";
import { goToSetting, presetNamed, settingOf } from "../controls/places";
import { byId, h, onClick, setText, withSubscripts } from "../dom";
import { isFixed, valueOf } from "../solver/protocol";
import type { App } from "../state/app";
import type { View } from "../state/options";

type Preset = (typeof presets)[number];

/** Exhibits show these better. The command keeps them. */
const inExhibits = ["night", "hard", "pruning", "greedy", "pilots", "cells", "wide"];
const offered = presets.filter(({ id }) => !inExhibits.includes(id));

/** Opens a preset with the method, the view and the controls that it makes its point with. */
function open(app: App, preset: Preset): void {
  const present = app.view.value.view;
  const view = (preset.view ?? (present === "day" ? "map" : present)) as View["view"];
  const figure = preset.vary && ({ vary: preset.vary, values: undefined, figure: "power" } as const);
  const edit = { action: "open", text: JSON.stringify(preset.scenario) } as const;
  void app.change(edit, { method: "paper", view: { outline: preset.outline ? "1" : "0", view, ...figure } });
}

export function bindPresets(app: App): void {
  const select = byId("preset", HTMLSelectElement);
  for (const label of new Set(offered.map(({ group }) => group))) {
    const options = offered.filter(({ group }) => group === label).map(({ id, title }) => h("option", { value: id }, title));
    select.append(h("optgroup", { label }, ...options));
  }
  select.addEventListener("change", () => {
    const preset = presetNamed(select.value);
    if (preset) open(app, preset);
  });

  const other = computed(() => (settingOf(app.workspace.scene.value) === "city" ? "paper" : "city"));
  onClick("other-setting", () => goToSetting(app, other.value));
  effect(() => {
    const [short, long] = other.value === "city" ? ["City", "the city"] : ["Paper", "the paper’s setting"];
    setText(byId("other-setting"), `${short} ›`);
    byId("other-setting").title = `Go to ${long}`;
  });

  const current = computed(() => presetOf(app));
  effect(() => {
    const [preset, { scenario }] = [current.value, app.workspace.scene.value];
    select.value = preset?.id ?? "";
    // A preset's point holds in its own view: for the paper's method, or for a day with a warm start.
    const isShown = app.view.value.view === "figures" ? preset?.view === "figures" : app.workspace.method.value === "paper";
    const holds = isFor(app, preset) && (app.isDay.value ? scenario.warm_start : isShown);
    const source = preset ? [" ", h("button", { type: "button", class: "term", "data-tip": preset.source }, "Sources")] : [];
    byId("preset-point").replaceChildren(...withSubscripts(preset && holds ? preset.point : adviceFor(app)), ...source);
  });
}

const isFor = (app: App, preset?: Preset) =>
  (preset?.view === "day") === app.isDay.value &&
  (!preset?.vary || (app.view.value.view === "figures" && preset.vary === app.view.value.vary));

function presetOf(app: App): Preset | undefined {
  const scene = app.workspace.scene.value;
  const { traffic, precoder, small_cells } = scene.scenario;
  if (traffic !== "earth" || Object.values(scene.scenario).some((value) => typeof value === "object")) return undefined;
  const matches = offered.filter(({ scenario }) => {
    const values: Record<string, unknown> = scenario;
    const isSame = app.description.parameters.every((p) => valueOf(scene, p.key) === (values[p.key] ?? p.default));
    return isSame && precoder === (values.precoder ?? "mr") && small_cells === (values.small_cells ?? false);
  });
  return matches.findLast((preset) => isFor(app, preset)) ?? matches[0];
}

function adviceFor(app: App): string {
  if (app.isDay.value) return "Users walk, arrive and leave. The map shows the chosen method; the bill has them all.";
  if (app.view.value.view === "figures") return "The figures follow every setting but the one along their axis.";
  if (app.workspace.method.value === "manual")
    return "Tap an AP to wake it, and again to put it to sleep. Serve everyone for the least power.";
  const scene = app.workspace.scene.value;
  if (scene.placeless) return "Your channel came with no places, so the map is only a picture. The figures are exact.";
  if (isFixed(scene)) return "These are your own channels. Select an AP or a user to see why it matters.";
  if (scene.surveyed) return "The dots are surveyed places. Point at an AP to see how well it is heard at each.";
  return "Drag any AP or user on the map, or select one to see why it matters.";
}
