// The boundary around other people's code: a worker, inside a frame that has no origin and whose
// policy allows no request. So it has no network, no storage, and no way to the page or its address.

import { computed, signal } from "@preact/signals-core";
import { loadAsset } from "../assets";
import { h } from "../dom";
import { sceneChange, type Recording, type Scene } from "../solver/protocol";
import { Halted, limits, type Files, type Job } from "./messages";

const policy = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; worker-src blob:";

/** The frame only starts the worker and ends it. It never listens to the worker, which speaks to the page by a port. */
const frameSource = `<meta http-equiv="Content-Security-Policy" content="${policy}"><script>
let worker;
onmessage = ({ data, ports, source }) => {
  if (source !== parent) return;
  if (data === "end") return worker?.terminate();
  worker = new Worker(URL.createObjectURL(new Blob([data.script], { type: "text/javascript" })));
  worker.postMessage(data.files, [...ports, ...Object.values(data.files)]);
};
<${["/", "script>"].join("")}`;

const longestStartSeconds = 120;
const patienceMs = 500;
const mostMessages = 2000;
const longestRecording = 8e6;

const whole = (value: unknown) => Math.trunc(Number(value)) || 0;

export interface Call extends Omit<Job, "scene" | "survey"> {
  scene: Scene;
  onPrint?(text: string): void;
}

interface Running {
  frame: HTMLIFrameElement;
  port: MessagePort;
  held?: Scene;
}

/** One interpreter, started when first needed and again after it has been halted. Calls take turns. */
export class Sandbox {
  /** While Python loads: the share of it that has been downloaded. */
  readonly loading = signal<number | undefined>(undefined);
  /** Whether a call is waiting or running. */
  readonly isBusy = computed(() => this.#calls.value > 0);

  readonly #calls = signal(0);
  #busySince: number | undefined;
  #running: Running | undefined;
  #turns: Promise<unknown> = Promise.resolve();
  /** Takes the container's messages while one is awaited. */
  #listener: { hear(data: Record<string, unknown>): void; fail(error: Error): void } | undefined;
  #halts = 0;
  #isClosed = false;

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  /** Whether no method has run in it, and so learnt nothing of a network. */
  get isUnused(): boolean {
    return !this.#running?.held && this.#calls.peek() === 0;
  }

  /** Whether a call has run for so long that a new interpreter may be the quicker way past it. */
  get isStuck(): boolean {
    return performance.now() - (this.#busySince ?? Infinity) > patienceMs;
  }

  /** Frees the interpreter's memory, once it is idle. */
  rest(): void {
    void this.#inTurn(async () => this.#discard());
  }

  /** Starts Python ahead of a call. It runs none of the visitor's code. */
  prepare(): Promise<unknown> {
    return this.#inTurn(() => this.#start());
  }

  /** A call that is no longer wanted rejects at once. If it has started, it still runs to its end or its limit. */
  record(call: Call, stop: AbortSignal): Promise<Recording> {
    const halts = this.#halts;
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new Error("stopped"));
      stop.addEventListener("abort", giveUp);
      this.#calls.value = this.#calls.peek() + 1;
      this.#inTurn(async () => {
        if (stop.aborted || halts !== this.#halts) throw new Halted("it was stopped");
        const running = await this.#start();
        this.#busySince = performance.now();
        return this.#run(running, call).finally(() => (this.#busySince = undefined));
      })
        .then(resolve, reject)
        .finally(() => {
          stop.removeEventListener("abort", giveUp);
          this.#calls.value--;
        });
    });
  }

  /** Ends the interpreter, and every call that waits for it. */
  halt(why = "it was stopped"): void {
    this.#halts++;
    this.#listener?.fail(new Halted(why));
    this.#discard();
  }

  /** Ends the interpreter for good. */
  close(): void {
    this.#isClosed = true;
    this.halt();
  }

  #discard(): void {
    const { frame, port } = this.#running ?? {};
    this.#running = undefined;
    port?.close();
    frame?.contentWindow?.postMessage("end", "*");
    setTimeout(() => frame?.remove(), 100);
  }

  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    const done = this.#turns.then(task);
    this.#turns = done.catch(() => undefined);
    return done;
  }

  async #start(): Promise<Running> {
    if (this.#isClosed) throw new Halted("it was stopped");
    if (this.#running) return this.#running;
    this.loading.value = 0;
    try {
      const { script, files } = await this.#await<{ script: string; files: Files }>(Infinity, "", (resolve, reject) => {
        this.#download().then(resolve, reject);
      });
      const frame = h("iframe", { sandbox: "allow-scripts", srcdoc: frameSource, hidden: "", title: "Python" });
      const { port1: port, port2 } = new MessageChannel();
      const running = (this.#running = { frame, port });
      port.addEventListener("message", ({ data }) => {
        if (running !== this.#running) return;
        if (this.#listener && typeof data === "object" && data) this.#listener.hear(data);
        else this.halt();
      });
      port.start();
      frame.addEventListener(
        "load",
        () => frame.contentWindow?.postMessage({ script, files }, "*", [port2, ...Object.values(files)]),
        { once: true },
      );
      document.body.append(frame);
      return await this.#await<Running>(
        longestStartSeconds,
        "Python did not start",
        (resolve, reject) =>
          ({ kind, error }) =>
            kind === "ready" ? resolve(running) : reject(new Halted(`Python could not start: ${String(error)}`)),
      );
    } finally {
      this.loading.value = undefined;
    }
  }

  async #download(): Promise<{ script: string; files: Files }> {
    const shares = { cpython: 0, stdlib: 0 };
    const load = async (name: "solver" | keyof typeof shares) => {
      const blob = await loadAsset(name, (share) => {
        if (name !== "solver") shares[name] = share;
        if (this.loading.peek() !== undefined) this.loading.value = (shares.cpython + shares.stdlib) / 2;
      });
      return blob.arrayBuffer();
    };
    const [script, solver, cpython, stdlib] = await Promise.all([
      loadAsset("container"),
      load("solver"),
      load("cpython"),
      load("stdlib"),
    ]);
    if (this.loading.peek() !== undefined) this.loading.value = 1;
    return { script: await script.text(), files: { solver, cpython, stdlib } };
  }

  async #run(running: Running, { scene, onPrint, ...job }: Call): Promise<Recording> {
    running.port.postMessage({ ...job, ...sceneChange(running.held, scene) } satisfies Job);
    running.held = scene;
    let messages = 0;
    const tooSlow = `${job.path} ran for more than the limit of ${limits.seconds} s on one network, and was stopped. Has it an endless loop?`;
    const { recording, error, isSpent } = await this.#await<Record<string, unknown>>(
      limits.seconds,
      tooSlow,
      (resolve, reject) => (data) => {
        if (++messages > mostMessages) reject(new Halted(`${job.path} flooded the page with messages, and was stopped`));
        else if (data.kind !== "print") resolve(data);
        else if (typeof data.text === "string") onPrint?.(data.text.slice(0, limits.printedCharacters));
      },
    );
    if (isSpent) this.#discard();
    if (typeof recording !== "string" || recording.length > longestRecording)
      throw new Error(typeof error === "string" ? error.slice(0, 2000) : `${job.path} gave no answer`);
    const { script, mistake } = JSON.parse(recording) as Partial<Recording>;
    if (mistake?.is_endless) throw this.#timedOut(`${String(mistake.text).slice(0, 2200)}. Has it an endless loop?`);
    if (!Array.isArray(script) || script.length === 0) throw new Error(`${job.path} gave no answer`);
    return {
      script,
      mistake: mistake && {
        text: String(mistake.text).slice(0, 2200),
        line: whole(mistake.line),
        decision: whole(mistake.decision),
      },
    };
  }

  #timedOut(why: string): Halted {
    this.#discard();
    return new Halted(why);
  }

  /** Waits for an outcome, with `listen`'s function hearing the container meanwhile. A failure ends the interpreter. */
  async #await<T>(
    seconds: number,
    tooSlow: string,
    listen: (resolve: (value: T) => void, reject: (error: Error) => void) => ((data: Record<string, unknown>) => void) | void,
  ): Promise<T> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      return await new Promise<T>((resolve, fail) => {
        this.#listener = { hear: listen(resolve, fail) ?? (() => undefined), fail };
        if (seconds < Infinity) timer = setTimeout(() => fail(new Halted(tooSlow)), 1000 * seconds);
      });
    } catch (error) {
      this.#discard();
      throw error;
    } finally {
      clearTimeout(timer);
      this.#listener = undefined;
    }
  }
}
