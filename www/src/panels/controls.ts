// The controls other than the six sliders.

import { computed, effect } from "@preact/signals-core";
import presets from "../../../assets/presets.json";
import { byId, h, onClick, withSubscripts } from "../dom";
import { methodNames } from "../format";
import type { NodeCard } from "../map/card";
import { methods, type Kind } from "../solver/protocol";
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
    app.setView({ outline: preset.outline ? "1" : "0" });
    void app.change({ action: "open", text: JSON.stringify(preset.scenario) }, { method: "paper" });
  });

  // A preset's point holds for its own values and the paper's method.
  const current = computed(() => {
    const scene = app.workspace.scene.value;
    if (scene.fragment.includes("=z.") || app.workspace.method.value !== "paper") return undefined;
    return presets.find(({ scenario }) => {
      const values: Record<string, number | undefined> = scenario;
      return app.description.parameters.every((p) => valueOf(scene, p.key) === (values[p.key] ?? p.default));
    });
  });
  effect(() => {
    select.value = current.value?.id ?? "";
    const point = current.value?.point ?? "Drag any AP or user on the map, or click one for its figures.";
    byId("preset-point").replaceChildren(...withSubscripts(point));
  });
}

function bindMethods(app: App): void {
  for (const method of methods) {
    const { name, origin } = methodNames[method];
    const radio = h("input", { type: "radio", name: "method", value: method });
    byId("methods").append(h("label", {}, radio, h("b", {}, name), " ", h("small", {}, origin)));
    radio.addEventListener("change", () => {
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
    if (sliders.some((slider) => slider.key === key)) continue;
    const field = typedField(app, key, {}, (text) => app.change({ action: "set", key, text }));
    byId("advanced-fields").append(
      h(
        "label",
        {},
        h("span", {}, ...withSubscripts(label)),
        h("span", { class: "typed" }, field, h("span", { class: "unit" }, unit)),
      ),
    );
  }
}
