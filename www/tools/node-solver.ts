// The very solver that visitors download, run in this process: for the build's stills, and for tests.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInThisContext } from "node:vm";
import type { GoRuntime } from "built:go";
import {
  sceneChange,
  type CallOptions,
  type Operations,
  type Scene,
  type Solver,
  type WorkerMessage,
} from "../src/solver/protocol";
import { LinkReader } from "../src/state/link";
import { Pool } from "../src/state/pool";
import type { Services } from "../src/state/scene";
import { LinkStore } from "../src/state/store";
import { dist, go } from "./paths";

/** Go takes this process for its worker. */
const worker = globalThis as unknown as {
  Go: new () => GoRuntime;
  onmessage(event: { data: object }): void;
  postMessage(message: WorkerMessage): void;
};

const hashOf = (content: string | Uint8Array) => createHash("sha256").update(content).digest("hex").slice(0, 24);
const waiting = new Map<number, (message: WorkerMessage) => void>();
const ports: MessagePort[] = [];
let [lastId, lastSlot] = [0, 0];

/** Replies by request. A day and a sweep take many seconds, and most builds have the solver of the last. */
let replies: Record<string, WorkerMessage> | undefined;

export async function startSolver(wasm: Uint8Array<ArrayBuffer> = readFileSync(join(dist, "wasm/solver.wasm"))): Promise<void> {
  runInThisContext(readFileSync(join(go(["env", "GOROOT"]), "lib/wasm/wasm_exec.js"), "utf8"));
  globalThis.MessageChannel = class extends MessageChannel {
    constructor() {
      super();
      ports.push(this.port1);
    }
  };
  const runtime = new worker.Go();
  const { instance } = await WebAssembly.instantiate(wasm, runtime.importObject);
  worker.postMessage = (message) => message.kind === "progress" || waiting.get(message.id)?.(message);
  await new Promise((resolve, reject) => {
    waiting.set(0, resolve);
    runtime.run(instance).then(() => reject(new Error("the solver stopped")), reject);
  });
}

/** Go never ends, and the port through which it yields would keep the process alive. */
export const stopSolver = () => ports.forEach((port) => port.close());

/** Returns what saves them for the next build. */
export function rememberReplies(): () => void {
  const [path, solver] = [join(dist, "cache/replies.json"), hashOf(readFileSync(join(dist, "wasm/solver.wasm")))];
  const saved = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  replies = saved.solver === solver ? saved.replies : {};
  return () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify({ solver, replies }));
  };
}

export function connect(): Solver {
  const slot = ++lastSlot;
  let held: Scene | undefined;
  async function call<Name extends keyof Operations>(
    operation: Name,
    args: Operations[Name][0],
    { scene = held }: CallOptions = {},
  ) {
    const [id, body] = [++lastId, JSON.stringify(args)];
    const key = ["day", "fixedSet", "network"].includes(operation) ? hashOf(`${operation} ${body} ${scene?.fragment}`) : "";
    const message =
      replies?.[key] ??
      (await new Promise<WorkerMessage>((resolve) => {
        waiting.set(id, resolve);
        const change = sceneChange(held, scene);
        held = scene;
        // Never at once, since Go may be what is calling.
        setImmediate(() => worker.onmessage({ data: { id, slot, operation, body, ...change, files: [] } }));
      }));
    waiting.delete(id);
    if (key && replies) replies[key] = message;
    if (message.kind === "error") throw new Error(JSON.parse(message.body));
    return JSON.parse(message.body) as Operations[Name][1];
  }
  return { call, close: () => undefined, rest: () => undefined };
}

/** What a scene needs, with nothing stored and nothing in motion. */
export async function nodeServices(): Promise<Services & { links: LinkReader; linkStore: LinkStore }> {
  const [solver, store] = [connect(), { put: async () => undefined, get: async () => undefined }];
  const linkStore = new LinkStore(store, () => undefined);
  const noFiles = () => Promise.reject(new Error("no file has been imported"));
  const never = () => () => undefined;
  return {
    description: await solver.call("describe", {}),
    pool: new Pool(1, connect, () => false),
    setups: { scene: noFiles, reading: noFiles },
    clock: { now: () => 0, nextFrame: never, after: never, prefersStill: () => true },
    connect: () => ({ front: connect(), back: connect() }),
    links: new LinkReader(solver, store, linkStore),
    linkStore,
  };
}
