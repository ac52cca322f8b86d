// The controls other than the six sliders.

import { computed, effect } from "@preact/signals-core";
import { sixKeys } from "../controls/settings";
import { typedField } from "../controls/typed-field";
import { byId, h, onClick, withSubscripts } from "../dom";
import type { Kind } from "../solver/protocol";
import type { App } from "../state/app";
import { bindCells } from "./cells";

export function bindControls(app: App, card: { open(node: { kind: Kind; index: number }, opener: HTMLElement): void }): void {
  bindPrecoder(app);
  bindCells(app);
  bindAdvanced(app);
  onClick("new-layout", () => app.change({ action: "redraw" }));
  for (const kind of ["aps", "users"] satisfies Kind[]) {
    onClick(`add-${kind}`, async () => {
      if (!(await app.change({ action: "add", kind }, { gesture: {} }))) return;
      card.open({ kind, index: app.workspace.scene.value[kind].length - 1 }, byId(`add-${kind}`));
    });
  }

  onClick("undo", () => app.undo());
  effect(() => byId("undo").setAttribute("aria-disabled", String(!app.journal.canUndo.value)));

  effect(() => {
    const shown: string[] | undefined = app.view.value.controls;
    for (const element of byId("lab").querySelectorAll<HTMLElement>("[data-control]:not(.slider)")) {
      element.hidden = shown !== undefined && !shown.includes(element.dataset.control ?? "");
    }
  });
}

/** The precoder waits under Advanced, unless a link asks for it or has changed it. */
function bindPrecoder(app: App): void {
  const select = byId("precoder", HTMLSelectElement);
  const precoder = computed(() => app.workspace.scene.value.scenario.precoder);
  const isAsked = computed(
    () => app.view.value.controls?.includes("precoder") ?? (app.view.value.embed === "0" && precoder.value !== "mr"),
  );
  select.addEventListener("change", () => void app.change({ action: "set", key: "precoder", text: select.value }));
  effect(() => void (select.value = app.workspace.scene.value.scenario.precoder));
  const described = computed(() => (app.workspace.scene.value.scenario.statistics ? "given" : precoder.value));
  effect(() => {
    for (const formula of document.querySelectorAll<HTMLElement>("[data-precoder]"))
      formula.hidden = formula.dataset.precoder !== described.value;
  });
  effect(() => {
    // Moving it would take the focus from someone who is using it.
    if (isAsked.value && document.activeElement !== select) byId("sliders").after(select);
    else if (!isAsked.value && document.activeElement !== select) byId("advanced-fields").before(select);
  });
}

function bindAdvanced(app: App): void {
  for (const { key, label, unit } of app.description.parameters) {
    if (key === "pilots" || sixKeys.some((slider) => slider === key)) continue;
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
