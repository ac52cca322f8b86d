import type { Slide } from "../files/slides";

/** What the page as a whole needs to know of the screen on show. Calling a member subscribes to it. */
export interface Presence {
  /** Whether it has a map that ebiten should paint. */
  hasLargeMap: boolean;
  /** Whether the player's steps change what it shows. */
  hasSteps(): boolean;
  /** Whether it has had a picture. */
  isReady(): boolean;
  /** Whether it shows the last word on the newest values. */
  isSettled(): boolean;
  /** What Export can make of it. Each picture is SVG markup. */
  picture?(): Promise<string>;
  chart?(): Promise<string>;
  video?(stop: AbortSignal, onProgress: (share: number) => void): Promise<Blob>;
  slides?(stop: AbortSignal, onProgress: (share: number) => void): AsyncIterable<Slide>;
  dayTable?(): Promise<string>;
}
