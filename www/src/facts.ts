// A result's figures in words, for every place that shows them.

import { asRate, decibels, nodeName, percent, rateBelow, significant, sum, targetOf, watts } from "./format";
import type { Answer, Kind, Result, Step } from "./solver/protocol";
import type { Shown } from "./state/workspace";

export type Fact = [name: string, value: string];

const none = "–";

/** Each user's rate once a step is done, in percent of its target; none if that is unknown. */
export function ratesAt(answer: Answer | undefined, index: number): number[] {
  return Array.from(atob(answer?.rates[index] ?? ""), (percentage) => percentage.charCodeAt(0));
}

/** The step's own figure if it has one, so that the label and the sentence agree. */
export function rateOfTarget(step: Step | undefined, user: number, percentage: number, target: number): string {
  const own = step && "achieved_se" in step ? step.achieved_se[user] : undefined;
  const rate = percentage === 100 ? significant(target) : rateBelow(own ?? (target * percentage) / 100);
  return `${asRate(rate)} of ${asRate(significant(target))}`;
}

/** The APs that serve once a step is done. */
export function servingAt(answer: Answer | undefined, index: number): number[] {
  const step = answer?.result.steps.findLast((_, i) => i <= index && answer.lights[i]);
  return step && "aps" in step ? (step.aps ?? []) : [];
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
  const tally = answer?.tallies[index];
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
    amplifier: drawn ? watts(drawn.amplifier_w) : none,
    saving: drawn && allOnW && !isAstray ? percent(1 - drawn.total_w / allOnW) : none,
    allOn: drawn && allOnW ? watts(allOnW) : none,
    efficiency: !drawn || isAstray ? none : drawn.serving ? `${significant(drawn.efficiency)} Mbit/J` : "no plan yet",
  };
}

/** The terms of a user's SINR: its signal, and the three that it is divided by. */
export function userTerms(result: Result, user: number): { name: string; overNoise: number }[] {
  return [
    { name: "Signal", overNoise: result.signal[user] ?? 0 },
    { name: "Other users’ beams", overNoise: result.interference[user] ?? 0 },
    { name: "Own fluctuation", overNoise: result.self_interference[user] ?? 0 },
    { name: "Noise", overNoise: 1 },
  ];
}

/** The same for the Table view. */
export function interferenceFacts({ study, answer }: Shown, user: number): Fact[] {
  if (!answer) return [];
  const disturber = answer.result.strongest_interferer[user] ?? -1;
  return [
    ...userTerms(answer.result, user)
      .slice(0, -1)
      .map(({ name, overNoise }): Fact => [`${name}, over the noise`, decibels(overNoise)]),
    ["Disturbed most by", disturber < 0 ? none : nodeName(study.scene, "users", disturber)],
  ];
}

/** A user's rate and slack at a step that has them. */
export function slackFacts({ answer }: Shown, user: number, index: number): Fact[] {
  const step = answer?.result.steps[index];
  const slack = step && "slacks" in step ? step.slacks[user] : undefined;
  if (!slack || !step || !("achieved_se" in step)) return [];
  return [
    ["At this step", `${rateBelow(step.achieved_se[user] ?? 0)} bit/s/Hz`],
    ["Slack (P3)", significant(slack, 2)],
  ];
}

export function nodeFacts({ study: { scene }, answer }: Shown, kind: Kind, index: number): Fact[] {
  const place = scene[kind][index];
  const result = answer?.result;
  if (!place) return [];
  const where: Fact = ["Place", scene.placeless ? "unknown" : `${significant(place.x)}, ${significant(place.y)} m`];
  if (!result) return [where];
  if (kind === "aps") {
    const serves = result.serving.includes(index);
    const transmitW = sum(result.rho_w[index] ?? []);
    return [
      where,
      ["Ends up", serves ? "serving" : result.measured.includes(index) ? "measured, not serving" : "asleep, never woken"],
      ["Transmits", watts(transmitW)],
      [
        "Draws",
        watts(
          serves ? scene.scenario.p_bb_w + scene.scenario.delta * transmitW : scene.scenario.sleep_share * scene.scenario.p_bb_w,
          4,
        ),
      ],
    ];
  }
  const unserved = result.short_users?.includes(index) && !result.achieved_se[index] ? "misses its target" : none;
  return [
    where,
    ["Target", `${significant(targetOf(scene, index))} bit/s/Hz`],
    [
      "Gets",
      result.status === "infeasible" || unserved !== none ? unserved : `${significant(result.achieved_se[index] ?? 0)} bit/s/Hz`,
    ],
    ["Power for it", watts(sum(result.rho_w.map((row) => row[index] ?? 0)))],
  ];
}
