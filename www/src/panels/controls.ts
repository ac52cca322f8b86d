// The controls other than the six sliders.

import { computed, effect } from "@preact/signals-core";
import presets from "../../../assets/presets.json";
import { byId, h, onClick, textBoxes, withSubscripts } from "../dom";
import { isFixed, valueOf, type Kind } from "../solver/protocol";
import type { App } from "../state/app";
import { typedField } from "./field";
import { sliders } from "./sliders";

export function bindControls(app: App, card: { open(node: { kind: Kind; index: number }, opener: HTMLElement): void }): void {
  bindPresets(app);
  bindPrecoder(app);
  bindAdvanced(app);
  onClick("new-layout", () => app.change({ action: "redraw" }));
  for (const kind of ["aps", "users"] satisfies Kind[]) {
    onClick(`add-${kind}`, async () => {
      if (!(await app.change({ action: "add", kind }, { gesture: {} }))) return;
      card.open({ kind, index: app.workspace.scene.value[kind].length - 1 }, byId(`add-${kind}`));
    });
  }

  onClick("undo", () => app.undo());
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.matches(textBoxes);
    if (
      event.key === "z" &&
      (event.ctrlKey || event.metaKey) &&
      !event.shiftKey &&
      !isTyping &&
      !document.querySelector("dialog[open]")
    )
      void app.undo();
  });
  effect(() => byId("undo").setAttribute("aria-disabled", String(!app.journal.canUndo.value)));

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
    const edit = { action: "open", text: JSON.stringify(preset.scenario) } as const;
    void app.change(edit, { method: "paper", view: { outline: preset.outline ? "1" : "0", view } });
  });

  const current = computed(() => {
    const scene = app.workspace.scene.value;
    const { traffic } = scene.scenario;
    if (traffic !== "earth" || Object.values(scene.scenario).some((value) => typeof value === "object")) return undefined;
    const matches = presets.filter(({ scenario }) => {
      const values: Record<string, unknown> = scenario;
      const isSame = app.description.parameters.every((p) => valueOf(scene, p.key) === (values[p.key] ?? p.default));
      return isSame && scene.scenario.precoder === (values.precoder ?? "mr");
    });
    return matches.find(({ view }) => (view === "day") === app.isDay.value) ?? matches[0];
  });
  effect(() => {
    const [preset, isDay] = [current.value, app.isDay.value];
    select.value = preset?.id ?? "";
    // A preset's point holds in its own view: for the paper's method, or for a day with a warm start.
    const holds =
      (preset?.view === "day") === isDay &&
      (isDay ? app.workspace.scene.value.scenario.warm_start : app.workspace.method.value === "paper");
    byId("preset-point").replaceChildren(...withSubscripts(preset && holds ? preset.point : adviceFor(app)));
  });
}

function adviceFor(app: App): string {
  if (app.isDay.value) return "Users walk, arrive and leave. The map shows the chosen method; the bill has them all.";
  if (app.workspace.method.value === "manual")
    return "Tap an AP to wake it, and again to put it to sleep. Serve everyone with as few as you can.";
  const scene = app.workspace.scene.value;
  if (scene.placeless) return "Your channel came with no places, so the map is only a picture. The figures are exact.";
  if (isFixed(scene)) return "These are your own channels. Select an AP or a user to see why it matters.";
  if (scene.surveyed) return "The dots are surveyed places. Point at an AP to see how well it is heard at each.";
  return "Drag any AP or user on the map, or select one to see why it matters.";
}

/** The precoder waits under Advanced, unless a link asks for it or has changed it. */
function bindPrecoder(app: App): void {
  const select = byId("precoder", HTMLSelectElement);
  const precoder = computed(() => app.workspace.scene.value.scenario.precoder);
  const isAsked = computed(
    () => app.view.value.controls?.includes("precoder") ?? (app.view.value.embed === "0" && precoder.value !== "mr"),
  );
  select.addEventListener("change", () => void app.change({ action: "set", key: "precoder", text: select.value }));
  effect(() => {
    select.value = precoder.value;
    for (const formula of document.querySelectorAll<HTMLElement>("[data-precoder]"))
      formula.hidden = formula.dataset.precoder !== (app.workspace.scene.value.scenario.statistics ? "given" : precoder.value);
  });
  effect(() => {
    // Moving it would take the focus from someone who is using it.
    if (isAsked.value && document.activeElement !== select) byId("sliders").after(select);
    else if (!isAsked.value && document.activeElement !== select) byId("advanced-fields").before(select);
  });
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
