import { count, missTargets, listed, mostListed, metres, nodeName, significant, watts } from "./format";
import type { Cause, Law, Result, Scene, Step } from "./solver/protocol";

/** Says one step in plain words, with this run's numbers. */
export function sentence(scene: Scene, result: Result, step: Step): string {
  const ap = (index: number) => nodeName(scene, "aps", index);
  switch (step.kind) {
    case "access":
      return `Each user wakes its nearest access point (AP): ${step.aps.length} of ${scene.aps.length} measure their channels.`;
    case "wake":
      // The method goes by slack, so another user may well have a lower rate.
      return `${nodeName(scene, "users", step.user)} lacks the most signal for its target: waking ${ap(step.ap)}, ${metres(step.distance_m)} away.`;
    case "feasible":
      return `With ${count(step.aps.length, "AP")} awake, every user reaches its target, for ${watts(step.total_power_w, 4)}.`;
    case "sleep":
      if (step.reason === "random")
        return `${ap(step.ap)} is not needed after all: it goes back to sleep, leaving ${watts(step.total_power_w, 4)}.`;
      if (!result.steps.some(({ kind }) => kind === "keep"))
        return `Losing ${ap(step.ap)} saves most: it goes back to sleep, leaving ${watts(step.total_power_w, 4)}.`;
      return `${ap(step.ap)} transmits least and is not needed: it goes back to sleep, leaving ${watts(step.total_power_w, 4)}.`;
    case "keep":
      if (result.serving.length === 1) return `${ap(step.ap)} is the last one awake, so it stays on.`;
      return step.reason === "needed"
        ? `${ap(step.ap)} transmits least, but without it some user would miss its target: it stays on.`
        : `${ap(step.ap)} transmits least, but without it the total would be ${watts(step.total_power_w ?? 0, 4)}: it stays on.`;
    case "predict": {
      const basis = step.law ? `${learnt(scene, step.law)}. Now` : "From locations alone,";
      return step.odds
        ? `${basis} a plan on ${listed(step.aps, "AP")} should save ${watts(step.odds.saving_w, 2)}, for ${watts(step.odds.price_w, 2)} of waking.`
        : `${basis} the best plan looks like ${listed(step.aps, "AP")}, for about ${watts(step.total_power_w, 4)}.`;
    }
    case "stop": {
      const why = step.odds
        ? `the best candidate should save ${watts(step.odds.saving_w, 2)}, but waking would cost ${watts(step.odds.price_w, 2)}`
        : step.reason === "all"
          ? "every AP is measured"
          : "no sleeping AP promises a saving worth its waking";
      return `${learnt(scene, step.law)}. It stops: ${why}.`;
    }
    case "rank": {
      const measure =
        step.reason === "received" ? "the power that users receive from them" : "their power once weak APs are made dear";
      return `The APs are ranked by ${measure}. First come ${listed(step.aps.slice(0, 3), "AP")}.`;
    }
    case "try":
      if (step.line)
        return `Checking ${listed(step.aps, "AP")}: ${step.total_power_w ? `every user reaches its target, for ${watts(step.total_power_w, 4)}` : "not every user reaches its target"}.`;
      if (result.method === "yours") return `The answer, ${listed(step.aps, "AP")}, misses a target.`;
      return step.total_power_w
        ? `With the best ${count(step.aps.length, "AP")}, every user reaches its target, for ${watts(step.total_power_w, 4)}.`
        : `With only the best ${count(step.aps.length, "AP")}, some user misses its target.`;
    case "short":
      if (step.reason)
        return `The method has failed, so it is billed as serving from every AP: ${watts(result.total_power_w, 4)}.`;
      if (result.serving.length === 0)
        return "Every AP is asleep, so nobody is served. Tap APs to wake them, and serve everyone for the least power.";
      return `With ${count(result.serving.length, "AP")} awake, ${missTargets(result.short_users ?? [])}. Wake another, or swap one.`;
    case "measure":
      if (step.reason === "asked")
        return `Waking ${listed(step.aps, "AP")} to measure ${step.aps.length === 1 ? "its" : "their"} channels.`;
      if (step.reason === "random") return `No plan yet: waking ${listed(step.aps, "AP")}, chosen at random.`;
      if (step.reason === "failed") return `The method has no plan, so the other ${count(step.aps.length, "AP")} must wake too.`;
      if (step.reason === "hopeless")
        return `Even every AP together is not enough, so the other ${step.aps.length} wake in one step.`;
      if (step.reason === "all")
        return `${result.method === "optimal" ? "The exact optimum" : "This method"} needs every channel: all ${count(step.aps.length, "AP")} wake to measure.`;
      return step.reason === "planned"
        ? `Waking ${listed(step.aps, "AP")} to check the prediction against the real channels.`
        : `No plan is in sight yet: waking the most promising, ${listed(step.aps, "AP")}.`;
    case "infeasible":
      return `${result.choice_unproven ? "No plan was found" : "Impossible"}: even with every AP awake, ${missTargets(result.short_users ?? [])}.`;
    case "serve":
      return conclusion(scene, result);
  }
}

function learnt({ scenario }: Scene, law: Law): string {
  const [exponent, spread] = [law.path_loss_exponent.toFixed(1), significant(law.spread_db, 2)];
  const change = law.path_loss_exponent - Number(scenario.path_loss_exponent);
  const pace = Math.abs(change) < 0.15 ? "as expected" : change > 0 ? "faster than expected" : "slower than expected";
  return `Signals fade ${pace} (exponent ${exponent}, ±${spread} dB)`;
}

function conclusion(scene: Scene, result: Result): string {
  const serving = result.serving.length;
  const plan = `${count(serving, "AP")} serve${serving === 1 ? "s" : ""} ${count(scene.users.length, "user")} for ${watts(result.total_power_w, 4)}`;
  if (result.status === "time_limit")
    return `Best found: ${plan}. No plan can need less than ${watts(result.lower_bound_w ?? 0, 4)}.`;
  if (result.method === "optimal") return `${plan}, and it is proven that no other set needs less.`;
  if (result.method === "manual") return `${plan}. Can you do it for less?`;
  const unwoken = scene.aps.length - result.measured.length;
  return unwoken > 0 ? `${plan}, and ${unwoken} never had to wake.` : `${plan}.`;
}

const causeWords = [
  ["interference", "interference would keep a user under its target, at any power"],
  ["cap", "the others would have to exceed their power cap"],
  ["amplifiers", "the others’ amplifiers would draw more than its sleep saves"],
] as const;

export interface Why {
  sentence: string;
  /** The APs that it gives by number. */
  mentioned: number[];
}

/** Says why no serving AP can sleep, or which could. */
export function whyAwake(serving: number[], causes: Cause[]): Why {
  const mentioned: number[] = [];
  const having = (cause: Cause) => serving.filter((_, j) => causes[j] === cause);
  const anyOf = (aps: number[]) => {
    if (aps.length <= mostListed) mentioned.push(...aps);
    return aps.length > 1 ? `any one of ${listed(aps, "AP")}` : listed(aps, "AP");
  };
  if (causes.length === 0) return { sentence: "", mentioned };
  if (causes[0] === "alone") return { sentence: "One AP serves everyone, and the last one cannot sleep.", mentioned };
  const spare = having("spare");
  if (spare.length > 0) return { sentence: `This plan misses a saving: ${anyOf(spare)} could still sleep.`, mentioned };
  const reasons = causeWords.flatMap(([cause, words]) => {
    const aps = having(cause);
    return aps.length > 0 ? [`without ${aps.length === serving.length ? "any one" : anyOf(aps)}, ${words}`] : [];
  });
  return { sentence: `No serving AP can sleep: ${reasons.join("; ")}.`, mentioned };
}

const sameAPs = ({ serving }: Result) => (serving.length === 1 ? "The same AP serves" : `The same ${serving.length} APs serve`);

/** Says why a change of price has left the same APs serving. */
export function whySameAtPrice(scene: Scene, result: Result, causes: Cause[]): string {
  const fewer = causes.includes("spare")
    ? "this method misses that one could sleep"
    : causes.includes("amplifiers")
      ? "none would save power by sleeping"
      : "none can sleep at any price";
  const more =
    result.amplifier_power_w < scene.serving_w
      ? `one more would cost ${watts(scene.serving_w, 2)} to save at most ${watts(result.amplifier_power_w, 2)}`
      : result.method === "optimal"
        ? `one more would save less than its ${watts(scene.serving_w, 2)}`
        : "this method wakes no more for the amplifiers’ sake";
  return `${sameAPs(result)}: ${fewer}, and ${more}.`;
}

/** Says why more or fewer APs on the map have left the same ones serving. */
export function whySameAmongAPs(scene: Scene, result: Result, before: number): string {
  const added = scene.aps.length - before;
  const why =
    added < 0
      ? "those that went were asleep"
      : result.measured.some((ap) => ap >= before)
        ? "no new one makes a better plan"
        : "no new one had to wake";
  const rule = scene.rule_holds ? ` Interference calls for about ${significant(scene.rule_aps, 2)}, however many there are.` : "";
  return `${sameAPs(result)}: ${why}.${rule}`;
}
