// The one way in which the page's own charts are sized, scaled and given axes.

import { effect } from "@preact/signals-core";
import { h, svg, type Child } from "../dom";
import { attach, watchSize, type Size } from "../part";

export type Point = [x: number, y: number];
type Range = [low: number, high: number];

/** A chart that is drawn again whenever its size, or a signal that it reads, changes. */
export function mountChart(parent: Element, label: string, draw: (size: Size) => Child[]): HTMLElement {
  const picture = svg("svg", label ? { role: "img", "aria-label": label } : { "aria-hidden": "true" });
  const box = attach(parent, h("div", { class: "plot" }, picture));
  const size = watchSize(box);
  effect(() => {
    if (!size.value) return;
    picture.setAttribute("viewBox", `0 0 ${size.value.width} ${size.value.height}`);
    picture.replaceChildren(...draw(size.value));
  });
  return box;
}

export const round = (pixels: number) => Math.round(10 * pixels) / 10;
export const pathOf = (points: Point[]) => points.map(([x, y], i) => `${i ? "L" : "M"}${round(x)} ${round(y)}`).join("");
export const line = (points: Point[], kind: string, attributes = {}) =>
  svg("path", { d: pathOf(points), class: `line ${kind}`, ...attributes });
export const text = ([x, y]: Point, anchor: "start" | "middle" | "end", content: string, kind = "", attributes = {}) =>
  svg("text", { x: round(x), y: round(y), "text-anchor": anchor, class: kind, ...attributes }, content);

/** The least of 1, 2 and 5 times a power of ten that is at least a value. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= value * (1 - 1e-9)) ?? 10);
}

/** Round numbers within a range, at most so many steps apart. */
export function ticks([low, high]: Range, steps: number, least = 0): number[] {
  const step = Math.max(least, roundUp((high - low) / Math.max(1, steps)));
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

export class Axes {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly em: number;

  /** The margins are in letters, clockwise from the top. */
  constructor(
    { width, height, em }: Size,
    margins: [top: number, right: number, bottom: number, left: number],
    readonly across: Range,
    readonly up: Range,
  ) {
    this.em = em;
    [this.top, this.right] = [margins[0] * em, width - margins[1] * em];
    [this.bottom, this.left] = [height - margins[2] * em, margins[3] * em];
  }

  x(value: number): number {
    return this.left + ((value - this.across[0]) / (this.across[1] - this.across[0])) * (this.right - this.left);
  }

  y(value: number): number {
    return this.bottom - ((value - this.up[0]) / (this.up[1] - this.up[0])) * (this.bottom - this.top);
  }

  at(x: number, y: number): Point {
    return [this.x(x), this.y(y)];
  }

  /** A line across the chart. */
  level(value: number, kind: string): SVGElement {
    return line([this.at(this.across[0], value), this.at(this.across[1], value)], kind);
  }

  /** Rules, with their values at the left. */
  leftAxis(name: (value: number) => string, values = ticks(this.up, (this.bottom - this.top) / (2.4 * this.em))): SVGElement[] {
    return values.flatMap((value) => [
      this.level(value, "grid"),
      text([this.left - 0.35 * this.em, this.y(value) + 0.35 * this.em], "end", name(value)),
    ]);
  }

  /** Values under the chart. Those at its very ends stay within it. */
  bottomAxis(name: (value: number) => string, values: number[], gapEm = 0): SVGElement[] {
    const anchor = (value: number) => (value <= this.across[0] ? "start" : value >= this.across[1] ? "end" : "middle");
    return values.map((value) => text([this.x(value), this.bottom + (1.15 + gapEm) * this.em], anchor(value), name(value)));
  }
}
