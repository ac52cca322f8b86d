// What a map draws. The steps of a solve, a day and a film are each one of these.

import type { Levels, Live, Moment, Scene, Step, Transition } from "../solver/protocol";
import type { NodeId } from "../state/options";

/** The APs that are framed as the optimum's, and ringed as a hint. */
export interface Marks {
  outlined: number[];
  hinted: number[];
  /** The node whose card shows, and the users that the card names. */
  selected: (NodeId & { named: number[] }) | null;
}

/** The beams whose radio field is painted. */
export interface FieldRequest {
  scene: Scene;
  sending: number[];
  /** In a day, the moment. */
  decision?: number;
  /** Set to paint one user's beams alone. */
  user?: number;
}

/** The step by which nodes are labelled, and the APs that the page's words name. */
export interface Told {
  step: Step | undefined;
  mentioned: number[];
}

/** Calling a member subscribes to it. Every AP or user that they name is one of `scene`'s. */
export interface MapSource {
  /** Where the nodes stand. */
  scene(): Scene;
  transition(): Transition;
  /** From 0 to 1 through the transition. */
  progress(): number;
  /** An instant of a day, which is drawn in place of the transition. */
  live(): Live | null;
  field(): FieldRequest;
  marks(): Marks;
  /** Undefined if no node is labelled. */
  told(): Told | undefined;
  /** How well one AP is heard at each surveyed place, while that is shown. */
  levels(): Levels | undefined;
  /** What the frames mark. */
  framed(): string;
}

export const noMarks: Marks = { outlined: [], hinted: [], selected: null };
export const allAsleep: Moment = { states: "" };

/** One moment at rest, with no field and no labels. Other sources start from it. */
export function stillSource(scene: () => Scene, moment: () => Moment = () => allAsleep): MapSource {
  return {
    scene,
    transition: () => ({ before: allAsleep, now: moment() }),
    progress: () => 1,
    live: () => null,
    field: () => ({ scene: scene(), sending: [] }),
    marks: () => noMarks,
    told: () => undefined,
    levels: () => undefined,
    framed: () => "",
  };
}
