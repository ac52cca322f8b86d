import {
  yours,
  type DayJob,
  type Mistake,
  type Operations,
  type OwnMethod,
  type RecordedDecision,
  type Recording,
  type Scene,
} from "../solver/protocol";
import type { Job } from "./messages";
import { Halted, type Sandbox } from "./sandbox";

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
}

/** A sweep, and a day that is run again for a plot, would only repeat what is printed elsewhere. */
export type Where = "map" | "day" | "elsewhere";

let runs = 0;

/** One run of a Python file. In a sweep or a day, a mistake counts as a failure on that network. */
export class PythonMethod implements OwnMethod {
  readonly run = ++runs;
  /** The container follows one day at a time. */
  #days: Promise<unknown> = Promise.resolve();

  constructor(
    readonly source: Source,
    private readonly sandbox: Sandbox,
    private readonly listener: Listener,
  ) {}

  async solve(scene: Scene, stop: AbortSignal): Promise<RecordedDecision[]> {
    this.listener.onStart?.("map");
    const { script, mistake } = await this.#record("solve", { method: yours }, scene, stop, "map");
    if (mistake) throw new Error(mistake.text);
    return script;
  }

  async network(args: Operations["network"][0], scene: Scene, stop: AbortSignal): Promise<RecordedDecision[]> {
    return (await this.recordNetwork(args, scene, stop)).script;
  }

  forget(): void {
    this.sandbox.forget();
  }

  recordNetwork(args: Operations["network"][0], scene: Scene, stop: AbortSignal): Promise<Recording> {
    return this.#record("network", args, scene, stop, "elsewhere");
  }

  day(job: DayJob, scene: Scene, stop: AbortSignal): Promise<RecordedDecision[]> {
    const recorded = this.#days.then(async () => {
      const [whole, where]: [RecordedDecision[], Where] = [[], job.margin_db === undefined ? "day" : "elsewhere"];
      this.listener.onStart?.(where);
      this.forget();
      for (let next = 0; next < job.to; next = Math.max(next + 1, whole.length)) {
        const { script } = await this.#record("day", { job, next }, scene, stop, where);
        // An interpreter that has lost its place starts the day again.
        if (script[0]?.decision === 0) whole.length = 0;
        whole.push(...script.slice(0, job.to));
      }
      return whole;
    });
    this.#days = recorded.catch(() => undefined);
    return recorded;
  }

  async #record<Name extends Job["operation"]>(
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
      const recording = await this.sandbox.record(call, stop);
      if (recording.mistake) listener.onMistake?.(recording.mistake, where);
      return recording;
    } catch (error) {
      if (error instanceof Halted && !stop.aborted) listener.onHalted?.(error);
      throw error;
    }
  }
}
