// Any control that a link can name.

import { effect } from "@preact/signals-core";
import { button, h } from "../dom";
import { methodName } from "../format";
import { attach } from "../part";
import { methods } from "../solver/protocol";
import type { Control } from "../state/options";
import type { SceneModel } from "../state/scene";
import { mountPlaces } from "./places";
import { isNumberKey } from "./settings";
import { mountSetting } from "./slider";

export const switchNames = { small_cells: "Small cells", warm_start: "Warm start" };
export const menus = {
  precoder: { name: "Precoder", values: { mr: "Maximum ratio", "mr-mean": "Mean-norm ratio", "l-mmse": "Local MMSE" } },
  traffic: { name: "Traffic", values: { earth: "A European day", office: "An office district", transport: "A transport hub" } },
};

export function mountControl(parent: Element, model: SceneModel, key: Control, hasId: boolean): void {
  const { scene, method, editsPending } = model.workspace;
  if (isNumberKey(key)) mountSetting(parent, model, key, { hasId });
  else if (key === "presets") mountPlaces(parent, model);
  else if (key === "layout")
    attach(
      parent,
      button("New layout", () => model.change({ action: "redraw" })),
    );
  else if (key === "method") {
    const values = Object.fromEntries(methods.map((name) => [name, methodName(name)]));
    mountMenu(
      parent,
      { name: "Method", values },
      () => method.value,
      (chosen) => {
        model.choose(chosen);
        model.player.cue(0);
      },
    );
  } else if (key === "precoder" || key === "traffic") {
    const set = (value: string) => model.change({ action: "apply", text: JSON.stringify({ [key]: value }) }, { gesture: {} });
    mountMenu(parent, menus[key], () => (editsPending.value > 0 ? undefined : String(scene.value.scenario[key])), set);
  } else if (key !== "curve") {
    const box = h("input", { type: "checkbox" });
    attach(parent, h("label", { class: "check" }, box, switchNames[key]));
    box.addEventListener("change", () => void model.change({ action: "set", key, text: String(box.checked) }, { gesture: {} }));
    effect(() => void (editsPending.value > 0 || (box.checked = scene.value.scenario[key])));
  }
}

function mountMenu(
  parent: Element,
  { name, values }: { name: string; values: Record<string, string> },
  read: () => string | undefined,
  choose: (value: string) => unknown,
): void {
  const options = [...Object.entries(values), ["", "Your own"]].map(([value = "", text = ""]) => h("option", { value }, text));
  const select = h("select", {}, ...options);
  attach(parent, h("label", { class: "menu" }, name, select));
  select.addEventListener("change", () => void choose(select.value));
  effect(() => {
    const value = read();
    if (value === undefined) return;
    const index = Object.keys(values).indexOf(value);
    options.at(-1)?.toggleAttribute("hidden", true);
    options.forEach((option, i) => option.toggleAttribute("selected", i === (index < 0 ? options.length - 1 : index)));
    select.selectedIndex = index < 0 ? options.length - 1 : index;
  });
}
