// Reads what the solver says of each step of an answer.

import { apStates } from "../solver/inks";
import type { AfterStep, Answer, Moment } from "../solver/protocol";

export type APState = keyof typeof apStates;

const bytesOf = (base64 = "") => Array.from(atob(base64), (byte) => byte.charCodeAt(0));

export const afterStep = (answer: Answer | undefined, index: number): AfterStep | undefined => answer?.after[index];

/** Each user's rate, in percent of its target; none if that is unknown. */
export const ratesOf = (moment: Moment | undefined): number[] => bytesOf(moment?.rates);

export const apsThatAre = (moment: Moment | undefined, ...states: APState[]): number[] =>
  bytesOf(moment?.states).flatMap((byte, ap) => (states.some((state) => apStates[state] === byte) ? [ap] : []));

export const ratesAt = (answer: Answer | undefined, index: number) => ratesOf(afterStep(answer, index)?.moment);
export const servingAt = (answer: Answer | undefined, index: number) => apsThatAre(afterStep(answer, index)?.moment, "serving");

/** The APs that have woken so far. */
export const measuredAt = (answer: Answer, index: number) =>
  apsThatAre(afterStep(answer, index)?.moment, "measuring", "serving", "rested");

/** The APs that the step's figures count as awake: until a plan stands, all that have woken. */
export function awakeAt(answer: Answer, index: number): number[] {
  const serving = servingAt(answer, index);
  return serving.length > 0 ? serving : measuredAt(answer, index);
}

/** For a picture of the plan alone, in which an AP that is back asleep looks like any other that sleeps. */
export function withoutItsPast(moment: Moment): Moment {
  const states = bytesOf(moment.states).map((state) => (state === apStates.rested ? apStates.asleep : state));
  return { ...moment, states: btoa(String.fromCharCode(...states)) };
}
