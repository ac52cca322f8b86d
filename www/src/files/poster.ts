// The lab's picture: a map with its legend, figures and sentence, laid out as a slide.

import { mountChart } from "../charts/axes";
import { h, setText, type Child } from "../dom";
import { fieldKeyOf, mountLegend } from "../map/legend";
import { mountLabels, mountScaleBar } from "../map/lettering";
import { MapView } from "../map/map";
import type { Zoom } from "../map/projection";
import { attach, type Size } from "../part";
import { pause } from "../state/pause";
import type { SceneModel } from "../state/scene";
import { when } from "../state/when";
import type { Caption, Film } from "./film";
import { snapshot } from "./snapshot";

export type Plot = (size: Size) => Child[];

/** Returns what pictures the film where it stands, as SVG. A plot, if there is one, takes the place of the map and its keys. */
export function mountPoster(parent: Element, model: SceneModel, { source }: Film, zoom: Zoom | undefined, plot?: Plot) {
  const [title, figures, sentence, why] = [h("h2"), h("dl"), h("p"), h("p")];
  const { users, aps, scenario } = source.scene();
  const setting = `K = ${users.length}, L = ${aps.length}, N = ${scenario.antennas}, target ${scenario.target_se} bit/s/Hz`;
  const side = h("div", { class: "side" }, title, h("p", {}, setting), figures);
  const poster = attach(parent, h("div", { class: "sheet poster" }, side, h("footer", {}, sentence, why)));

  let map: MapView | undefined;
  if (plot) mountChart(poster, "", plot);
  else {
    const showsField = () => model.view.value.field === "1";
    map = new MapView(poster, { solver: model.workspace.front, source: () => source, hasGrid: true, isFilmed: true, showsField });
    map.zoom.value = zoom;
    mountLabels(map);
    mountScaleBar(map);
    mountLegend(side, map, false, showsField() ? fieldKeyOf(map, (message) => model.words(message)) : undefined);
  }

  return async (caption: Caption, hasWords = true): Promise<string> => {
    poster.classList.toggle("wordless", !hasWords);
    setText(title, caption.title);
    setText(sentence, caption.sentence);
    setText(why, caption.why ?? "");
    figures.replaceChildren(...caption.figures.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
    figures.style.fontSize = `${Math.min(1, 9 / caption.figures.length)}em`;
    figures.classList.toggle(
      "long",
      caption.figures.some(([, value]) => value.length > 16),
    );
    await (map ? when(() => map.isSettled.value) : pause(0));
    return snapshot(poster);
  };
}
