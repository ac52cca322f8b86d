// An exhibit as slides: one for each step, or for each of a few values of its control.

import { computed, effect } from "@preact/signals-core";
import { menus, switchNames } from "../controls/control";
import { isNumberKey, settings, type NumberKey } from "../controls/settings";
import { scaleOf } from "../controls/slider";
import { h, setText } from "../dom";
import type { Slide } from "../files/slides";
import { attach } from "../part";
import { usualMethods, valueOf, type Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { editScene } from "../state/edits";
import { parseFragment, type Exhibit } from "../state/options";
import { SceneModel } from "../state/scene";
import { scope } from "../state/scope";
import { withView, type Work } from "../state/work";
import { definitions } from "./frame";
import { pictureOf } from "./picture";

const mostValues = 12;

/** The key that differs from slide to slide, and its values as a link would have them. */
interface Series {
  key: string;
  values: string[];
}

const labels: Partial<Record<string, string>> = {
  transmit_dbm: "Transmit power (dBm)",
  target_se: "Target rate (bit/s/Hz)",
  bandwidth_hz: "Bandwidth (Hz)",
  sleep_share: "Power asleep (0 to 1)",
  method: "Method",
  ...switchNames,
  precoder: menus.precoder.name,
  traffic: menus.traffic.name,
};

function labelOf(key: string): string {
  if (!isNumberKey(key)) return labels[key] ?? key;
  const unit = key.endsWith("_w") ? "W" : /^1 (.+)/.exec(settings[key].text(1, 1))?.[1];
  return labels[key] ?? `${settings[key].name}${unit ? ` (${unit})` : ""}`;
}

const ascending = (values: number[]) => [...new Set(values)].toSorted((a, b) => a - b).map(String);

/** The present value, and a few on each side that its slider can reach. */
function valuesAround(key: NumberKey, scene: Scene): string[] {
  const [now, { min, max, step, stops }] = [valueOf(scene, key), scaleOf(key, scene)];
  // A day of quicker decisions takes minutes to work out.
  if (key === "interval_s") return ascending([now, 10, 60, 300]);
  if (key === "wake_s") return ascending([now, 0, 1, 3]);
  const at = stops?.findLastIndex((stop) => stop <= now) ?? 0;
  const stride = stops
    ? Math.ceil(stops.length / 7)
    : step * Math.ceil(Math.min((max - min) / 12, Math.abs(now) / 3 || 1) / step - 1e-9);
  const near = [-2, -1, 1, 2].map((by) => (stops ? stops[at + by * stride] : Number((now + by * stride).toFixed(6))));
  return ascending([now, ...near.filter((value) => value !== undefined).filter((value) => value >= min && value <= max)]);
}

function seriesOf(name: Exhibit, { view, scene, method }: Work): Series | undefined {
  const { hasSteps, controls } = definitions[name];
  if (name === "steps" || (hasSteps && view.clicker === "steps")) return undefined;
  if (name === "louder" && !view.controls)
    return { key: "transmit_dbm", values: ascending([view.transmit_dbm ?? 0, -10, 0, 10, 30]) };
  for (const key of view.controls ?? controls) {
    if (isNumberKey(key)) return { key, values: valuesAround(key, scene) };
    if (key === "method" && method !== "manual") return { key, values: [...new Set([...usualMethods, method])] };
    if (key === "precoder" || key === "traffic") return { key, values: Object.keys(menus[key].values) };
    if (key in switchNames) return { key, values: ["false", "true"] };
  }
  return undefined;
}

/** Offers the values in a box under the parent, and returns what makes the slides. */
export function mountSlides(parent: Element, app: App, name: Exhibit) {
  const series = computed(() => seriesOf(name, app.journal.work.value));
  const [label, box] = [h("span"), h("input", { type: "text", id: "slides-values", autocomplete: "off", spellcheck: "false" })];
  const row = attach(parent, h("label", { class: "field" }, label, box));
  const offered = computed(() => series.value?.values.join(", ") ?? "");
  effect(() => void (box.value = offered.value));
  effect(() => {
    row.hidden = !series.value;
    setText(label, `A slide for each: ${labelOf(series.value?.key ?? "")}`);
  });

  async function withValue(work: Work, key: string, text: string): Promise<Work> {
    if (key === "transmit_dbm" || key === "method") {
      const { options, ignored } = parseFragment(`${key === "method" ? "" : "show=louder&"}${key}=${encodeURIComponent(text)}`);
      if (ignored.length > 0) throw new Error(ignored.join("; "));
      return key === "method" ? { ...work, method: options.method } : withView(work, { transmit_dbm: options.transmit_dbm });
    }
    const edit =
      key in menus
        ? ({ action: "apply", text: JSON.stringify({ [key]: text }) } as const)
        : ({ action: "set", key, text } as const);
    const { scene } = await editScene(app.workspace.front, work.scene, edit, work.provenance);
    return { ...work, scene, serve: work.serve.filter((ap) => ap < scene.aps.length) };
  }

  async function worksOf(first: Work): Promise<Work[]> {
    const key = series.value?.key;
    if (key) {
      const texts = box.value
        .replaceAll("−", "-")
        .split(/[\s,;]+/)
        .filter(Boolean);
      if (texts.length === 0 || texts.length > mostValues) throw new Error(`give from 1 to ${mostValues} values, with commas`);
      return Promise.all(texts.map((text) => withValue(withView(first, { step: undefined }), key, text)));
    }
    if (name === "puzzle") return (["0", "1"] as const).map((reveal) => withView(first, { reveal }));
    if (!definitions[name].hasSteps) return [first];
    return (await app.workspace.result()).steps.map((_, i) => withView(first, { step: i + 1 }));
  }

  return async function* (stop: AbortSignal, onProgress: (share: number) => void): AsyncGenerator<Slide> {
    const works = await worksOf(withView({ ...app.resting.value, method: app.workspace.method.value }, { autoplay: "0" }));
    // A scene of its own, so that the lecturer's stays as it is.
    const [model, dispose] = scope(() => new SceneModel(works[0] ?? app.resting.value, app.services));
    model.workspace.own.value = app.workspace.own.value;
    try {
      for (const [i, work] of works.entries()) {
        onProgress(i / works.length);
        model.journal.amend(() => work);
        model.player.cue((work.view.step ?? Infinity) - 1);
        const { title, ...shown } = await pictureOf(model, name, false, stop);
        yield { ...shown, title: work.view.step ? `${title} Step ${work.view.step} of ${works.length}` : title, work };
      }
    } finally {
      dispose();
    }
  };
}
