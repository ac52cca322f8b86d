// What Import shows before anything changes: each file's first rows, a sketch of the places, and the hours of the traffic.

import { byId, h, svg } from "../dom";
import type { Preview, Scene } from "../solver/protocol";

export function showPreview(previews: Preview[], scene: Scene | undefined): void {
  byId("import-rows").replaceChildren(...previews.flatMap(firstRows));
  const hasTraffic = previews.some(({ role }) => role === "traffic");
  const [hasPlaces, traffic] = [previews.length > Number(hasTraffic), scene?.scenario.traffic];
  byId("import-sketch").replaceChildren(
    scene && hasPlaces && !scene.placeless ? sketch(scene) : "",
    hasTraffic && Array.isArray(traffic) ? hours(traffic) : "",
  );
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

function sketch(scene: Scene): SVGElement {
  const layers = [
    { places: scene.survey?.places ?? [], colour: "asleep", width: 2 },
    { places: scene.aps, colour: "serving", width: 6 },
    { places: Array.isArray(scene.scenario.users) ? scene.users : [], colour: "user", width: 4 },
  ];
  const all = layers.flatMap(({ places }) => places);
  const [west, east, south, north] = all.reduce(
    ([w, e, s, n], { x, y }) => [Math.min(w, x), Math.max(e, x), Math.min(s, y), Math.max(n, y)] as const,
    [Infinity, -Infinity, Infinity, -Infinity] as readonly [number, number, number, number],
  );
  const scale = 140 / Math.max(east - west, north - south, 1e-9);
  return svg(
    "svg",
    { viewBox: "-80 -80 160 160", role: "img", "aria-label": "The places, north up" },
    ...layers.map(({ places, colour, width }) =>
      svg("path", {
        d: places.map(({ x, y }) => `M${(x - (west + east) / 2) * scale} ${((south + north) / 2 - y) * scale}h0`).join(""),
        style: `stroke: var(--${colour}); stroke-width: ${width}; stroke-linecap: round`,
      }),
    ),
  );
}

/** While a choice is left on its first option, that option names what was found. */
export function showAutomatic(select: HTMLSelectElement, found: string | undefined): void {
  const [automatic] = select.options;
  if (automatic) automatic.text = found && automatic.selected ? `Automatic (${found})` : "Automatic";
}
