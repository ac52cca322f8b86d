import { count, fallShort, listed, metres, nodeName, watts } from "./format";
import type { Result, Scene, Step } from "./solver/protocol";

/** Says one step in plain words, with this run's numbers. */
export function sentence(scene: Scene, result: Result, step: Step): string {
  const ap = (index: number) => nodeName(scene, "aps", index);
  switch (step.kind) {
    case "access":
      return `Each user wakes its nearest access point (AP): ${step.aps.length} of ${scene.aps.length} measure their channels.`;
    case "wake":
      return `${nodeName(scene, "users", step.user)} is furthest from its target: waking ${ap(step.ap)}, ${metres(step.distance_m)} away.`;
    case "feasible":
      return `With ${count(step.aps.length, "AP")} awake, every user reaches its target, for ${watts(step.total_power_w, 4)}.`;
    case "sleep":
      return `${ap(step.ap)} transmits least and is not needed: it goes back to sleep, leaving ${watts(step.total_power_w, 4)}.`;
    case "keep":
      if (result.serving.length === 1) return `${ap(step.ap)} is the last one awake, so it stays on.`;
      return step.reason === "needed"
        ? `${ap(step.ap)} transmits least, but without it some user would fall short: it stays on.`
        : `${ap(step.ap)} transmits least, but without it the total would be ${watts(step.total_power_w ?? 0, 4)}: it stays on.`;
    case "predict": {
      const basis = step === result.steps[0] ? "From locations alone" : "With what has been measured";
      return `${basis}, the best plan looks like ${listed(step.aps, "AP")}, for about ${watts(step.total_power_w, 4)}.`;
    }
    case "measure":
      if (step.reason === "all")
        return `The exact optimum needs every channel: all ${count(step.aps.length, "AP")} wake to measure.`;
      return step.reason === "planned"
        ? `Waking ${listed(step.aps, "AP")} to check the prediction against the real channels.`
        : `No plan is in sight yet: waking the most promising, ${listed(step.aps, "AP")}.`;
    case "infeasible":
      return `Impossible: even with every AP awake, ${fallShort(result.short_users ?? [])} of the target.`;
    case "serve":
      return conclusion(scene, result);
  }
}

function conclusion(scene: Scene, result: Result): string {
  const serving = result.serving.length;
  const plan = `${count(serving, "AP")} serve${serving === 1 ? "s" : ""} ${count(scene.users.length, "user")} for ${watts(result.total_power_w, 4)}`;
  if (result.status === "time_limit")
    return `Best so far: ${plan}. No plan can need less than ${watts(result.lower_bound_w ?? 0, 4)}.`;
  if (result.method === "optimal") return `${plan}, and it is proven that no other set needs less.`;
  const unwoken = scene.aps.length - result.measured.length;
  return unwoken > 0 ? `${plan}, and ${unwoken} never had to wake.` : `${plan}.`;
}
