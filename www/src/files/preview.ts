// What Import shows before anything changes: each file's first rows, a sketch of the places, and the hours of the traffic.

import { byId, h, svg } from "../dom";
import type { Preview, Scene, Solver } from "../solver/protocol";
import { scope, type Dispose } from "../state/scope";
import { mountSketch } from "./sketch";

let endSketch: Dispose | undefined;

export function showPreview(previews: Preview[], scene: Scene | undefined, solver: Solver): void {
  byId("import-rows").replaceChildren(...previews.flatMap(firstRows));
  const hasTraffic = previews.some(({ role }) => role === "traffic");
  const [hasPlaces, traffic] = [previews.length > Number(hasTraffic), scene?.scenario.traffic];
  endSketch?.();
  byId("import-sketch").replaceChildren(hasTraffic && Array.isArray(traffic) ? hours(traffic) : "");
  if (scene && hasPlaces && !scene.placeless) endSketch = scope(() => mountSketch(byId("import-sketch"), solver, scene))[1];
  byId("import-notes").replaceChildren(...(scene?.notes ?? []).map((note) => h("li", {}, note)));
}

function hours(shares: number[]): SVGElement {
  const [step, base, height] = [6, 72, 62];
  const x = (hour: number) => 8 + step * hour;
  return svg(
    "svg",
    {
      id: "import-hours",
      viewBox: "0 0 160 90",
      role: "img",
      "aria-label": `The 24 hours, busiest from ${shares.indexOf(1)}:00`,
    },
    ...shares.map((share, hour) => {
      const tall = Math.max(0.5, height * share);
      return svg("rect", { x: x(hour), y: base - tall, width: step - 1, height: tall });
    }),
    ...[0, 6, 12, 18, 24].map((hour) => svg("text", { x: x(hour), y: base + 13 }, String(hour))),
  );
}

function firstRows({ name, titles, rows = [], columns }: Preview): HTMLElement[] {
  if (!titles) return [];
  const mostColumns = 40;
  const line = (tag: "th" | "td", cells: string[]) =>
    h(
      "tr",
      {},
      ...cells.slice(0, mostColumns).map((cell, c) => h(tag, columns.includes(c + 1) ? { class: "chosen" } : {}, cell)),
    );
  const head = line(
    "th",
    titles.map((title, c) => title || `Column ${c + 1}`),
  );
  return [h("table", {}, h("caption", {}, name), h("thead", {}, head), h("tbody", {}, ...rows.map((row) => line("td", row))))];
}

/** While a choice is left on its first option, that option names what was found. */
export function showAutomatic(select: HTMLSelectElement, found: string | undefined): void {
  const [automatic] = select.options;
  if (automatic) automatic.text = found && automatic.selected ? `Automatic (${found})` : "Automatic";
}
