import { count, listed, nodeName, percent, watts } from "../format";
import type { Result, Scene, Step } from "../solver/protocol";

/** The paper's next move, and the APs that it is about. */
export function hintOf(scene: Scene, step: Step, awake: number): { text: string; aps: number[] } {
  const say = (move: string, aps: number[]) => ({ text: `The paper’s method would ${move}.`, aps });
  switch (step.kind) {
    case "access":
      return say(`wake each user’s nearest AP: ${listed(step.aps, "AP")}`, step.aps);
    case "wake":
      return say(
        `wake ${nodeName(scene, "aps", step.ap)}, the nearest asleep to ${nodeName(scene, "users", step.user)}, who lacks the most signal`,
        [step.ap],
      );
    case "sleep":
      return say(`put ${nodeName(scene, "aps", step.ap)} to sleep: it transmits least, and is not needed`, [step.ap]);
    case "keep": {
      const ap = nodeName(scene, "aps", step.ap);
      const why = step.reason === "needed" ? "cannot be spared" : "saves more than it costs";
      return say(
        `stop here: ${awake === 1 ? `${ap} is the last one awake` : `${ap} transmits least, and ${why}`}. Another set may still do better`,
        [],
      );
    }
    default:
      return say("give up: even every AP together is not enough", []);
  }
}

/** How the visitor's plan stands to the best one, and where it differs. */
export function verdict(yours: Result, best: Result): string {
  if (best.status === "infeasible") return "No set of APs can meet this target: lower it, and try again.";
  const name = best.status === "ok" ? "optimum" : "best plan found";
  const wakes = best.serving.filter((ap) => !yours.serving.includes(ap));
  const spares = yours.serving.filter((ap) => !best.serving.includes(ap));
  const moves = [wakes.length > 0 && `wakes ${listed(wakes, "AP")}`, spares.length > 0 && `lets ${listed(spares, "AP")} sleep`];
  const difference = `The ${name}, in frames, ${moves.filter(Boolean).join(" and ")}`;
  const above = yours.total_power_w / best.total_power_w - 1;
  if (yours.status !== "ok") return `Your plan misses a target. ${difference}, for ${watts(best.total_power_w, 4)}.`;
  if (wakes.length + spares.length === 0)
    return `You win: that is the ${name}, ${count(best.serving.length, "AP")} for ${watts(best.total_power_w, 4)}.`;
  if (Math.abs(above) < 1e-6) return `You win: you match the ${name}, at ${watts(best.total_power_w, 4)}.`;
  if (above < 0) return `You win: you beat the ${name}, by ${percent(-above)}.`;
  return `You use ${percent(above)} more power. ${difference}, for ${watts(best.total_power_w, 4)}.`;
}
