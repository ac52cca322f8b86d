// The network once one step of an answer is done.

import type { Answer } from "../solver/protocol";

/** Each user's rate, in percent of its target; none if that is unknown. */
export function ratesAt(answer: Answer | undefined, index: number): number[] {
  return Array.from(atob(answer?.rates[index] ?? ""), (percentage) => percentage.charCodeAt(0));
}

export function servingAt(answer: Answer | undefined, index: number): number[] {
  const step = answer?.result.steps.findLast((_, i) => i <= index && answer.lights[i]);
  return step && "aps" in step ? (step.aps ?? []) : [];
}

/** The APs that have woken so far. */
export function measuredAt({ result }: Answer, index: number): number[] {
  return result.steps
    .slice(0, index + 1)
    .flatMap((step) => (step.kind === "wake" ? [step.ap] : step.kind === "access" || step.kind === "measure" ? step.aps : []));
}

/** The APs that the step's bill counts as awake: until a plan stands, all that have woken. */
export function awakeAt(answer: Answer, index: number): number[] {
  const serving = servingAt(answer, index);
  return serving.length > 0 ? serving : measuredAt(answer, index);
}

/** The APs whose signals give the users their rates. wasm/internal/service/rates.go finds the rates by the same rule. */
export function heardAt(answer: Answer, index: number): number[] {
  const step = answer.result.steps[index];
  if (!step || !answer.rates[index]) return [];
  switch (step.kind) {
    case "wake": // its rates are those that called for it
      return measuredAt(answer, index - 1);
    case "access":
    case "measure":
      return measuredAt(answer, index);
    case "infeasible":
      return answer.result.rho_w.map((_, ap) => ap);
    case "keep":
    case "predict":
    case "stop":
    case "rank":
      return heardAt(answer, index - 1);
    default:
      return step.aps ?? [];
  }
}
