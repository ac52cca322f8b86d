// The steps in a few plain words, for someone who has just arrived. sentences.ts has them with their numbers.

import { count, watts } from "./format";
import { sentence } from "./sentences";
import type { Caption } from "./solver/captions";
import { definitions, type Cause, type Choice, type Result, type Scene, type Step } from "./solver/protocol";
import type { IdleMove } from "./state/idle-move";

const points = (n: number) => count(n, "access point");
const miss = ({ short_users = [] }: Result) =>
  `${count(short_users.length, "user")} miss${short_users.length === 1 ? "es" : ""} the target`;

export function plainSentence(scene: Scene, result: Result, step: Step): string {
  switch (step.kind) {
    case "access":
      return "Each user wakes its nearest access point, which measures the signal.";
    case "wake":
      return "Not enough. The user who lacks most signal wakes another.";
    case "feasible":
      return `With ${step.aps.length} awake, everyone gets the target rate.`;
    case "sleep":
      return result.method === "paper"
        ? "The quietest is not needed, and goes back to sleep."
        : "One is not needed, and goes back to sleep.";
    case "keep":
      if (result.serving.length === 1) return "The last one awake must stay on.";
      return step.reason === "needed"
        ? "The quietest one left is needed, so the search ends."
        : "The quietest one left saves more than it costs, so the search ends.";
    case "predict":
      return `It guesses that the ${step.aps.length === 1 ? "one" : step.aps.length} in dashed rings would serve best.`;
    case "stop":
      return step.reason === "all" ? "All are measured." : "No sleeping one promises to repay its waking.";
    case "measure":
      if (step.reason === "all") return `All ${step.aps.length} wake, to measure the signal.`;
      if (step.reason === "hopeless") return "Even all together fall short, so the rest wake at once.";
      return `It wakes ${points(step.aps.length)}${step.reason === "random" ? " at random" : step.reason === "planned" ? " to check that guess" : ""}.`;
    case "infeasible":
      return `${result.choice_unproven ? "No plan was found" : "Impossible"}: even with all awake, ${miss(result)}.`;
    case "short":
      if (step.reason) break;
      return result.serving.length === 0
        ? "All are asleep, so nobody is served. Tap one to wake it."
        : `With ${result.serving.length} awake, ${miss(result)}.`;
    case "serve": {
      const [serving, asleep] = [result.serving.length, scene.aps.length - result.serving.length];
      const rest = asleep > 0 ? `, and ${asleep} sleep${asleep === 1 ? "s" : ""}` : "";
      return `${points(serving)} serve${serving === 1 ? "s" : ""} everyone${rest}.`;
    }
  }
  return sentence(scene, result, step);
}

/** Says why the map has hardly changed. Only a change of price needs the causes. */
export function whySame(
  { key, before }: IdleMove,
  scene: Scene,
  result: Result,
  causes: Cause[] | undefined,
): string | undefined {
  const same = result.serving.length === 1 ? "The same one serves" : `The same ${result.serving.length} serve`;
  if (key === "delta") return `${same}. Amplifiers draw ${watts(result.amplifier_power_w, 2)} of the total.`;
  if (key === "aps") {
    if (scene.aps.length < before.scene.aps.length) return `${same}: those that went were asleep.`;
    const hasWoken = result.measured.some((ap) => ap >= before.scene.aps.length);
    return `${same}: no new one ${hasWoken ? "stayed awake" : "had to wake"}.`;
  }
  const [sent, sentBefore] = [watts(result.transmit_power_w, 2), watts(before.result.transmit_power_w, 2)];
  if (key !== "p_bb_w") return `${same}, sending ${sent}${sent === sentBefore ? " as before" : ` in place of ${sentBefore}`}.`;
  if (!causes?.length) return undefined;
  if (causes.includes("spare")) return `${same}, though one could sleep.`;
  return `${same}: none ${causes.includes("amplifiers") ? "would save power by sleeping" : "can sleep, at any price"}.`;
}

const outlines: Partial<Record<Choice, Caption["outline"]>> = {
  paper: [
    ["Each user wakes its nearest access point.", "access"],
    ["While users fall short, the neediest wakes another.", "wake", "measure", "infeasible"],
    ["Find the least power that serves everyone.", "feasible"],
    ["Put the quietest to sleep, while that saves power.", "sleep", "keep"],
    ["Serve from the rest.", "serve"],
  ],
  predictive: [
    ["From distances and any measurements, guess the best set.", "predict"],
    ["Wake the most promising, if it should repay its waking. Repeat.", "measure", "infeasible"],
    ["Serve from the best set of those measured.", "stop", "serve"],
  ],
  optimal: [
    ["Wake every access point.", "measure"],
    ["Search all sets for the one that draws least.", "serve", "infeasible"],
  ],
};

/** A method in a few lines, each with the steps that carry it out. */
export const plainOutline = (method: Choice): Caption["outline"] =>
  outlines[method] ?? definitions.find(({ name }) => name === method)?.outline ?? [];
