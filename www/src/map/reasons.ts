// What a selected node's card explains: a user's signal and interference, or what an AP is for.

import { sharersOf, userTerms, type AtStep } from "../facts";
import { h } from "../dom";
import { count, dataRate, decibels, listed, missTargets, nodeName, targetOf, watts } from "../format";
import type { Change, Reception, Result, Scene } from "../solver/protocol";
import type { NodeId } from "../state/options";
import { ratesAt } from "../state/step";

/** Bars on one linear scale, since those that disturb add up. */
export function signalBars(scene: Scene, reception: Reception, user: number): HTMLElement[] {
  const terms = userTerms(scene, reception, user);
  const longest = Math.max(...terms.map(({ overNoise }) => overNoise));
  if (!reception.signal[user]) return [];
  const disturber = reception.strongest_interferer[user] ?? -1;
  const sharers = sharersOf(scene, user);
  const sharing = sharers.length > 0 ? ` It shares its pilot with ${listed(sharers, "user")}.` : "";
  return [
    h(
      "dl",
      { class: "terms" },
      ...terms.flatMap(({ name, overNoise }, i) => [
        h("dt", {}, name),
        h("dd", {}, h("i", { class: i ? "" : "wanted", style: `width: ${(4.5 * overNoise) / longest}em` }), decibels(overNoise)),
      ]),
    ),
    h(
      "p",
      { class: "hint" },
      `Over the noise.${disturber < 0 ? "" : ` ${nodeName(scene, "users", disturber)}, ringed, disturbs it most.`}${sharing}`,
    ),
  ];
}

export function whatIf(result: Result, ap: number, { unmet, more_w }: Change, isLastStep: boolean): HTMLElement[] {
  const difference = `the total would ${more_w < 0 ? "fall" : "rise"} by ${watts(Math.abs(more_w))}`;
  const wasMet = result.status !== "short" || result.method !== "manual";
  const outcome = unmet.length > 0 ? missTargets(unmet) : wasMet ? difference : "every user reaches its target";
  return [
    h("p", {}, `${result.serving.includes(ap) ? "Without it" : "With it serving too"}, ${outcome}.`),
    h(
      "p",
      { class: "hint" },
      `${isLastStep ? "This" : "That is in the final plan. It"} uses channels that the method may not have measured.`,
    ),
  ];
}

/** The same in one sentence, for someone who has just arrived. An AP's is about the final plan. */
export function briefReason({ shown: { study, answer }, index }: AtStep, node: NodeId, change: Change | undefined): string {
  if (!answer) return "";
  const [{ scene }, { result }] = [study, answer];
  if (node.kind === "users") {
    const [percent, target] = [ratesAt(answer, index)[node.index], dataRate(scene, targetOf(scene, node.index))];
    if (percent === undefined) return `It asks for ${target}.`;
    return percent === 100 ? `It gets the ${target} that it asks for.` : `It gets ${percent}% of the ${target} that it asks for.`;
  }
  if (result.status === "infeasible") return "Awake or asleep, it cannot make this target possible.";
  if (!change) return "…";
  const serves = result.serving.includes(node.index);
  const state = index < result.steps.length - 1 ? `It will ${serves ? "serve" : "sleep"}` : serves ? "Awake" : "Asleep";
  const [{ unmet, more_w }, users] = [change, `${count(change.unmet.length, "user")}, ringed, would miss the target`];
  if (result.status === "short")
    return `${state}. ${serves ? "Without" : "With"} it, ${unmet.length > 0 ? users : "everyone would be served"}.`;
  if (unmet.length > 0) return `${state}: ${serves ? "without" : "with"} it, ${users}.`;
  const difference = watts(Math.abs(more_w), 2);
  if (more_w < 0)
    return `${state}, though ${serves ? "its sleep" : "waking it"} would save ${difference}. This plan misses that.`;
  return serves
    ? `${state}: without it, the others would send harder and draw ${difference} more.`
    : `${state}: it is not needed, and would add ${difference}.`;
}
