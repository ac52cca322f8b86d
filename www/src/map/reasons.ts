// What a selected node's card explains: a user's signal and interference, or what an AP is for.

import { sharersOf, userTerms } from "../facts";
import { h } from "../dom";
import { decibels, listed, missTargets, nodeName, watts } from "../format";
import type { Change, Reception, Result, Scene } from "../solver/protocol";

/** Bars on one linear scale, since those that disturb add up. */
export function signalBars(scene: Scene, reception: Reception, user: number): HTMLElement[] {
  const terms = userTerms(scene, reception, user);
  const longest = Math.max(...terms.map(({ overNoise }) => overNoise));
  if (!reception.signal[user]) return [];
  const disturber = reception.strongest_interferer[user] ?? -1;
  const sharers = sharersOf(scene, user);
  const sharing = sharers.length > 0 ? ` Small rings mark who shares this pilot: ${listed(sharers, "user")}.` : "";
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
