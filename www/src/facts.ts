// A result's figures in words, for every place that shows them.

import { asRate, decibels, nodeName, percent, rateBelow, significant, targetOf, watts } from "./format";
import type { Kind, Reception, Scene, Step } from "./solver/protocol";
import { afterStep, measuredAt, ratesAt, servingAt } from "./state/step";
import type { Shown } from "./state/workspace";

export type Fact = [name: string, value: string];

const [none, waiting] = ["–", "…"];

/** The step's own figure if it has one, so that the label and the sentence agree. */
function rateAt(step: Step | undefined, user: number, percentage: number, target: number): string {
  const own = step && "achieved_se" in step ? step.achieved_se[user] : undefined;
  return percentage === 100 ? significant(target) : rateBelow(own ?? (target * percentage) / 100);
}

export function rateOfTarget(step: Step | undefined, user: number, percentage: number, target: number): string {
  return `${asRate(rateAt(step, user, percentage, target))} of ${asRate(significant(target))}`;
}

/** What the map shows of each node once a step is done, in words. */
export function statesAt({ study: { scene }, answer }: Shown, kind: Kind, index: number): string[] {
  const step = answer?.result.steps[index];
  if (kind === "users")
    return ratesAt(answer, index).map((rate, user) => `${rateOfTarget(step, user, rate, targetOf(scene, user))} bit/s/Hz.`);
  const serving = new Set(servingAt(answer, index));
  return scene.aps.map((_, ap) => (serving.has(ap) ? "Serving." : "Not serving."));
}

/** The figures once a step is done. Until a plan stands, they are those of the APs that are awake. */
export function summaryFacts({ study, answer }: Shown, index: number) {
  const tally = afterStep(answer, index)?.tally;
  const isImpossible = answer?.result.steps[index]?.kind === "infeasible";
  const drawn = isImpossible ? undefined : tally;
  const isSearching = drawn?.serving === 0 && drawn.measured > 0;
  const isAstray = answer?.result.method === "manual" && answer.result.status === "short";
  const [allOnW, rates] = [study.allOnW.value, ratesAt(answer, index)];
  const outOf = (aps: number | undefined) => (aps === undefined ? none : `${aps} of ${study.scene.aps.length}`);
  return {
    measured: outOf(tally?.measured),
    servingTitle: drawn?.serving === 0 && !isAstray ? "APs awake" : "APs serving",
    serving: outOf(isSearching ? drawn.measured : drawn?.serving),
    served: rates.length > 0 ? `${rates.filter((rate) => rate === 100).length} of ${rates.length}` : none,
    total: drawn ? watts(drawn.total_w, 4) : isImpossible ? "Impossible" : none,
    fixed: drawn ? watts(drawn.fixed_w) : none,
    sleeping: drawn ? watts(drawn.sleeping_w) : none,
    fronthaul: drawn ? watts(drawn.fronthaul_w) : none,
    central: drawn ? watts(drawn.central_w) : none,
    asleep: watts(study.scene.asleep_w),
    amplifier: drawn ? watts(drawn.amplifier_w) : none,
    saving: drawn && allOnW && !isAstray ? percent(1 - drawn.total_w / allOnW) : none,
    allOn: allOnW ? watts(allOnW) : waiting,
    efficiency: !drawn || isAstray ? none : drawn.serving ? `${significant(drawn.efficiency)} Mbit/J` : "no plan yet",
  };
}

/** One step of the answer on show, with its figures once they have come. */
export interface AtStep {
  shown: Shown;
  index: number;
  reception: Reception | undefined;
}

/** The other users of a user's pilot. */
export function sharersOf({ pilots = [] }: Scene, user: number): number[] {
  return pilots.flatMap((pilot, other) => (other !== user && pilot === pilots[user] ? [other] : []));
}

export const sharesPilots = ({ pilots = [], scenario }: Scene) =>
  new Set(pilots).size < pilots.length || Boolean(scenario.statistics?.c);

/** The terms of a user's SINR: its signal, and those that it is divided by. */
export function userTerms(scene: Scene, reception: Reception | undefined, user: number): { name: string; overNoise: number }[] {
  const coherent = reception?.pilot_interference[user] ?? 0;
  return [
    { name: "Signal", overNoise: reception?.signal[user] ?? 0 },
    ...(sharesPilots(scene) ? [{ name: "From its shared pilot", overNoise: coherent }] : []),
    { name: "Other users’ signals", overNoise: Math.max(0, (reception?.interference[user] ?? 0) - coherent) },
    { name: "Own fluctuation", overNoise: reception?.self_interference[user] ?? 0 },
    { name: "Noise", overNoise: 1 },
  ];
}

/** The same for the Table view. */
export function interferenceFacts({ shown: { study, answer }, index, reception }: AtStep, user: number): Fact[] {
  if (!answer) return [];
  const disturber = reception?.strongest_interferer[user] ?? -1;
  const known = (text: string) => (afterStep(answer, index)?.moment.rates ? (reception ? text : waiting) : none);
  return [
    ...userTerms(study.scene, reception, user)
      .slice(0, -1)
      .map(({ name, overNoise }): Fact => [`${name}, over the noise`, known(decibels(overNoise))]),
    ["Disturbed most by", known(disturber < 0 ? none : nodeName(study.scene, "users", disturber))],
  ];
}

/** A user's slack, at a step that has one. */
export function slackFacts({ shown, index }: AtStep, user: number): Fact[] {
  const step = shown.answer?.result.steps[index];
  const slack = step && "slacks" in step ? step.slacks[user] : undefined;
  return slack ? [["Slack (P3)", significant(slack, 2)]] : [];
}

export function nodeFacts({ shown: { study, answer }, index, reception }: AtStep, kind: Kind, node: number): Fact[] {
  const { scene } = study;
  const place = scene[kind][node];
  if (!place) return [];
  const where: Fact = ["Place", scene.placeless ? "unknown" : `${significant(place.x)}, ${significant(place.y)} m`];
  if (!answer) return [where];
  const power = (all: number[] | undefined, digits?: number) => (all ? watts(all[node] ?? 0, digits) : waiting);
  if (kind === "aps") {
    const state = servingAt(answer, index).includes(node)
      ? "serving"
      : measuredAt(answer, index).includes(node)
        ? "measured, not serving"
        : "asleep";
    return [where, ["State", state], ["Transmits", power(reception?.transmit_w)], ["Draws", power(reception?.draw_w, 4)]];
  }
  const [target, percentage] = [targetOf(scene, node), ratesAt(answer, index)[node]];
  return [
    where,
    ...(scene.pilots ? [["Pilot", String(scene.pilots[node])] satisfies Fact] : []),
    ["Target", `${significant(target)} bit/s/Hz`],
    ["Gets", percentage === undefined ? none : `${rateAt(answer.result.steps[index], node, percentage, target)} bit/s/Hz`],
    ["Power for it", percentage === undefined ? none : power(reception?.user_power_w)],
  ];
}

/** Says which step some figures are of, and under which powers. */
export function stepNote({ shown: { answer }, index, reception }: AtStep): string {
  const steps = answer?.result.steps.length ?? 0;
  const when = index < steps - 1 ? `At step ${index + 1} of ${steps}.` : "";
  const how = reception?.is_short ? "A target is missed, so users are shown at the powers that bring them all nearest (P3)." : "";
  return `${when} ${how}`.trim();
}
