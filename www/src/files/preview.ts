// What Import shows before anything changes: each file's first rows, and a sketch of the places.

import { byId, h, svg } from "../dom";
import type { Preview, Scene } from "../solver/protocol";

export function showPreview(previews: Preview[], scene: Scene | undefined): void {
  byId("import-rows").replaceChildren(...previews.flatMap(firstRows));
  byId("import-sketch").replaceChildren(scene ? sketch(scene) : "");
  byId("import-notes").replaceChildren(...(scene?.notes ?? []).map((note) => h("li", {}, note)));

  // The choices are for the first table, and hold for each other file that has such titles.
  const table = previews.find(({ titles }) => titles);
  for (const [side, id] of ["import-east", "import-north"].entries()) {
    const select = byId(id, HTMLSelectElement);
    const titles = table?.titles ?? [];
    select.replaceChildren(
      h("option", { value: "", hidden: "" }, "Choose…"),
      ...titles.map((title, c) => h("option", { value: isPlain(title, titles) ? title : c + 1 }, title || `Column ${c + 1}`)),
    );
    select.selectedIndex = table?.columns[side] ?? 0;
    select.disabled = !table;
  }
  for (const [id, found] of [
    ["import-unit", previews[0]?.unit],
    ["import-encoding", previews[0]?.encoding || "UTF-8"],
  ] as const) {
    const [automatic] = byId(id, HTMLSelectElement).options;
    if (automatic) automatic.text = found && automatic.selected ? `Automatic (${found})` : "Automatic";
  }
}

/** A title that is cut short, repeated or a number cannot name its column. */
function isPlain(title: string, titles: string[]): boolean {
  return /\D/.test(title) && !title.endsWith("…") && titles.indexOf(title) === titles.lastIndexOf(title);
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
