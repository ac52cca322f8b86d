// The text laid over the map: labels, the scale bar and the legend.

import { computed, effect } from "@preact/signals-core";
import { byId, h, setText } from "../dom";
import { metres } from "../format";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { placeLabels, type Label } from "./labels";
import { fieldWords, legendEntries, legendItem } from "./legend";
import type { MapView } from "./map";
import type { Lettering } from "./placer";
import type { Point, Projection } from "./projection";

const pen = h("canvas").getContext("2d");

/** Labels of a size, which keep clear of the scale bar and of whatever is in the top corners. */
export function letteringOf(projection: Projection, size: number, corner: Point, leftCorner: Point = [0, 0]): Lettering {
  const { width, height } = projection;
  if (pen) pen.font = `${size}px ${fontFamily()}`;
  return {
    size,
    widthOf: (text) => pen?.measureText(text).width ?? 0.6 * size * text.length,
    covered: [
      [0, 0, projection.inset && projection.inset + size, height],
      [0, height - 2.2 * size, Math.max(projection.scaleBar().pixels, 4 * size) + size, height],
      [0, 0, ...leftCorner],
      [width - corner[0], 0, width, corner[1]],
    ],
  };
}

let family: string | undefined;
export const fontFamily = () => (family ??= getComputedStyle(document.body).fontFamily);

function labelElement({ text, at, tone, leader }: Label): HTMLElement {
  const element = h("span", { style: `left: ${at[0]}px; top: ${at[1]}px; color: var(--${tone})` }, text);
  if (!leader) return element;
  const [[x, y], [toX, toY]] = leader;
  element.style.setProperty("--leader-length", `${Math.hypot(toX - x, toY - y)}px`);
  element.style.setProperty("--leader", `translate(${x - at[0]}px, ${y - at[1]}px) rotate(${Math.atan2(toY - y, toX - x)}rad)`);
  return element;
}

export function bindMapText(app: App, map: MapView): void {
  const isOnDetour = computed(() => Boolean(app.journal.work.value.detour));
  // Reading styles is slow, and these seldom change.
  const fit = computed(() => {
    void [map.size.value, isOnDetour.value];
    const extentOf = ({ offsetWidth, offsetHeight }: HTMLElement): Point =>
      offsetWidth ? [offsetWidth + 12, offsetHeight + 12] : [0, 0];
    return {
      leastSize: parseFloat(getComputedStyle(map.box).getPropertyValue("--least")),
      corners: [extentOf(byId("zoom")), extentOf(byId("detour"))] as const,
    };
  });
  effect(() => {
    const moment = map.source.value.moment();
    if (!moment) return byId("labels").replaceChildren();
    const projection = map.projection.value;
    const size = Math.max(
      fit.value.leastSize,
      Math.min(18, Math.max(projection.unit, Math.max(projection.width, projection.height) / 54)),
    );
    const lettering = letteringOf(projection, size, ...fit.value.corners);
    const labels = placeLabels(map.scene.value, projection, moment, map.source.value.marks(), lettering);
    byId("labels").style.fontSize = `${size}px`;
    byId("labels").replaceChildren(...labels.map(labelElement));
  });
  effect(() => {
    const bar = map.projection.value.scaleBar();
    byId("scale-bar").style.width = `${bar.pixels}px`;
    setText(byId("scale-bar"), metres(bar.metres));
  });

  const fieldKey = byId("field-key");
  const entries = distinct(() => legendEntries(map.legend.value));
  effect(() => {
    const legend = byId("legend");
    // The levels' key is shorter, and the map must not move under the pointer.
    const holdsUpTheMap = getComputedStyle(legend).position !== "absolute";
    legend.style.minHeight = holdsUpTheMap && map.legend.peek().levels ? `${legend.offsetHeight}px` : "";
    while (fieldKey.previousSibling) fieldKey.previousSibling.remove();
    fieldKey.before(...entries.value.map(legendItem));
  });

  const toggle = byId("field", HTMLInputElement);
  toggle.addEventListener("change", () => app.setView({ field: toggle.checked ? "1" : "0" }));
  effect(() => {
    const { title, ends, whyNot } = fieldWords(map.field.key.value);
    toggle.checked = app.view.value.field === "1";
    fieldKey.dataset.shows = ends ? "scale" : whyNot ? "reason" : "";
    setText(byId("field-title"), title);
    setText(byId("field-low"), ends?.[0] ?? "");
    setText(byId("field-high"), ends?.[1] ?? "");
    const surveyed = ends && map.scene.value.surveyed ? "Unknown far from the surveyed places." : "";
    setText(byId("field-note"), whyNot ? `It is unknown: ${app.words(whyNot)}.` : surveyed);
  });
}
