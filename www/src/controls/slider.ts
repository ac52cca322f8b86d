import { effect } from "@preact/signals-core";
import { h, setText, withSubscripts, type Child } from "../dom";
import { valueOf, type Scene } from "../solver/protocol";
import type { SceneModel } from "../state/scene";
import { onDispose } from "../state/scope";
import { paintTrack, valueAt, type Scale } from "./scale";
import { idOf, settings, type NumberKey } from "./settings";

interface Slider {
  key: string;
  /** Undefined where another slider may have the same. */
  id: string | undefined;
  label: Child[];
  scale(): Scale;
  /** Undefined while the thumb is ahead of it. */
  value(): number | undefined;
  text(value: number): string;
  /** The moves of one drag have the same gesture. */
  onMove(value: number, gesture: object): void;
  onRelease?(): void;
  /** Stands in place of its value. */
  readout?: HTMLElement;
}

/** A row that the build left under the parent is kept, since someone may be holding its thumb. */
export function mountSlider(parent: Element, slider: Slider): HTMLElement {
  const built = parent.querySelector<HTMLElement>(`.slider[data-control="${slider.key}"]`);
  const { id, label } = slider;
  const name = id ? h("label", { for: id }, ...label) : h("span", { "aria-hidden": "true" }, ...label);
  const named: Record<string, string> = id ? { id } : { "aria-label": name.textContent };
  const range = built?.querySelector("input") ?? h("input", { type: "range", autocomplete: "off", ...named });
  const output = built?.querySelector("b") ?? h("b", { "aria-hidden": "true" });
  const parts = built ? [] : [name, slider.readout ?? output, h("div", { class: "track" }, range)];
  const row = built ?? parent.appendChild(h("div", { class: "slider", "data-control": slider.key }, ...parts));
  onDispose(() => row.remove());

  let gesture = {};
  function show(value: number): void {
    paintTrack(range);
    setText(output, slider.text(value));
    range.setAttribute("aria-valuetext", slider.text(value));
  }
  range.addEventListener("input", () => {
    const value = valueAt(slider.scale(), range);
    show(value);
    slider.onMove(value, gesture);
  });
  range.addEventListener("change", () => {
    gesture = {};
    slider.onRelease?.();
  });
  effect(() => {
    const [value, { stops, min, max, step }] = [slider.value(), slider.scale()];
    if (value === undefined) return;
    const position = stops
      ? Math.max(
          0,
          stops.findLastIndex((stop) => stop <= value),
        )
      : value;
    const limits = stops ? { min: 0, max: stops.length - 1, step: 1 } : { min, max, step };
    for (const [attribute, limit] of Object.entries({ ...limits, value: position }))
      if (range.getAttribute(attribute) !== String(limit)) range.setAttribute(attribute, String(limit));
    range.value = String(position);
    show(value);
  });
  return row;
}

export function scaleOf(key: NumberKey, { scenario }: Scene): Scale {
  const setting = settings[key];
  return { ...setting, max: (scenario.precoder === "l-mmse" && setting.mmseMax) || setting.max };
}

interface Options extends Partial<Pick<Slider, "label" | "text" | "readout" | "onRelease">> {
  hasId: boolean;
  hasSymbol?: boolean;
}

/** A slider for one of a scene's settings. */
export function mountSetting(parent: Element, model: SceneModel, key: NumberKey, { hasId, hasSymbol, ...own }: Options) {
  const [{ scene, editsPending }, { name, symbol, text }] = [model.workspace, settings[key]];
  return mountSlider(parent, {
    key,
    id: hasId ? idOf(key) : undefined,
    label: hasSymbol && symbol ? [`${name} `, h("i", {}, ...withSubscripts(symbol))] : [name],
    scale: () => scaleOf(key, scene.value),
    value: () => (editsPending.value > 0 ? undefined : valueOf(scene.value, key)),
    text: (value) => text(value, scene.value.scenario.bandwidth_hz),
    onMove: (value, gesture) => void model.change({ action: "set", key, text: String(value) }, { gesture }),
    ...own,
  });
}
