// The lab's sliders. Each has a box to type in, and a term that explains it.

import { effect } from "@preact/signals-core";
import { mountControl } from "../controls/control";
import { shareOf } from "../controls/scale";
import { isNumberKey, settings, sixKeys, type NumberKey } from "../controls/settings";
import { mountSetting, scaleOf } from "../controls/slider";
import { typedField } from "../controls/typed-field";
import { byId, h, setText, term, withSubscripts } from "../dom";
import { attainable, dataRate } from "../format";
import { valueOf } from "../solver/protocol";
import type { App } from "../state/app";
import { scopeFor } from "../state/scope";

const usualKeys: NumberKey[] = [...sixKeys, "interval_s"];

export function mountSliders(app: App): void {
  for (const key of usualKeys) {
    const row = mountTypedSlider(app, key);
    effect(() => void (row.hidden = app.view.value.controls?.includes(key) === false));
  }
  // A link may ask for any other setting too. The pilots have a menu.
  scopeFor(
    () => app.view.value.controls?.join(),
    () => {
      for (const key of app.view.value.controls ?? [])
        if (isNumberKey(key) && key !== "pilots" && !usualKeys.includes(key)) mountControl(byId("sliders"), app, key, true);
    },
  );
  effect(() => {
    const shown = (app.view.value.controls ?? sixKeys).filter(
      (key) => isNumberKey(key) && key !== "interval_s" && key !== "pilots",
    );
    byId("lab").toggleAttribute("data-many-sliders", shown.length >= 5);
  });
  markMaxMin(app);
  showDataRate(app);
  effect(() => {
    const { scene, isHuge } = app.workspace.study.value;
    const beyond = sixKeys.filter(
      (key) => valueOf(scene, key) < settings[key].min || valueOf(scene, key) > scaleOf(key, scene).max,
    );
    const values = beyond.map((key) => `${settings[key].symbol} = ${valueOf(scene, key)}`).join(", ");
    const advice = isHuge
      ? "Only the chosen method runs here, and slowly: the cellwake command suits this size."
      : "It is solved all the same.";
    const text = beyond.length > 0 ? `This scenario is beyond the sliders (${values}). ${advice}` : "";
    if (byId("beyond").textContent !== text.replaceAll("_", "")) byId("beyond").replaceChildren(...withSubscripts(text));
  });
}

function mountTypedSlider(app: App, key: NumberKey): HTMLElement {
  const { label = key, unit = "" } = app.description.parameters.find((parameter) => parameter.key === key) ?? {};
  const field = typedField(app, key, { "aria-label": `${label}, typed`, inputmode: "decimal" }, (text) => {
    const [value, { min, max, step }] = [Number(text), scaleOf(key, app.workspace.scene.value)];
    if (value >= min && value <= max && (step !== 1 || Number.isInteger(value))) return app.change({ action: "set", key, text });
    return app.notify(
      `${app.words(`${key} must`)} be a ${step === 1 ? "whole " : ""}number from ${min} to ${max}, not "${text.slice(0, 40)}"`,
      "error",
    );
  });
  const row = mountSetting(byId("sliders"), app, key, {
    hasId: true,
    label: withSubscripts(label),
    text: (value) => `${value} ${unit}`.trim(),
    readout: h("span", { class: "typed" }, field, h("span", { class: "unit" }, unit)),
    onRelease: () => app.player.cue("play"),
  });
  row.append(Object.assign(term(key, "?"), { ariaLabel: `Explain: ${label}` }));
  return row;
}

function showDataRate(app: App): void {
  const rate = h("span", { id: "target-rate" });
  byId("target-se").closest(".slider")?.querySelector(".unit")?.append(rate);
  effect(() => {
    const scene = app.workspace.scene.value;
    setText(rate, dataRate(scene, scene.scenario.target_se));
  });
}

function markMaxMin(app: App): void {
  const range = byId("target-se", HTMLInputElement);
  const mark = h("span", { id: "max-min", title: "The highest target that all users can have, with every AP on" });
  range.after(mark);
  range.setAttribute("aria-describedby", mark.id);
  effect(() => {
    const se = app.workspace.study.value.maxMinSE.value;
    mark.hidden = se === undefined;
    if (se === undefined) return;
    mark.style.setProperty("--share", String(shareOf(range, se)));
    setText(mark, `highest possible: ${attainable(se)}`);
  });
}
