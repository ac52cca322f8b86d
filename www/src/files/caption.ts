import type { Fact } from "../facts";
import type { Step } from "../solver/protocol";

/** What stands beside the map in an exported picture. */
export interface Caption {
  title: string;
  figures: Fact[];
  sentence: string;
  /** The steps so far, by which nodes are labelled; none in a day. */
  steps?: Step[];
}

/** Something to export. Each call sets the map's canvas, and returns what goes beside it. */
export interface Film {
  durationMs: number;
  /** What the page now shows. */
  still(): Caption;
  /** Times come in order. */
  at(milliseconds: number): Caption;
}
