// The controls other than the six sliders.

import { computed, effect } from "@preact/signals-core";
import presets from "../../../assets/presets.json";
import { byId, h, onClick, withSubscripts } from "../dom";
import { methodNames } from "../format";
import type { NodeCard } from "../map/card";
import { choices, type Kind } from "../solver/protocol";
import type { App } from "../state/app";
import { typedField, valueOf } from "./field";
import { sliders } from "./sliders";

export function bindControls(app: App, card: NodeCard): void {
  bindPresets(app);
  bindMethods(app);
  bindAdvanced(app);
  onClick("new-layout", () => app.change({ action: "redraw" }));
  for (const kind of ["aps", "users"] satisfies Kind[]) {
    onClick(`add-${kind}`, async () => {
      if (!(await app.change({ action: "add", kind }, { gesture: {} }))) return;
      card.open({ kind, index: app.workspace.scene.value[kind].length - 1 });
    });
  }

  onClick("undo", () => app.workspace.undo());
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping) void app.workspace.undo();
  });
  effect(() => byId("undo").setAttribute("aria-disabled", String(app.workspace.past.value.length === 0)));

  effect(() => {
    const shown: string[] | undefined = app.view.value.controls;
    for (const element of document.querySelectorAll<HTMLElement>("[data-control]")) {
      element.hidden = shown !== undefined && !shown.includes(element.dataset.control ?? "");
    }
  });
}

function bindPresets(app: App): void {
  const select = byId("preset", HTMLSelectElement);
  select.append(...presets.map(({ id, title }) => h("option", { value: id }, title)));
  select.addEventListener("change", () => {
    const preset = presets.find(({ id }) => id === select.value);
    if (!preset) return;
    const view = preset.view === "day" ? "day" : app.isDay.value ? "map" : app.view.value.view;
    app.setView({ outline: preset.outline ? "1" : "0", view });
    void app.change({ action: "open", text: JSON.stringify(preset.scenario) }, { method: "paper" });
  });

  // A preset's point holds for its own values and the paper's method.
  const current = computed(() => {
    const scene = app.workspace.scene.value;
    if (/=z\.|traffic=/.test(scene.fragment) || (app.workspace.method.value !== "paper" && !app.isDay.value)) return undefined;
    return presets.find(({ scenario, view }) => {
      if ((view === "day") !== app.isDay.value) return false;
      const values: Record<string, number | undefined> = scenario;
      return app.description.parameters.every((p) => valueOf(scene, p.key) === (values[p.key] ?? p.default));
    });
  });
  effect(() => {
    select.value = current.value?.id ?? "";
    const point = current.value?.point ?? adviceFor(app);
    byId("preset-point").replaceChildren(...withSubscripts(point));
  });
}

function adviceFor(app: App): string {
  if (app.isDay.value) return "Users walk, arrive and leave. The map shows the chosen method; the bill has all three.";
  if (app.workspace.method.value === "manual")
    return "Tap an AP to wake it, and again to put it to sleep. Serve everyone with as few as you can.";
  if (app.workspace.scene.value.surveyed)
    return "The dots are surveyed places. Point at an AP to see how well it is heard at each.";
  return "Drag any AP or user on the map, or click one for its figures.";
}

function bindMethods(app: App): void {
  for (const method of choices) {
    const { name, origin } = methodNames[method];
    const radio = h("input", { type: "radio", name: "method", value: method });
    byId("methods").append(h("label", { "data-method": method }, radio, h("b", {}, name), " ", h("small", {}, origin)));
    radio.addEventListener("change", () => {
      app.setView({ reveal: "0" });
      app.workspace.method.value = method;
      app.player.cue("play");
    });
    effect(() => {
      radio.checked = app.workspace.method.value === method;
    });
  }
}

function bindAdvanced(app: App): void {
  for (const { key, label, unit } of app.description.parameters) {
    if (sliders.some((slider) => slider.key === key && !slider.inDayOnly)) continue;
    const field = typedField(app, key, {}, (text) => app.change({ action: "set", key, text }));
    byId("advanced-fields").append(
      h(
        "label",
        { "data-for": key },
        h("span", {}, ...withSubscripts(label)),
        h("span", { class: "typed" }, field, h("span", { class: "unit" }, unit)),
      ),
    );
  }
}
