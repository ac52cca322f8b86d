// The text laid over a map: its labels, and its scale bar.

import { effect } from "@preact/signals-core";
import { h, setText } from "../dom";
import { metres } from "../format";
import { placeLabels, type Label } from "./labels";
import type { MapView } from "./map";
import type { Lettering } from "./placer";
import type { Point } from "./projection";

let pen: CanvasRenderingContext2D | null | undefined;

interface LabelOptions {
  /** Names only the nodes that the step or the page's words are about. */
  subjectsOnly?: boolean;
  /** The extents of whatever stands in the top right and the top left corner. */
  corners?(): [Point, Point];
}

export function mountLabels(map: MapView, { subjectsOnly = false, corners }: LabelOptions = {}): void {
  const layer = map.box.appendChild(map.element("div", "labels", { "aria-hidden": "true" }));
  let family: string | undefined;
  effect(() => {
    const [source, projection, box] = [map.source.value, map.projection.value, map.size.value];
    const told = source.told();
    if (!told || !box) return layer.replaceChildren();
    const { width, height, inset, unit } = projection;
    // The map's own letters are the least that the page allows.
    const size = Math.max(box.em, Math.min(18, Math.max(unit, Math.max(width, height) / 54)));
    const [right, left] = corners?.() ?? [];
    pen ??= h("canvas").getContext("2d");
    if (pen) pen.font = `${size}px ${(family ??= getComputedStyle(map.box).fontFamily)}`;
    const lettering: Lettering = {
      size,
      widthOf: (text) => pen?.measureText(text).width ?? 0.6 * size * text.length,
      covered: [
        [0, 0, inset && inset + size, height],
        [0, height - 2.2 * size, subjectsOnly ? 0 : Math.max(projection.scaleBar().pixels, 4 * size) + size, height],
        [0, 0, left?.[0] ?? 0, left?.[1] ?? 0],
        [width - (right?.[0] ?? 0), 0, width, right?.[1] ?? 0],
      ],
    };
    const subject = { ...told, scene: map.scene.value, moment: source.transition().now, marks: source.marks() };
    layer.style.fontSize = `${size}px`;
    layer.replaceChildren(...placeLabels(subject, projection, lettering, subjectsOnly).map(labelElement));
  });
}

function labelElement({ text, at, tone, leader }: Label): HTMLElement {
  const element = h("span", { style: `left: ${at[0]}px; top: ${at[1]}px; color: var(--${tone})` }, text);
  if (!leader) return element;
  const [[x, y], [toX, toY]] = leader;
  const turn = `translate(${x - at[0]}px, ${y - at[1]}px) rotate(${Math.atan2(toY - y, toX - x)}rad)`;
  element.append(h("i", { class: "leader", style: `width: ${Math.hypot(toX - x, toY - y)}px; transform: ${turn}` }));
  return element;
}

export function mountScaleBar(map: MapView): void {
  const element = map.box.appendChild(map.element("div", "scale-bar"));
  effect(() => {
    const bar = map.projection.value.scaleBar();
    element.style.width = `${bar.pixels}px`;
    setText(element, metres(bar.metres));
  });
}
