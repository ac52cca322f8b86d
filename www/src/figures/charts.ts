import * as Plot from "@observablehq/plot";
import { count, methodMark, methodTitle, significant } from "../format";
import type { Estimate, FigurePoint, Method, SweepRow } from "../solver/protocol";
import type { AxisNames } from "./axis";

type Quantity = { [Key in keyof SweepRow]-?: SweepRow[Key] extends Estimate ? Key : never }[keyof SweepRow];

export interface Chart {
  title: string;
  /** The last is drawn solid, and any before it dashed. With none, it is the share of networks that can be served. */
  quantities: Quantity[];
}

export interface Look {
  width: number;
  height: number;
  text: string;
  ground: string;
  axis: AxisNames;
  methods: Method[];
  /** One for each method. */
  colours: string[];
  /** A chart with none is for a file, and has no tips. */
  onChoose?(point: FigurePoint): void;
}

/** One mark. Its method is undefined if it holds for all. */
interface Mark extends Estimate {
  point: FigurePoint;
  x: number;
  method?: Method;
  curve: string;
  dashes?: string;
  words: string;
  /** As in "6 of 30", if some networks are left out. */
  partial?: string;
}

const quantityNames: Partial<Record<Quantity, string>> = { measured_aps: " measuring", serving_aps: " serving" };
const networksOf = (row: SweepRow) => row.drops + row.infeasible + row.unproven;
const dotted = "1 4";

function marksOf({ quantities }: Chart, points: FigurePoint[], { axis }: Pick<Look, "axis">): Mark[] {
  return points.flatMap((point): Mark[] => {
    const [{ x, rows, is_on }, first] = [point, point.rows[0]];
    const where = `${axis.at(x)}${is_on ? ", small cells" : ""}`;
    if (quantities.length === 0 && first) {
      const [all, served] = [networksOf(first), networksOf(first) - first.infeasible];
      const words = `${served} of ${count(all, "network")} can be served\n${where}`;
      return [{ point, x, mean: (100 * served) / all, ci95: 0, curve: String(is_on), dashes: is_on ? dotted : undefined, words }];
    }
    return quantities.flatMap((quantity) =>
      rows
        .filter((row) => row.drops > 0)
        .map((row) => {
          const [{ mean, ci95 }, { method }] = [row[quantity], row];
          const partial = row.drops < networksOf(row) ? `${row.drops} of ${networksOf(row)}` : undefined;
          const value = `${significant(mean, 4)} ± ${significant(ci95, 2)}${quantityNames[quantity] ?? ""}`;
          const words = `${methodTitle(method)}\n${value}\n${where}, ${partial ? `${partial} networks` : count(row.drops, "network")}`;
          const dashes = is_on ? dotted : quantity === quantities.at(-1) ? undefined : "4 4";
          return { point, x, mean, ci95, method, curve: `${quantity} ${method} ${is_on}`, dashes, words, partial };
        }),
    );
  });
}

/** Rings the means that leave networks out, and gives each count once, over the highest mark that has it. */
function partialMarks(marks: Mark[]): Plot.Markish {
  const partial = marks.filter((mark) => mark.partial).toSorted((a, b) => a.mean + a.ci95 - b.mean - b.ci95);
  const highest = new Map(partial.map((mark) => [`${mark.x} ${mark.point.is_on}`, mark]));
  const text = (mark: Mark) => mark.partial?.split(" ")[0];
  return [
    Plot.dot(partial, { x: "x", y: "mean", r: 6.5, strokeWidth: 1, className: "partial" }),
    Plot.text([...highest.values()], { x: "x", y: (mark: Mark) => mark.mean + mark.ci95, text, dy: -13, fontSize: 11 }),
  ];
}

const ruleOf = ({ quantities }: Chart, points: FigurePoint[]) =>
  quantities.includes("serving_aps") ? points.filter(({ is_on, rule_aps }) => !is_on && rule_aps) : [];

/** The methods that some charts have marks for, and what their other marks mean. */
export function keyOf(charts: Chart[], points: FigurePoint[], look: Pick<Look, "axis" | "methods">) {
  const marks = charts.flatMap((chart) => marksOf(chart, points, look));
  const sentences = [
    marks.some(({ point }) => point.is_on) && "Solid: cell-free. Dotted: small cells.",
    charts.some((chart) => ruleOf(chart, points).length > 1) && "Grey band: the rule of thumb for APs serving.",
    marks.some(({ partial }) => partial) && "A ringed mean is over only that many networks.",
  ];
  return {
    methods: look.methods.filter((method) => marks.some((mark) => mark.method === method)),
    sentences: sentences.filter((sentence) => sentence !== false),
  };
}

/** Values such as 1, 2, 4, 8, 16 would crowd at one end of a linear axis. */
function scaleOf(points: FigurePoint[], width: number): Plot.ScaleOptions {
  const xs = [...new Set(points.map(({ x }) => x))].toSorted((a, b) => a - b);
  const [low = 0, middle = 0, high = 0] = [xs[0], xs[(xs.length - 1) >> 1], xs.at(-1)];
  const stride = Math.ceil(xs.length / Math.max(2, width / 50));
  const isLog = low > 0 && high >= 16 * low && middle - low < (high - low) / 4;
  const tickFormat = (x: number) => (Math.abs(x) >= 1e6 ? x.toExponential() : String(x)).replace("-", "−");
  return { type: isLog ? "log" : "linear", domain: [low, high], ticks: xs.filter((_, i) => i % stride === 0), tickFormat };
}

export function drawChart(chart: Chart, unsorted: FigurePoint[], look: Look): Element {
  const points = unsorted.toSorted((a, b) => a.x - b.x);
  const [marks, { methods }] = [marksOf(chart, points, look), look];
  const isShare = chart.quantities.length === 0;
  const colourOf = ({ method }: Mark) => look.colours[methods.indexOf(method ?? "")] ?? look.text;
  const place = { x: "x", y: "mean" };
  const rule = chart.quantities.includes("serving_aps") ? points.filter(({ is_on }) => !is_on) : [];

  const svg = Plot.plot({
    width: look.width,
    height: look.height,
    marginTop: 34,
    marginBottom: 38,
    marginLeft: 44,
    ariaLabel: `${chart.title}, against ${look.axis.label}`,
    style: { color: look.text, background: look.ground, fontSize: "12px" },
    x: { label: look.axis.label, labelAnchor: "center", labelArrow: "none", inset: 12, ...scaleOf(points, look.width) },
    y: { label: chart.title, labelArrow: "none", grid: true, zero: true, nice: true, ...(isShare && { domain: [0, 100] }) },
    color: { type: "identity" },
    symbol: { type: "identity" },
    marks: [
      Plot.line(rule, { x: "x", y: "rule_aps", strokeWidth: 7, strokeOpacity: 0.22, className: "rule" }),
      [...new Set(marks.map(({ dashes }) => dashes))].map((dashes) =>
        Plot.line(
          marks.filter((mark) => mark.dashes === dashes),
          { ...place, z: "curve", stroke: colourOf, strokeWidth: 1.8, strokeDasharray: dashes },
        ),
      ),
      Plot.ruleX(marks, { x: "x", y1: (m: Mark) => m.mean - m.ci95, y2: (m: Mark) => m.mean + m.ci95, stroke: colourOf }),
      Plot.dot(marks, {
        ...place,
        r: 3,
        stroke: colourOf,
        strokeWidth: 1,
        fill: (mark: Mark) => (mark.point.is_on ? look.ground : colourOf(mark)),
        symbol: ({ method }: Mark) => (method ? methodMark(method)[1] : "circle"),
      }),
      partialMarks(marks),
      look.onChoose && Plot.tip(marks, Plot.pointer({ ...place, title: "words", fill: look.ground })),
    ],
  });
  svg.addEventListener("click", (event) => {
    const reach = 24;
    const [{ clientX, clientY }, box] = [event as MouseEvent, svg.getBoundingClientRect()];
    const distance = ({ x, mean }: Mark) =>
      Math.hypot(box.left + svg.scale("x")?.apply(x) - clientX, box.top + svg.scale("y")?.apply(mean) - clientY);
    const [nearest] = marks.filter((mark) => distance(mark) < reach).toSorted((a, b) => distance(a) - distance(b));
    if (nearest) look.onChoose?.(nearest.point);
  });
  // To a screen reader this is one picture; the CSV has its numbers.
  svg.setAttribute("role", "img");
  for (const group of svg.querySelectorAll("g[aria-label]")) group.setAttribute("aria-hidden", "true");
  return svg;
}
