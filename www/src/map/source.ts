// What the map draws. The steps of a solve, a day and a film are each one of these.

import type { Choice, Kind, Scene } from "../solver/protocol";
import type { Moment } from "./labels";
import type { Live, Replay } from "./messages";

export interface NodeId {
  kind: Kind;
  index: number;
}

/** The APs that are framed as the optimum's, and ringed as a hint. */
export interface Marks {
  outlined: number[];
  hinted: number[];
  /** The node whose card shows, and the users that the card names. */
  selected: (NodeId & { named: number[] }) | null;
}

/** The beams whose radio field is painted. */
export interface Lit {
  scene: Scene;
  serving: number[];
  /** In a day, the moment. */
  decision?: number;
  /** Set to paint one user's beams alone. */
  user?: number;
}

/** Calling a member subscribes to it. Every AP or user that they name is one of `scene`'s. */
export interface MapSource {
  /** Where the nodes stand. */
  scene(): Scene;
  /** The steps to draw; the function is called only if a frame gets to use them. */
  replay(): () => Replay;
  position(): { step: number; progress: number };
  /** An instant of a day, which is drawn in place of the steps. */
  live(): Live | null;
  lit(): Lit;
  marks(): Marks;
  /** That by which nodes are labelled, if they are. */
  moment(): Moment | undefined;
  /** What the legend explains, and what the frames mark if there are any. */
  subject(): { show: Choice | "day"; framed?: string };
}

export const noMarks: Marks = { outlined: [], hinted: [], selected: null };
