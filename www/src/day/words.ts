import type { Caption } from "../files/caption";
import { clockTime, count, missTargets, kWh, methodName, methodTitle, percent, watts } from "../format";
import type { Frame, Method } from "../solver/protocol";
import { marksAt, type Bill, type Marks } from "./ledger";
import type { DayRun } from "./run";

export function momentSentence(frame: Frame, method: Method): string {
  const [plan, users] = [frame.plans[method], count((frame.users?.length ?? 0) / 2, "user")];
  if (frame.impossible || !plan) return `Impossible: even every AP cannot serve these ${users}.`;
  const later = plan.short_users ? ` Then ${missTargets(plan.short_users)}.` : "";
  return `${count(plan.serving.length, "AP")} for ${users}: ${watts(plan.power_w + plan.waking_w)} with waking.${later}`;
}

export function saving({ alwaysOnKWh }: Marks, kwh: number): string {
  return alwaysOnKWh > 0 ? percent(1 - kwh / alwaysOnKWh) : "–";
}

export const outage = ({ outageShare }: Bill) => `${(100 * outageShare).toFixed(1)}%`;

/** Who uses least over the whole day, and what service it gives for that. */
export function winner(day: DayRun, methods: Method[]): string {
  const [first, second] = methods
    .flatMap((method) =>
      day
        .bills(method)
        .slice(-1)
        .map((bill) => ({ name: methodName(method), bill })),
    )
    .toSorted((a, b) => a.bill.kwh - b.bill.kwh);
  if (!first || !second) return "";
  const lead = second.bill.kwh > 0 ? 1 - first.bill.kwh / second.bill.kwh : 0;
  const outcome =
    lead < 5e-4 ? `${first.name} and ${second.name} tie` : `${first.name} uses ${percent(lead)} less than ${second.name}`;
  return `At a decision every ${day.scene.scenario.interval_s} s, ${outcome}, and is short ${outage(first.bill)} of the time against ${outage(second.bill)}.`;
}

/** What must not be averaged away. */
export function caveats(day: DayRun, methods: Method[]): string {
  const { afresh = [], notes = [] } = day.setting.value ?? {};
  const impossible = day.frames.filter((frame) => frame.impossible).length;
  const unproven = day.frames.filter(({ lower_bound }) => lower_bound?.unproven).length;
  return [
    impossible > 0 && `${impossible} of ${day.frames.length} moments are impossible: every AP is on, and a target is missed.`,
    unproven > 0 && `The lower bound is not proven at ${count(unproven, "moment")}.`,
    methods.some((method) => afresh.includes(method)) &&
      "With no warm start, only Predictive goes on from the APs that are awake.",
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
