import {
  yours,
  type DayJob,
  type DayWatcher,
  type Mistake,
  type Operations,
  type OwnMethod,
  type RecordedDecision,
  type Recording,
  type Scene,
} from "../solver/protocol";
import type { Interpreters, Loan } from "./interpreters";
import { Halted, type Job } from "./messages";
import type { Sandbox } from "./sandbox";

export interface Source {
  /** The file's name, by which its mistakes are told. */
  path: string;
  text: string;
}

/** Who is told what a method does. */
export interface Listener {
  /** A solve for the map has begun, or a day, and its prints follow. */
  onStart?(where: Where): void;
  onPrint?(text: string, where: Where): void;
  onMistake?(mistake: Mistake, where: Where): void;
  onHalted?(error: Halted): void;
  /** The visitor has asked for it to stop, from outside the Code view. */
  onStop?(): void;
}

/** A sweep, and a day that is run again for a plot, would only repeat what is printed elsewhere. */
export type Where = "map" | "day" | "elsewhere";

let runs = 0;

/** One run of a Python file. In a sweep or a day, a mistake counts as a failure on that network. */
export class PythonMethod implements OwnMethod {
  readonly run = ++runs;
  /** The interpreters of its sweep and of its day. */
  #sweep: (Loan & { stop: AbortSignal }) | undefined;
  #day: Loan | undefined;

  constructor(
    readonly source: Source,
    private readonly interpreters: Interpreters,
    private readonly listener: Listener,
  ) {}

  async solve(scene: Scene, stop: AbortSignal): Promise<RecordedDecision[]> {
    this.listener.onStart?.("map");
    const { script, mistake } = await this.#record(this.interpreters.forMap, "solve", { method: yours }, scene, stop, "map");
    if (mistake) throw new Error(mistake.text);
    return script;
  }

  async network(args: Operations["network"][0], scene: Scene, stop: AbortSignal): Promise<RecordedDecision[]> {
    return (await this.recordNetwork(args, scene, stop)).script;
  }

  /** The one that answers about a sweep's networks, in their order. */
  interpreterFor(stop: AbortSignal): Sandbox {
    if (this.#sweep?.stop !== stop) this.forget();
    return (this.#sweep ??= { ...this.interpreters.lend(stop), stop }).sandbox;
  }

  forget(): void {
    this.#sweep?.end();
    this.#sweep = undefined;
  }

  stop(): void {
    this.listener.onStop?.();
  }

  /** Ends the interpreters that it holds. */
  close(): void {
    this.forget();
    this.#day?.end();
  }

  recordNetwork(args: Operations["network"][0], scene: Scene, stop: AbortSignal): Promise<Recording> {
    return this.#record(this.interpreterFor(stop), "network", args, scene, stop, "elsewhere");
  }

  async day(job: DayJob, scene: Scene, stop: AbortSignal, watcher: DayWatcher): Promise<RecordedDecision[]> {
    const [whole, where]: [RecordedDecision[], Where] = [[], job.margin_db === undefined ? "day" : "elsewhere"];
    const { sandbox, end } = (this.#day = this.interpreters.lend(stop));
    try {
      for (let next = 0; next < job.to; next = Math.max(next + 1, whole.length)) {
        const wasRunning = sandbox.isRunning;
        await watcher.turn();
        // One that was put to rest meanwhile could not catch up within the time for one call.
        if (wasRunning && !sandbox.isRunning) next = 0;
        if (next === 0) this.listener.onStart?.(where);
        const { script } = await this.#record(sandbox, "day", { job, next }, scene, stop, where);
        // An interpreter that has lost its place starts the day again.
        if (script[0]?.decision === 0) whole.length = 0;
        whole.push(...script.slice(0, job.to));
        watcher.onProgress(Math.min(whole.length, job.to));
      }
      return whole;
    } finally {
      end();
    }
  }

  async #record<Name extends Job["operation"]>(
    sandbox: Sandbox,
    operation: Name,
    args: Operations[Name][0],
    scene: Scene,
    stop: AbortSignal,
    where: Where,
  ): Promise<Recording> {
    const { listener, source } = this;
    const onPrint = (text: string) => !stop.aborted && listener.onPrint?.(text, where);
    try {
      const call = {
        operation,
        body: JSON.stringify(args),
        scene,
        source: source.text,
        path: source.path,
        session: String(this.run),
        onPrint,
      };
      const recording = await sandbox.record(call, stop);
      if (recording.mistake) listener.onMistake?.(recording.mistake, where);
      return recording;
    } catch (error) {
      if (error instanceof Halted && !stop.aborted) listener.onHalted?.(error);
      throw error;
    }
  }
}
