// Figures as a file: the charts at a size of their own, over the key to their marks and a caption.

import { h } from "../dom";
import { offstage, snapshot } from "../files/snapshot";
import { methodKey } from "../format";
import type { FigurePoint } from "../solver/protocol";
import { drawChart, keyOf, type Chart, type Look } from "./charts";

/** As SVG. The caption may be left out, for a slide that has it as text. */
export function sheetOf(charts: Chart[], points: FigurePoint[], look: Omit<Look, "width" | "height">, caption: string) {
  const size = charts.length > 1 ? { width: 500, height: 225 } : { width: 740, height: 370 };
  const { methods, sentences } = keyOf(charts, points, look);
  const drawings = charts.map((chart) => drawChart(chart, points, { ...look, ...size }));
  for (const drawing of drawings) drawing.removeAttribute("font-family");
  const sheet = h(
    "div",
    { class: "figure-sheet", style: `--columns: ${Math.min(2, charts.length)}; --width: ${size.width}px` },
    ...drawings,
    h("p", {}, ...methods.map((method) => h("span", { "data-method": method }, methodKey(method)))),
    h("p", {}, [caption, ...sentences].join(" ")),
  );
  return offstage(
    (stage) => stage.append(sheet),
    async () => snapshot(sheet),
  );
}
