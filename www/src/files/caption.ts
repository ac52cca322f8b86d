import type { Fact } from "../facts";
import type { Moment } from "../map/labels";

/** What stands beside the map in an exported picture. */
export interface Caption {
  title: string;
  figures: Fact[];
  sentence: string;
  /** Why no serving AP can sleep, at the last step. */
  why?: string;
  /** That by which nodes are labelled; none in a day. */
  moment?: Moment;
}

/** Something to export. Each call sets the map's canvas, and returns what goes beside it. */
export interface Film {
  durationMs: number;
  /** What the page now shows. */
  still(): Caption;
  /** Times come in order. */
  at(milliseconds: number): Caption;
}
