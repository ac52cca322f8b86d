// Running sums of the watts that the workers send. A test holds them to the command's ledger.

import { sum } from "../format";
import type { FixedDay, Frame, Method } from "../solver/protocol";

export interface Bill {
  kwh: number;
  servingKWh: number;
  wakingKWh: number;
  wakes: number;
  /** The outage is a share of the decisions checked, and means nothing if none was. */
  outageShare: number;
  checked: number;
}

export interface Marks {
  lowerBoundKWh: number;
  alwaysOnKWh: number;
  unproven: number;
}

const kWhPerWatt = (decisions: number) => 24 / decisions / 1000;

/** One method's bill up to and with each decision. */
export class Account {
  readonly bills: Bill[] = [];
  #checked = 0;
  #outages = 0;

  constructor(
    readonly method: Method,
    private readonly decisions: number,
  ) {}

  /** Returns false if the frame does not have the method yet. */
  enter(frame: Frame | undefined): boolean {
    const [plan, last] = [frame?.plans[this.method], this.bills.at(-1)];
    if (!frame || !plan) return false;
    if (!frame.impossible_later) [this.#checked, this.#outages] = [this.#checked + 1, this.#outages + (plan.outage ? 1 : 0)];
    const servingKWh = (last?.servingKWh ?? 0) + plan.power_w * kWhPerWatt(this.decisions);
    const wakingKWh = (last?.wakingKWh ?? 0) + plan.waking_w * kWhPerWatt(this.decisions);
    const wakes = (last?.wakes ?? 0) + plan.woken.length;
    this.bills.push({
      kwh: servingKWh + wakingKWh,
      servingKWh,
      wakingKWh,
      wakes,
      outageShare: this.#outages / (this.#checked || 1),
      checked: this.#checked,
    });
    return true;
  }
}

/** A lower bound that is not proven is the best plan that any method found. */
export function lowerBoundW({ lower_bound, plans }: Frame): number | undefined {
  if (!lower_bound?.unproven) return lower_bound?.power_w;
  return Math.min(lower_bound.power_w, ...Object.values(plans).map((plan) => plan?.power_w ?? Infinity));
}

/** The lower bound and always on, up to and with a decision; undefined until they are known. */
export function marksAt(frames: Frame[], decision: number): Marks | undefined {
  const marks = { lowerBoundKWh: 0, alwaysOnKWh: 0, unproven: 0 };
  for (const frame of frames.slice(0, decision + 1)) {
    if (!frame.lower_bound) return undefined;
    marks.lowerBoundKWh += (lowerBoundW(frame) ?? 0) * kWhPerWatt(frames.length);
    marks.alwaysOnKWh += frame.lower_bound.always_on_w * kWhPerWatt(frames.length);
    marks.unproven += frame.lower_bound.unproven ? 1 : 0;
  }
  return marks;
}

/** The fixed set's energy up to and with a decision. */
export function fixedKWhAt({ powers_w }: FixedDay, decision: number): number {
  return sum(powers_w.slice(0, decision + 1)) * kWhPerWatt(powers_w.length);
}
