import { clockTime, count, kWh, methodNames, methodTitle, percent, significant, watts } from "../format";
import type { Caption } from "../files/film";
import { methods, type Frame, type Ledger, type Method } from "../solver/protocol";

const named: Record<Method, string> = { paper: "the paper’s method", predictive: "predictive", optimal: "the optimum" };

export function momentSentence(frame: Frame, method: Method): string {
  const plan = frame.plans[method];
  if (frame.impossible || !plan) return `Impossible: even every AP cannot serve these ${count(frame.users.length, "user")}.`;
  return `${count(plan.serving.length, "AP")} for ${count(frame.users.length, "user")}: ${watts(plan.power_w)} with waking.`;
}

export function saving(ledger: Ledger, kwh: number): string {
  return ledger.always_on_kwh > 0 ? percent(1 - kwh / ledger.always_on_kwh) : "–";
}

/** Who wins the whole day, and by how much. */
export function winner(ledger: Ledger, intervalS: number, crossingS: number | undefined): string {
  const energy = (method: Method) => ledger.methods[method]?.kwh ?? 0;
  const [first = "paper", second = "paper"] = methods.toSorted((a, b) => energy(a) - energy(b));
  const lead = energy(second) > 0 ? 1 - energy(first) / energy(second) : 0;
  const outcome =
    lead < 5e-4 ? `${named[first]} and ${named[second]} tie` : `${named[first]} wins, ${percent(lead)} under ${named[second]}`;
  const crossing = crossingS ? `; the optimum and the paper’s method swap places near ${significant(crossingS, 2)} s` : "";
  return `At a decision every ${intervalS} s, ${outcome}${crossing}.`;
}

/** What must not be averaged away. */
export function caveats({ impossible, unproven, decisions }: Ledger): string {
  return [
    impossible > 0 && `${impossible} of ${decisions} moments are impossible: every AP is on, and a target is missed.`,
    unproven > 0 && `The floor is not proven at ${count(unproven, "moment")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function captionOf(frame: Frame, method: Method, hour: number): Caption {
  const { ledger } = frame;
  return {
    title: `${clockTime(hour)}  ${methodTitle(method)}`,
    figures: [
      ...methods.map((other): [string, string] => [methodNames[other].name, kWh(ledger.methods[other]?.kwh ?? 0)]),
      [ledger.floor_proven ? "Floor" : "Floor (not proven)", kWh(ledger.floor_kwh)],
      ["Always on", kWh(ledger.always_on_kwh)],
      ["Wake-ups", String(ledger.methods[method]?.wakes)],
      ["Impossible moments", String(ledger.impossible)],
    ],
    sentence: momentSentence(frame, method),
  };
}
