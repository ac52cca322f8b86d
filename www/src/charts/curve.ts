// The total power against the number of APs that serve, as stacked bars.

import { svg } from "../dom";
import { count, methodMark, significant, watts } from "../format";
import type { Size } from "../part";
import type { Choice, PricedPoint } from "../solver/protocol";
import { Axes, round, text, ticks } from "./axes";

/** The parts of the bill, from the bottom of a bar up. */
export const parts = [
  { name: "central", key: "central_w", title: "Central unit" },
  { name: "sleeping", key: "sleeping_w", title: "Asleep" },
  { name: "fixed", key: "fixed_w", title: "Staying awake" },
  { name: "fronthaul", key: "fronthaul_w", title: "Fronthaul" },
  { name: "amplifier", key: "amplifier_w", title: "Amplifiers" },
] as const;

export interface TradeOff {
  /** Those that are drawn: never none, and by ascending count. */
  points: PricedPoint[];
  least: PricedPoint;
  isWallProven: boolean;
  /** The plan on show. */
  plan?: { method: Choice; title: string; aps: number; totalW: number };
}

/** Keeps the counts from the wall to a little past whatever is of interest, since all of them would flatten the dip. */
export function tradeOffOf(all: PricedPoint[], isWallProven: boolean, plan: TradeOff["plan"]): TradeOff | undefined {
  const [fewest] = all;
  if (!fewest) return undefined;
  const least = all.find((point) => point.least) ?? fewest;
  const most = Math.max(fewest.aps + 7, least.aps + 3, (plan?.aps ?? 0) + 1);
  return { points: all.filter(({ aps }) => aps <= most), least, isWallProven, plan };
}

export class CurveChart {
  readonly #axes: Axes;
  readonly #slot: number;

  constructor(
    readonly tradeOff: TradeOff,
    size: Size,
  ) {
    const { points, plan } = tradeOff;
    const [wall, last] = [points[0]?.aps ?? 1, Math.max(points.at(-1)?.aps ?? 1, plan?.aps ?? 0)];
    const topW = 1.04 * Math.max(...points.map((point) => point.total_power_w), plan?.totalW ?? 0) || 1;
    const first = Math.max(1, Math.min(wall - Math.max(2, Math.round((last - wall) / 5)), plan?.aps ?? wall));
    const left = 0.7 + 0.6 * significant(topW, 2).length;
    this.#axes = new Axes(size, [1.5, 0, 1.4, left], [first - 0.5, last + 0.5], [0, topW]);
    this.#slot = this.#axes.x(1) - this.#axes.x(0);
  }

  /** The point nearest to a distance from the chart's left edge. */
  pointAt(x: number): PricedPoint {
    return this.tradeOff.points.reduce((a, b) => (Math.abs(this.#axes.x(b.aps) - x) < Math.abs(this.#axes.x(a.aps) - x) ? b : a));
  }

  draw(pointed?: number): SVGElement[] {
    const { points } = this.tradeOff;
    return [...this.#scales(), ...this.#wall(), ...points.map((point) => this.#bar(point, pointed)), ...this.#marks(pointed)];
  }

  #scales(): SVGElement[] {
    const axes = this.#axes;
    const counts = ticks(axes.across, (axes.right - axes.left) / (1.5 * axes.em), 1);
    return [
      text([0, 0.9 * axes.em], "start", "W"),
      ...axes.leftAxis((powerW) => significant(powerW)),
      ...axes.bottomAxis(String, counts),
    ];
  }

  #wall(): SVGElement[] {
    const [{ left, top, bottom, em }, { points, isWallProven }] = [this.#axes, this.tradeOff];
    const edge = this.#axes.x(points[0]?.aps ?? 1) - this.#slot / 2;
    if (edge - left < 1) return [];
    const [x, y] = [(left + edge) / 2, (top + bottom) / 2];
    const words = { x, y: y + 0.35 * em, "text-anchor": "middle", transform: `rotate(-90 ${x} ${y})`, class: "wall-words" };
    return [
      svg("rect", { class: "wall", x: left, y: top, width: edge - left, height: bottom - top }),
      svg("path", { class: "wall-edge", d: `M${edge} ${top}V${bottom}`, "stroke-dasharray": isWallProven ? "none" : "3 3" }),
      svg("text", words, isWallProven ? "no plan" : "none found"),
    ];
  }

  #bar(point: PricedPoint, pointed?: number): SVGElement {
    const [width, x] = [round(0.76 * this.#slot), round(this.#axes.x(point.aps) - 0.38 * this.#slot)];
    const bar = svg("g", { "data-aps": point.aps, class: point.proven ? "bar" : "bar unproven" });
    let belowW = 0;
    for (const { name, key } of parts.filter((part) => point[part.key] > 0)) {
      const [base, y] = [this.#axes.y(belowW), this.#axes.y((belowW += point[key]))];
      bar.append(svg("rect", { "data-part": name, x, width, y: round(y), height: round(base - y) }));
    }
    const y = this.#axes.y(belowW);
    if (point.aps === pointed) bar.append(svg("rect", { class: "pointed", x, width, y, height: this.#axes.bottom - y }));
    return bar;
  }

  /** The least total is named at the top, clear of the plan's mark, which may stand on the same bar. */
  #marks(pointed?: number): SVGElement[] {
    const [{ least, plan }, { left, right, top, em }] = [this.tradeOff, this.#axes];
    const x = this.#axes.x(least.aps);
    const isLeft = x < (left + right) / 2;
    const words = { x: x + (isLeft ? -0.4 : 0.4) * em, y: 0.9 * em, "text-anchor": isLeft ? "start" : "end", class: "least" };
    const asked = this.tradeOff.points.find(({ aps }) => aps === pointed);
    const readout = asked && `On the map: ${count(asked.aps, "AP")}, ${watts(asked.total_power_w, 4)}`;
    const marks = [
      svg("path", { class: "least-line", d: `M${x} ${top - 0.3 * em}V${this.#axes.y(least.total_power_w)}` }),
      readout
        ? svg("text", { x: right, y: words.y, "text-anchor": "end", class: "readout" }, readout)
        : svg("text", words, `least${least.least_proven ? "" : " found"}: ${watts(least.total_power_w, 4)}`),
    ];
    if (!plan) return marks;
    const spot = { x: this.#axes.x(plan.aps), y: this.#axes.y(plan.totalW) + 0.38 * em, "text-anchor": "middle" };
    return [...marks, svg("text", { ...spot, class: "plan", "data-method": plan.method }, methodMark(plan.method)[0])];
  }
}

export const isProven = ({ points, isWallProven }: TradeOff) => isWallProven && points.every(({ proven }) => proven);
