import type { Caption } from "../files/film";
import { clockTime, count, missTargets, kWh, methodName, methodTitle, percent, watts } from "../format";
import type { Frame, Method } from "../solver/protocol";
import { fixedKWhAt, marksAt, type Bill } from "./ledger";
import type { DayRun } from "./run";

export function momentSentence(frame: Frame, method: Method): string {
  const [plan, users] = [frame.plans[method], count((frame.users?.length ?? 0) / 2, "user")];
  if (frame.impossible || !plan) return `Impossible: even every AP cannot serve these ${users}.`;
  const later = plan.short_users ? ` Then ${missTargets(plan.short_users)}.` : "";
  return `${count(plan.serving.length, "AP")} for ${users}: ${watts(plan.power_w + plan.waking_w)} with waking.${later}`;
}

export function saving(kwh: number, againstKWh: number | undefined): string {
  if (againstKWh === undefined) return "…";
  return againstKWh > 0 ? percent(1 - kwh / againstKWh) : "–";
}

/** The shares of all awake that a method's whole day and the fixed set save, as far as they are known. */
export function daySavings(day: DayRun, method: Method): { own?: number; fixed?: number } {
  const last = day.frames.length - 1;
  const [bill, fixed, allOnKWh] = [
    day.bills(method)[last],
    day.fixed.value,
    day.boundShare === 1 && marksAt(day.frames, last)?.alwaysOnKWh,
  ];
  if (!allOnKWh) return {};
  return { own: bill && 1 - bill.kwh / allOnKWh, fixed: fixed?.set ? 1 - fixedKWhAt(fixed, last) / allOnKWh : undefined };
}

/** Never rounds to all or nothing. */
export function lessOrMore(saved: number): string {
  const whole = Math.round(100 * Math.abs(saved));
  if (Math.abs(saved) < 1e-6) return "no saving";
  return `${whole === 0 || whole === 100 ? percent(Math.abs(saved)) : `${whole}%`} ${saved > 0 ? "less" : "more"}`;
}

export const outage = ({ outageShare, checked }: Bill) => (checked ? `${(100 * outageShare).toFixed(1)}%` : "–");

/** Who has used least up to a decision, as the table beside it has them, and with how much outage. */
export function winner(day: DayRun, methods: Method[], decision: number): string {
  const [first, second] = methods
    .flatMap((method) =>
      day
        .bills(method)
        .slice(decision, decision + 1)
        .map((bill) => ({
          name:
            method === "paper" ? "the paper’s method" : method === "optimal" ? "solving each moment exactly" : methodName(method),
          bill,
        })),
    )
    .toSorted((a, b) => a.bill.kwh - b.bill.kwh);
  if (!first || !second) return "";
  const lead = second.bill.kwh > 0 ? 1 - first.bill.kwh / second.bill.kwh : 0;
  const outcome =
    lead < 5e-4 ? `${first.name} and ${second.name} tie` : `${first.name} uses ${percent(lead)} less than ${second.name}`;
  const span = decision === day.frames.length - 1 ? "Over the day" : "So far";
  if (!first.bill.checked) return `${span}, ${outcome}, and not even every AP meets the targets.`;
  return `${span}, ${outcome}, with an outage of ${outage(first.bill)} against ${outage(second.bill)}.`;
}

/** What must not be averaged away. */
export function caveats(day: DayRun, methods: Method[]): string {
  const { afresh = [], notes = [] } = day.setting.value ?? {};
  const impossible = day.frames.filter((frame) => frame.impossible).length;
  const unproven = day.frames.filter(({ lower_bound }) => lower_bound?.unproven).length;
  const failed = day.frames.filter(({ plans }) => plans.yours?.status === "short").length;
  return [
    impossible > 0 && `${impossible} of ${day.frames.length} moments are impossible: every AP is on, and a target is missed.`,
    unproven > 0 && `The lower bound is not proven at ${count(unproven, "moment")}.`,
    methods.some((method) => afresh.includes(method)) &&
      "With no warm start, only Predictive goes on from the APs that are awake.",
    failed > 0 &&
      `Yours fails at ${count(failed, "moment")} of the day, and is billed there as serving from every AP. Code’s Output has any error.`,
    ...notes.map((note) => `Note: ${note}.`),
  ]
    .filter(Boolean)
    .join(" ");
}

export function captionOf(day: DayRun, decision: number, methods: Method[], method: Method, hour: number): Caption {
  const [frame, marks] = [day.frames[decision], marksAt(day.frames, decision)];
  if (!frame || !marks) throw new Error("the day is not whole");
  const bills = methods.flatMap((other): Caption["figures"] => {
    const bill = day.bills(other)[decision];
    return bill ? [[methodName(other), `${kWh(bill.kwh)}, ${outage(bill)} outage`]] : [];
  });
  return {
    title: `${clockTime(hour)}  ${methodTitle(method)}`,
    figures: [
      ...bills,
      [marks.unproven ? "Lower bound (not proven)" : "Lower bound", kWh(marks.lowerBoundKWh)],
      ["Always on", kWh(marks.alwaysOnKWh)],
      ["Impossible moments", String(day.frames.slice(0, decision + 1).filter(({ impossible }) => impossible).length)],
    ],
    sentence: momentSentence(frame, method),
  };
}
