import workerSource from "built:worker";
import { sceneChange, type CallOptions, type Operations, type Scene, type Solver, type WorkerMessage } from "./protocol";

// A Blob worker also runs from file:// and in a sandbox.
const workerURL = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));

interface Call extends CallOptions {
  slot: number;
  operation: string;
  body: string;
  deaths: number;
  resolve(reply: never): void;
  reject(error: Error): void;
}

const silentSeconds = { usual: 5, heavy: 90 };

/** One Go worker. If it dies it is started again, and each call it held gets a second try. */
export class WorkerSolver implements Solver {
  #worker: Worker | undefined;
  #alive = false;
  #calls = new Map<number, Call>();
  /** The scene that the worker holds in each slot. */
  readonly #held = new Map<number, Scene | undefined>();
  #lastSlot = 0;
  #lastId = 0;
  #silence = 0;
  #watch: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly wasm: ArrayBuffer,
    private readonly onRestart: (cause: string) => void,
  ) {}

  call<Name extends keyof Operations>(
    operation: Name,
    args: Operations[Name][0],
    options: CallOptions = {},
    slot = 0,
  ): Promise<Operations[Name][1]> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#calls.set(id, { ...options, slot, operation, body: JSON.stringify(args), deaths: 0, resolve, reject });
      options.signal?.addEventListener("abort", () => this.#cancel(id), { once: true });
      this.#watch ??= setInterval(() => this.#checkPulse(), 1000);
      if (!this.#worker) this.#start();
      if (this.#alive) this.#send(id);
    });
  }

  /** A line to this worker with a network of its own, so that its calls wait for no other scene's. */
  connect(): Solver {
    const slot = ++this.#lastSlot;
    return {
      call: (operation, args, options) => this.call(operation, args, options, slot),
      rest: () => this.rest(),
      close: () => {
        for (const [id, call] of this.#calls) if (call.slot === slot) this.#cancel(id);
        if (this.#held.delete(slot)) this.#worker?.postMessage({ id: 0, operation: "release", slot });
      },
    };
  }

  close(): void {
    this.#stop();
    for (const id of this.#calls.keys()) this.#finish(id)?.reject(new Error("stopped"));
  }

  rest(): void {
    if (this.#calls.size === 0) this.#stop();
  }

  #start(): void {
    const worker = (this.#worker = new Worker(workerURL));
    worker.addEventListener("message", (event: MessageEvent<WorkerMessage>) => {
      if (worker === this.#worker) this.#receive(event.data);
    });
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.#restart(event.message || "it could not start");
    });
    worker.postMessage(this.wasm);
  }

  #stop(): void {
    this.#worker?.terminate();
    [this.#worker, this.#alive, this.#silence] = [undefined, false, 0];
    this.#held.clear();
  }

  #send(id: number): void {
    const call = this.#calls.get(id);
    if (call?.signal?.aborted) this.#finish(id)?.reject(new Error("stopped"));
    else if (call) {
      const { slot, operation, body, files = [], scene = this.#held.get(slot) } = call;
      const change = sceneChange(this.#held.get(slot), scene);
      this.#held.set(slot, scene);
      this.#worker?.postMessage({ id, slot, operation, body, ...change, files });
    }
  }

  #cancel(id: number): void {
    if (this.#alive && this.#calls.has(id)) this.#worker?.postMessage({ id, operation: "cancel" });
  }

  #finish(id: number): Call | undefined {
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    return call;
  }

  #receive({ id, kind, body }: WorkerMessage): void {
    this.#silence = 0;
    if (kind === "died") this.#restart(body);
    else if (kind === "progress") this.#calls.get(id)?.onProgress?.(JSON.parse(body));
    else if (kind === "reply") this.#finish(id)?.resolve(JSON.parse(body) as never);
    else if (kind === "error") this.#finish(id)?.reject(new Error(JSON.parse(body) as string));
    else if (!this.#alive) {
      this.#alive = true;
      for (const waiting of this.#calls.keys()) this.#send(waiting);
    }
  }

  /** A worker that the browser kills says nothing, so silence is the only sign. */
  #checkPulse(): void {
    if (this.#calls.size === 0) {
      clearInterval(this.#watch);
      [this.#watch, this.#silence] = [undefined, 0];
      return;
    }
    const slow = !this.#alive || [...this.#calls.values()].some((call) => call.heavy);
    if (++this.#silence > (slow ? silentSeconds.heavy : silentSeconds.usual)) this.#restart("it stopped answering");
    else if (this.#alive) this.#worker?.postMessage({ id: 0, operation: "ping" });
  }

  #restart(cause: string): void {
    this.#stop();
    for (const [id, call] of this.#calls) {
      if (++call.deaths > 1) this.#finish(id)?.reject(new Error(`the solver stopped twice (${cause})`));
    }
    if (this.#calls.size > 0) this.#start();
    this.onRestart(cause);
  }
}
