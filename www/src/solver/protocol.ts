// What the page and the Go worker say to each other. The other half is wasm/internal/service.

import type { Operations, Progress, Scene } from "./operations";

export * from "./methods";
export type * from "./model";
export type * from "./operations";

/** A scene's part of a link. */
export function linkOf({ fragment, survey }: Scene): string {
  return survey ? `${fragment}&${survey.pair}` : fragment;
}

export function isSameScene(a: Scene, b: Scene): boolean {
  return a.fragment === b.fragment && a.survey?.pair === b.survey?.pair;
}

export interface CallOptions {
  /** What the operation is about. Without it, that is the worker's last scene. */
  scene?: Scene;
  signal?: AbortSignal;
  files?: (Uint8Array | undefined)[];
  onProgress?: (progress: Progress) => void;
  /** The work may hold the worker for long stretches without its being dead. */
  heavy?: boolean;
}

export interface Solver {
  call<Name extends keyof Operations>(
    operation: Name,
    args: Operations[Name][0],
    options?: CallOptions,
  ): Promise<Operations[Name][1]>;
  /** Ends the worker and frees its memory. */
  close(): void;
  /** The same, unless it is at work. */
  rest(): void;
}

export interface WorkerMessage {
  id: number;
  kind: "alive" | "progress" | "reply" | "error" | "died";
  body: string;
}
