// What the page and the Go worker say to each other. The other half is wasm/internal/service.

import type { Operations, Progress, Scene } from "./operations";

export * from "./model";
export type * from "./operations";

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
}

export interface WorkerMessage {
  id: number;
  kind: "alive" | "progress" | "reply" | "error" | "died";
  body: string;
}
