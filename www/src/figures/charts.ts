import * as Plot from "@observablehq/plot";
import { methodKey, methodMark, methodTitle, significant } from "../format";
import type { Estimate, Method, SweepRow } from "../solver/protocol";

type Figure = { [Key in keyof SweepRow]-?: SweepRow[Key] extends Estimate ? Key : never }[keyof SweepRow];

export interface Chart {
  title: string;
  /** The last is drawn solid, and any before it dashed. */
  figures: Figure[];
}

export interface Look {
  width: number;
  height: number;
  text: string;
  ground: string;
  methods: Method[];
  /** One for each method. */
  colours: string[];
  /** An exported chart carries its own key and caption. */
  caption?: string;
}

const figureNames: Partial<Record<Figure, string>> = { measured_aps: " measuring", serving_aps: " serving" };

export function drawChart({ title, figures }: Chart, rows: SweepRow[], look: Look): Element {
  const points = figures.flatMap((figure) =>
    rows
      .filter((row) => row.drops > 0)
      .map((row) => ({ ...row[figure], figure, method: row.method, se: row.target_se, drops: row.drops })),
  );
  type Point = (typeof points)[number];
  const place = { x: "se", y: "mean" };
  const describe = (p: Point) =>
    `${methodTitle(p.method)}\n${significant(p.mean, 4)} ± ${significant(p.ci95, 2)}${figureNames[p.figure] ?? ""}\nSE ${p.se}, ${p.drops} networks`;
  const { methods } = look;
  const keyHeight = 16 * Math.ceil(methods.length / 3);
  const key = methods.map((method, i) =>
    Plot.text([methodKey(method)], {
      frameAnchor: "top-left",
      dx: 170 * (i % 3),
      dy: 16 * Math.floor(i / 3) - 32 - keyHeight,
      fill: look.colours[i],
    }),
  );

  const svg = Plot.plot({
    width: look.width,
    height: look.height,
    marginTop: look.caption ? 60 + keyHeight : 28,
    marginBottom: 38,
    marginLeft: 44,
    ariaLabel: `${title}, against target rate`,
    style: { color: look.text, background: look.ground, fontSize: "12px" },
    x: { label: "Target rate (bit/s/Hz)", labelAnchor: "center", labelArrow: "none", inset: 8, ticks: 5 },
    y: { label: title, labelArrow: "none", grid: true, zero: true, nice: true },
    color: { domain: methods, range: look.colours },
    symbol: { domain: methods, range: methods.map((method) => methodMark(method)[1]) },
    marks: [
      ...figures.map((figure) =>
        Plot.line(
          points.filter((p) => p.figure === figure),
          { ...place, stroke: "method", strokeWidth: 1.8, strokeDasharray: figure === figures.at(-1) ? undefined : "4 4" },
        ),
      ),
      Plot.ruleX(points, { x: "se", y1: (p: Point) => p.mean - p.ci95, y2: (p: Point) => p.mean + p.ci95, stroke: "method" }),
      Plot.dot(points, { ...place, fill: "method", symbol: "method", r: 3 }),
      look.caption
        ? [key, Plot.text([look.caption], { frameAnchor: "top-left", dy: -52 - keyHeight })]
        : Plot.tip(points, Plot.pointer({ ...place, title: describe, fill: look.ground })),
    ],
  });
  // To a screen reader this is one picture; the CSV has its numbers.
  svg.setAttribute("role", "img");
  for (const group of svg.querySelectorAll("g[aria-label]")) group.setAttribute("aria-hidden", "true");
  return svg;
}
