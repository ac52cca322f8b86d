import { effect } from "@preact/signals-core";
import { byId, h, setText, term, withSubscripts } from "../dom";
import { significant } from "../format";
import { valueOf, type Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { typedField } from "./field";

interface Slider {
  id: string;
  key: string;
  min: number;
  max: number;
  step: number;
  /** For a logarithmic slider, whose position is an index into these. */
  stops?: number[];
  /** Under local MMSE, if it reaches further. */
  mmseMax?: number;
  /** Elsewhere its key is under Advanced. */
  inDayOnly?: boolean;
}

const perDecade = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
const fixedPowerStops = [-3, -2, -1, 0, 1]
  .flatMap((decade) => perDecade.map((value) => Number(`${value}e${decade}`)))
  .filter((watts) => watts <= 50);

/** The ranges in which the page stays quick. Files and links may go beyond them. */
export const sliders: Slider[] = [
  { id: "target-se", key: "target_se", min: 0.05, max: 6, mmseMax: 10, step: 0.05 },
  { id: "users", key: "users", min: 1, max: 40, step: 1 },
  { id: "aps", key: "aps", min: 1, max: 128, step: 1 },
  { id: "antennas", key: "antennas", min: 1, max: 32, step: 1 },
  { id: "p-bb", key: "p_bb_w", min: 0.001, max: 50, step: 0, stops: fixedPowerStops },
  { id: "delta", key: "delta", min: 1, max: 10, step: 0.1 },
  {
    id: "interval",
    key: "interval_s",
    min: 1,
    max: 300,
    step: 0,
    stops: [1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 180, 300],
    inDayOnly: true,
  },
];

const maxOf = ({ max, mmseMax }: Slider, scene: Scene) => (scene.scenario.precoder === "l-mmse" && mmseMax) || max;

export function bindSliders(app: App): void {
  byId("sliders").append(...sliders.map((slider) => sliderRow(app, slider)));
  markMaxMin(app);
  showDataRate(app);
  effect(() => {
    const { scene, isHuge } = app.workspace.study.value;
    const beyond = sliders.filter(
      (slider) =>
        !slider.inDayOnly && (valueOf(scene, slider.key) < slider.min || valueOf(scene, slider.key) > maxOf(slider, scene)),
    );
    const values = beyond.map(({ key }) => `${symbolOf(app, key)} = ${valueOf(scene, key)}`).join(", ");
    const advice = isHuge
      ? "Only the chosen method runs here, and slowly: the cellwake command suits this size."
      : "It is solved all the same.";
    const text = beyond.length > 0 ? `This scenario is beyond the sliders (${values}). ${advice}` : "";
    if (byId("beyond").textContent !== text.replaceAll("_", "")) byId("beyond").replaceChildren(...withSubscripts(text));
  });
}

/** The K of "Users (K)". */
function symbolOf(app: App, key: string): string {
  return app.description.parameters.find((parameter) => parameter.key === key)?.label.replace(/.*\((.*)\)/, "$1") ?? key;
}

function sliderRow(app: App, slider: Slider): HTMLElement {
  const { id, key, min, step, stops } = slider;
  const max = () => maxOf(slider, app.workspace.scene.value);
  const { label = key, unit = "" } = app.description.parameters.find((parameter) => parameter.key === key) ?? {};
  const range = h("input", {
    type: "range",
    id,
    ...(stops ? { min: 0, max: stops.length - 1, step: 1 } : { min, max: max(), step }),
  });

  const explain = term(key, "?");
  explain.ariaLabel = `Explain: ${label}`;

  let gesture = {};
  const paint = () => range.style.setProperty("--share", String(shareOf(range, range.valueAsNumber)));
  range.addEventListener("input", () => {
    paint();
    void app.change({ action: "set", key, text: String(stops?.[range.valueAsNumber] ?? range.value) }, { gesture });
  });
  range.addEventListener("change", () => {
    gesture = {};
    app.player.cue("play");
  });
  effect(() => {
    // While edits are on their way, the thumb is ahead of the scene.
    if (app.workspace.editsPending.value > 0) return;
    const value = valueOf(app.workspace.scene.value, key);
    if (slider.mmseMax) range.max = String(max());
    range.value = String(stops ? stops.findLastIndex((stop) => stop <= value) : value);
    range.setAttribute("aria-valuetext", `${value} ${unit}`.trim());
    paint();
  });

  const field = typedField(app, key, { "aria-label": `${label}, typed`, inputmode: "decimal" }, (text) => {
    const value = Number(text);
    if (value >= min && value <= max() && (step !== 1 || Number.isInteger(value)))
      return app.change({ action: "set", key, text });
    return app.notify(
      `${app.words(`${key} must`)} be a ${step === 1 ? "whole " : ""}number from ${min} to ${max()}, not "${text.slice(0, 40)}"`,
      "error",
    );
  });
  return h(
    "div",
    { class: "slider", "data-control": key },
    h("label", { for: id }, ...withSubscripts(label)),
    h("span", { class: "typed" }, field, h("span", { class: "unit" }, unit)),
    h("div", { class: "track" }, range),
    explain,
  );
}

function shareOf(range: HTMLInputElement, value: number): number {
  return Math.max(0, Math.min(1, (value - Number(range.min)) / (Number(range.max) - Number(range.min))));
}

/** Rounds down, so that the figure shown can be met. */
export function attainable(se: number): number {
  const scale = 10 ** Math.max(2, 2 - Math.ceil(Math.log10(se)));
  return Math.min(20, Number((Math.floor(se * scale) / scale).toPrecision(6)));
}

function showDataRate(app: App): void {
  const rate = h("span", { id: "target-rate" });
  byId("target-se").closest(".slider")?.querySelector(".unit")?.append(rate);
  effect(() => {
    const { target_se, bandwidth_hz } = app.workspace.scene.value.scenario;
    setText(rate, `${significant((target_se * bandwidth_hz) / 1e6)} Mbit/s`);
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
