// What goes along the axis of Figures: its two controls, and its points as Go gives them.

import { effect, type ReadonlySignal } from "@preact/signals-core";
import { byId, h } from "../dom";
import { signed } from "../format";
import { sixKeys } from "../controls/settings";
import { notAlongAxis } from "../solver/keys";
import type { Axis } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { lookUp } from "../state/lookup";
import { isPlainList, type View } from "../state/options";
import { withView } from "../state/work";

export interface AxisNames {
  /** With its unit. */
  label: string;
  /** As in "K = 7". */
  at(x: number): string;
}

export function namesOf({ description }: App, key: string): AxisNames {
  const { label = key, unit = "" } = description.parameters.find((parameter) => parameter.key === key) ?? {};
  const [, words = label, symbol = ""] = /^(.*) \((.*)\)$/.exec(label) ?? [];
  const isShort = symbol !== "" && !symbol.includes(" ");
  return {
    label: `${words}${isShort && key !== "target_se" ? `, ${symbol}` : ""}${unit && ` (${unit})`}`,
    at: (x) => `${isShort ? symbol : words} = ${signed(x)}${isShort || !unit ? "" : ` ${unit}`}`,
  };
}

/** The axis, or why there can be none. It keeps its identity while its points are the same. */
export function axisOf(app: App): ReadonlySignal<Axis | string | undefined> {
  const question = distinct(
    () => {
      const { view, vary, values, cells } = app.view.value;
      const beside = cells === "both" ? "small_cells" : undefined;
      return view === "figures" ? { scene: app.home.value.scene, key: vary, values, beside } : undefined;
    },
    (a, b) => a?.scene === b?.scene && a?.key === b?.key && a?.values === b?.values && a?.beside === b?.beside,
  );
  const answer = lookUp(question, ({ scene, ...asked }) =>
    app.workspace.front.call("axis", asked, { scene }).catch((error: unknown) => app.words(error)),
  );
  let last: Axis | string | undefined;
  return distinct(
    () => (last = answer.value ?? last),
    (a, b) => JSON.stringify(a) === JSON.stringify(b),
  );
}

export function bindAxisControls(app: App, axis: ReadonlySignal<Axis | string | undefined>): void {
  const [select, field] = [byId("sweep-vary", HTMLSelectElement), byId("sweep-values", HTMLInputElement)];
  const change = (view: Partial<View>) => app.journal.commit((work) => withView(work, view));
  const option = (key: string) =>
    h("option", { value: key }, (app.description.parameters.find((p) => p.key === key)?.label ?? key).replace("P_BB", "P BB"));
  const onSliders: string[] = sixKeys;
  const advanced = app.description.parameters
    .map(({ key }) => key)
    .filter((key) => ![...onSliders, ...notAlongAxis, "seed"].includes(key));
  select.append(...onSliders.map(option), h("optgroup", { label: "Advanced" }, ...advanced.map(option)));

  select.addEventListener(
    "change",
    () => void change({ vary: select.value === "target_se" ? undefined : select.value, values: undefined }),
  );
  field.addEventListener("change", () => {
    const values = field.value
      .trim()
      .replaceAll("−", "-")
      .replaceAll(/\s*([,:])\s*/g, "$1")
      .replaceAll(/[\s;]+/g, ",");
    if (values === "") void change({ values: undefined }).then(show);
    else if (isPlainList(values)) void change({ vary: select.value, values });
    else app.notify(`The values must be numbers, as in 4, 8, 12 or 4:12:4, not "${field.value.slice(0, 40)}"`, "error");
  });
  let shown = "";
  const show = () => (field.value = shown);
  effect(() => {
    const [{ vary = "target_se", values }, present] = [app.view.value, axis.value];
    select.value = vary;
    const text = (values ?? (typeof present === "object" ? present.values.join(",") : "")).replaceAll(",", ", ");
    field.ariaInvalid = String(typeof present === "string");
    if (text === shown) return; // or any change of the view would undo what is being typed
    shown = text;
    show();
  });
}
