// Each exhibit's sentence, worked out from its answer, so that it stays true wherever the control stands.

import { totalOf, type Bar } from "../charts/bars";
import type { TradeOff } from "../charts/curve";
import type { Bill } from "../day/ledger";
import { count, percent, watts } from "../format";
import type { Loudness, Result } from "../solver/protocol";
import { ratesOf } from "../state/step";

const wholePercent = (share: number) => (share < 0.0095 ? percent(share) : `${Math.round(100 * share)}%`);
/** Two powers this near are told as the same. */
const tie = 5e-4;

/** How a plan that serves everyone stands to the paper's method. Nobody is asked to beat that unless a plan is known that does. */
export function scoreSentence(yours: Result, paper: Result | undefined, best: Result | undefined): string | undefined {
  if (yours.status !== "ok") return undefined;
  const served = `Everyone is served, with ${yours.serving.length} awake.`;
  if (paper?.status !== "ok") return served;
  const ratio = yours.total_power_w / paper.total_power_w;
  const mark = `the method’s ${watts(paper.total_power_w)}`;
  const canBeBeaten = best && best.total_power_w < (1 - tie) * paper.total_power_w;
  if (ratio >= 1 + tie) return `${served} Can you ${canBeBeaten ? "beat" : "match"} ${mark}?`;
  return `${served} You ${ratio > 1 - tie ? "match" : "beat"} ${mark}.`;
}

export const markToBeat = (paper: Result | undefined) =>
  paper?.status === "ok" ? ` The paper’s method serves everyone for ${watts(paper.total_power_w)}.` : "";

/** To two decimals, but never rounded up to a target that it misses. */
export function shownSE(se: number, target: number): string {
  return (se < target && Number(se.toFixed(2)) >= target ? se - 0.005 : se).toFixed(2);
}

export function louderSentence({ moment, could_pass }: Loudness, awake: number, aps: number): string {
  if (awake === 0) return "Every access point is asleep. Tap one.";
  if (ratesOf(moment).every((rate) => rate === 100))
    return awake > 1
      ? `From ${awake} access points the signal adds up, and everyone passes the target.`
      : "Everyone passes the target.";
  if (could_pass) return "Here noise is what holds users back, so more power will reach the target.";
  return `Signal and interference grow together, so more power never reaches the target.${awake < aps ? " Tap another access point." : ""}`;
}

export interface Side {
  name: string;
  result: Result;
}

const isServed = ({ result }: Side) => result.status === "ok" || result.status === "time_limit";

export function sideCaption(side: Side): string {
  const { serving, total_power_w } = side.result;
  return isServed(side) ? `${serving.length} awake, ${watts(total_power_w)}` : "no plan";
}

export function pairSentence(first: Side, second: Side): string {
  if (!isServed(first) && !isServed(second)) return "Neither meets this target.";
  const [low, high] = [first, second].toSorted((a, b) => a.result.total_power_w - b.result.total_power_w) as [Side, Side];
  if (!isServed(first) || !isServed(second)) return `Only “${(isServed(first) ? first : second).name}” meets this target.`;
  const more = high.result.total_power_w / low.result.total_power_w - 1;
  if (!(more >= 0.005)) return "Here the two draw the same power, to within 1%.";
  const extra = high.result.serving.length - low.result.serving.length;
  return `“${high.name}” draws ${wholePercent(more)} more power${extra > 0 ? `, with ${extra} more awake` : ""}.`;
}

export function curveSentence({ points, least, isWallProven }: TradeOff): string {
  const verdict = `${count(least.aps, "AP")} draw${least.aps === 1 ? "s" : ""} least${least.least_proven ? "" : " of the plans found"}.`;
  const next = points.find(({ aps }) => aps === least.aps + 1);
  if (!next)
    return least === points[0] && least.aps > 1 && isWallProven ? `${verdict} With fewer, no plan meets the targets.` : verdict;
  const savedW = least.amplifier_w - next.amplifier_w;
  const addedW = next.total_power_w - least.total_power_w + savedW;
  // Enough digits to tell the two apart.
  const digits = [2, 3, 4].find((n) => watts(addedW, n) !== watts(savedW, n)) ?? 4;
  return `${verdict} One more would add ${watts(addedW, digits)}, and save the amplifiers ${savedW > 0 ? watts(savedW, digits) : "nothing"}.`;
}

export interface Basis {
  /** The networks done, those of them that can be served, and all that are asked for. */
  done: number;
  served: number;
  asked: number;
  /** Those on which the optimum is unproven. Its mean leaves them out, as the command’s does. */
  unproven?: number;
  noun: string;
}

export function rivalsSentence(bars: Bar[], { done, served, asked, unproven, noun }: Basis): string {
  if (served === 0)
    return done < asked ? "Computing…" : `No plan meets this target${asked > 1 ? ` on any of ${asked} ${noun}s` : ""}.`;
  const [first, second] = bars.filter((bar) => totalOf(bar) > 0).toSorted((a, b) => totalOf(a) - totalOf(b));
  if (!first || !second) return "Too few methods can run here to compare them.";
  const lead = 1 - totalOf(first) / totalOf(second);
  const verdict = lead < tie ? `${first.name} and ${second.name} tie.` : `${first.name} uses least, by ${wholePercent(lead)}.`;
  const some = served < done ? `the ${served} ${noun}s of ${done} that can be served` : count(done, noun);
  const basis = asked === 1 ? `This is one ${noun}.` : `Means of ${some}${done < asked ? " so far" : ""}.`;
  const isBeaten = first.method !== "optimal" && bars.some((bar) => bar.method === "optimal" && totalOf(bar) > 0);
  const caveat = unproven && ` The optimum leaves out ${count(unproven, `hard ${noun}`)}.`;
  const why = caveat || (isBeaten ? " The optimum has to wake every AP." : "");
  return `${verdict}${why} ${basis} The price of waking is assumed.`;
}

export function daySentence(name: string, bill: Bill, impossibleShare: number): string {
  if (!bill.checked) return "Not even every AP can meet this target, at any time of day.";
  const outage =
    bill.outageShare > 0 ? `a user misses its target ${percent(bill.outageShare)} of the time` : "no user ever misses its target";
  const impossible = impossibleShare > 0 ? ` That leaves out ${percent(impossibleShare)} of the day, when no plan exists.` : "";
  return `With ${name}, ${outage}${bill.outageShare > 0 ? " (the ticks)" : ""}.${impossible}`;
}
