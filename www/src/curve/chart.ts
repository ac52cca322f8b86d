// The total power against the number of APs that serve, as stacked bars.

import { svg } from "../dom";
import { count, methodMark, significant, watts } from "../format";
import type { Choice, PricedPoint } from "../solver/protocol";

/** The parts of the bill, from the bottom of a bar up. */
export const parts = [
  { name: "central", key: "central_w", title: "Central unit" },
  { name: "sleeping", key: "sleeping_w", title: "Asleep" },
  { name: "fixed", key: "fixed_w", title: "Fixed" },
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

export interface Size {
  width: number;
  height: number;
  /** The size of its letters. */
  em: number;
}

/** Keeps the counts from the wall to a little past whatever is of interest, since all of them would flatten the dip. */
export function tradeOffOf(all: PricedPoint[], isWallProven: boolean, plan: TradeOff["plan"]): TradeOff | undefined {
  const [fewest] = all;
  if (!fewest) return undefined;
  const least = all.find((point) => point.least) ?? fewest;
  const most = Math.max(fewest.aps + 7, least.aps + 3, (plan?.aps ?? 0) + 1);
  return { points: all.filter(({ aps }) => aps <= most), least, isWallProven, plan };
}

function roundStep(range: number, steps: number): number {
  const decade = 10 ** Math.floor(Math.log10(range / steps));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= range / steps) ?? 10);
}

export class CurveChart {
  readonly #first: number;
  readonly #slot: number;
  readonly #box;
  readonly #topW: number;

  constructor(
    readonly tradeOff: TradeOff,
    private readonly size: Size,
  ) {
    const [{ points, plan }, { width, height, em }] = [tradeOff, size];
    const [wall, last] = [points[0]?.aps ?? 1, Math.max(points.at(-1)?.aps ?? 1, plan?.aps ?? 0)];
    this.#topW = 1.04 * Math.max(...points.map((point) => point.total_power_w), plan?.totalW ?? 0) || 1;
    this.#box = {
      left: (0.7 + 0.55 * significant(this.#topW, 2).length) * em,
      right: width,
      top: 1.3 * em,
      bottom: height - 1.3 * em,
    };
    this.#first = Math.max(1, Math.min(wall - Math.max(2, Math.round((last - wall) / 5)), plan?.aps ?? wall));
    this.#slot = (this.#box.right - this.#box.left) / (last - this.#first + 1);
  }

  /** The point nearest to a distance from the chart's left edge. */
  pointAt(x: number): PricedPoint {
    return this.tradeOff.points.reduce((a, b) => (Math.abs(this.#x(b.aps) - x) < Math.abs(this.#x(a.aps) - x) ? b : a));
  }

  draw(pointed?: number): SVGElement[] {
    const { points } = this.tradeOff;
    return [...this.#axes(), ...this.#wall(), ...points.map((point) => this.#bar(point, pointed)), ...this.#marks(pointed)];
  }

  #x(aps: number): number {
    return this.#box.left + (aps - this.#first + 0.5) * this.#slot;
  }

  #y(powerW: number): number {
    return this.#box.bottom - ((this.#box.bottom - this.#box.top) * powerW) / this.#topW;
  }

  #axes(): SVGElement[] {
    const [{ left, right, top, bottom }, { em }] = [this.#box, this.size];
    const drawn = [svg("text", { x: 0, y: 0.8 * em }, "W")];
    const stepW = roundStep(this.#topW, Math.max(2, (bottom - top) / (2.2 * em)));
    for (let i = 0; i * stepW <= this.#topW; i++) {
      const y = this.#y(i * stepW);
      drawn.push(svg("path", { class: "rule", d: `M${left} ${y}H${right}` }));
      drawn.push(svg("text", { x: left - 0.3 * em, y: y + 0.35 * em, "text-anchor": "end" }, significant(i * stepW)));
    }
    const stride = Math.max(1, roundStep((1.5 * em) / this.#slot, 1));
    for (let aps = Math.ceil(this.#first / stride) * stride; this.#x(aps) < right; aps += stride)
      drawn.push(svg("text", { x: this.#x(aps), y: bottom + 1.1 * em, "text-anchor": "middle" }, String(aps)));
    return drawn;
  }

  #wall(): SVGElement[] {
    const [{ left, top, bottom }, { points, isWallProven }, { em }] = [this.#box, this.tradeOff, this.size];
    const edge = this.#x(points[0]?.aps ?? 1) - this.#slot / 2;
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
    const [width, x] = [0.76 * this.#slot, this.#x(point.aps) - 0.38 * this.#slot];
    const bar = svg("g", { "data-aps": point.aps, class: point.proven ? "bar" : "bar unproven" });
    let belowW = 0;
    for (const { name, key } of parts.filter((part) => point[part.key] > 0)) {
      const [base, y] = [this.#y(belowW), this.#y((belowW += point[key]))];
      bar.append(svg("rect", { "data-part": name, x, width, y, height: base - y }));
    }
    const y = this.#y(belowW);
    if (point.aps === pointed) bar.append(svg("rect", { class: "pointed", x, width, y, height: this.#box.bottom - y }));
    return bar;
  }

  /** The least total is named at the top, clear of the plan's mark, which may stand on the same bar. */
  #marks(pointed?: number): SVGElement[] {
    const [{ least, plan }, { left, right, top }, { em }] = [this.tradeOff, this.#box, this.size];
    const x = this.#x(least.aps);
    const isLeft = x < (left + right) / 2;
    const words = { x: x + (isLeft ? -0.4 : 0.4) * em, y: 0.8 * em, "text-anchor": isLeft ? "start" : "end", class: "least" };
    const asked = this.tradeOff.points.find(({ aps }) => aps === pointed);
    const readout = asked && `On the map: ${count(asked.aps, "AP")}, ${watts(asked.total_power_w, 4)}`;
    const marks = [
      svg("path", { class: "least-line", d: `M${x} ${top - 0.3 * em}V${this.#y(least.total_power_w)}` }),
      readout
        ? svg("text", { x: right, y: words.y, "text-anchor": "end", class: "readout" }, readout)
        : svg("text", words, `least${least.least_proven ? "" : " found"}: ${watts(least.total_power_w, 4)}`),
    ];
    if (!plan) return marks;
    const spot = { x: this.#x(plan.aps), y: this.#y(plan.totalW) + 0.38 * em, "text-anchor": "middle" };
    return [...marks, svg("text", { ...spot, class: "plan", "data-method": plan.method }, methodMark(plan.method)[0])];
  }
}

export const isProven = ({ points, isWallProven }: TradeOff) => isWallProven && points.every(({ proven }) => proven);
