// What the page and the container say to each other, and the limits on a visitor's code.

export const limits = { seconds: 10, printedCharacters: 100_000, memoryMB: 512 };

/** The container's first message. It cannot fetch, so the page brings its files. */
export interface Files {
  solver: ArrayBuffer;
  cpython: ArrayBuffer;
  stdlib: ArrayBuffer;
}

export interface Job {
  operation: "solve" | "network" | "day";
  body: string;
  scene: string;
  survey?: string;
  source: string;
  path: string;
  /** The method's globals last for as long as this is the same. */
  session: string;
}

/** The page takes all of this as coming from the visitor's code, and so checks it. */
export type Reply =
  { kind: "ready" } | { kind: "print"; text: string } | { kind: "done"; recording?: string; error?: string; isSpent?: boolean };

/** The code took too long, was stopped, or broke the container. Nothing of that interpreter is left. */
export class Halted extends Error {}
