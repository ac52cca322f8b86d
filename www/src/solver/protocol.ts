// What the page and the Go worker say to each other. The other half is wasm/internal/service.

import type { DayJob, Operations, Progress, RecordedDecision, Scenario, Scene } from "./operations";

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

/** Whether two scenes differ in these keys at most. */
export function isSameBut(a: Scene, b: Scene, keys: readonly string[]): boolean {
  const isEqual = (key: keyof Scenario) =>
    keys.includes(key) ||
    a.scenario[key] === b.scenario[key] ||
    JSON.stringify(a.scenario[key]) === JSON.stringify(b.scenario[key]);
  return (
    a.survey?.pair === b.survey?.pair && (Object.keys({ ...a.scenario, ...b.scenario }) as (keyof Scenario)[]).every(isEqual)
  );
}

/** A parameter's number; for a list of nodes, its length. */
export function valueOf({ scenario }: Scene, key: string): number {
  const value = scenario[key as keyof Scenario];
  return Array.isArray(value) ? value.length : Number(value);
}

/** Whether the channel is a file's own for these very nodes. */
export const isFixed = ({ scenario }: Scene) => Boolean(scenario.statistics ?? scenario.gain_db ?? scenario.correlation);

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

/** The visitor's method. Each call has it decide, and gives the script of what it did, for a solver to replay and judge. */
export interface OwnMethod {
  /** Counts the runs. */
  readonly run: number;
  readonly source: { readonly text: string };
  solve(scene: Scene, stop: AbortSignal): Promise<RecordedDecision[]>;
  /** Starts a new interpreter, so that the method cannot use what it has measured before. */
  forget(): void;
  network(args: Operations["network"][0], scene: Scene, stop: AbortSignal): Promise<RecordedDecision[]>;
  day(job: DayJob, scene: Scene, stop: AbortSignal, watcher: DayWatcher): Promise<RecordedDecision[]>;
  /** Ends its work, and takes it out of every comparison. */
  stop(): void;
}

export interface DayWatcher {
  /** Resolves when the day may go on. */
  turn(): Promise<unknown>;
  onProgress(decisions: number): void;
}

/** The part of a request that tells a worker its scene: only what differs from the one that it holds. */
export function sceneChange(held: Scene | undefined, wanted: Scene | undefined): { scene: string; survey?: string } {
  const survey = wanted?.survey?.pair === held?.survey?.pair ? undefined : (wanted?.survey?.pair ?? "");
  return { scene: wanted && (wanted.fragment !== held?.fragment || survey !== undefined) ? wanted.fragment : "", survey };
}

export interface WorkerMessage {
  id: number;
  kind: "alive" | "progress" | "reply" | "error" | "died";
  body: string;
}
