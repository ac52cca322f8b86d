// The worker in which a visitor's Python runs, beside a copy of the solver that answers it.
// Python can reach all of this. The boundary is the frame around it: see sandbox.ts.

import { createGo } from "built:go";
import { loadPyodide, type PyodideInterface } from "pyodide";
import lockFile from "pyodide/pyodide-lock.json";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import module from "../../../core/program/cellwake.py";
import { limits, type Files, type Job, type Reply } from "./messages";

interface Method {
  decide(opening: string, ask: (request: string) => string): string;
  destroy(): void;
}

/** Text goes out as it is printed, so that an endless loop loses none, up to this many times in a job. */
const promptPrints = 200;
/** Memory never shrinks, so the map's interpreter is replaced once it has grown past this. Any other ends with its job. */
const spentMB = 256;

let [isSpent, isLarge] = [false, false];

async function startPython({ cpython, stdlib }: Files): Promise<PyodideInterface> {
  const grow = WebAssembly.Memory.prototype.grow;
  WebAssembly.Memory.prototype.grow = function (pages) {
    const megabytes = this.buffer.byteLength / 2 ** 20 + pages / 16;
    isLarge ||= megabytes > spentMB;
    isSpent ||= megabytes > limits.memoryMB;
    if (megabytes > limits.memoryMB) throw new RangeError("over the limit"); // which Python raises as a MemoryError
    return grow.call(this, pages);
  };
  const realFetch = fetch;
  const standIn = async (url: unknown) =>
    new Response(String(url).endsWith(".wasm") ? cpython : stdlib, { headers: { "content-type": "application/wasm" } });
  Object.assign(globalThis, { fetch: standIn });
  const lockFileContents = JSON.stringify({ info: lockFile.info, packages: {} });
  const python = await loadPyodide({
    indexURL: "blob:python/",
    packageBaseUrl: "blob:python/",
    lockFileContents,
    env: { PYTHONHASHSEED: "0" },
    createPyodideModule,
  });
  Object.assign(globalThis, { fetch: realFetch });
  python.setStdin({ stdin: () => null });
  return python;
}

/** WebKit opens caches even for a frame with no origin. A worker of Python's own would have them again. */
function removeCaches(): void {
  for (let holder: object | null = globalThis; holder; holder = Object.getPrototypeOf(holder))
    for (const name of ["caches", "Worker"]) Reflect.deleteProperty(holder, name);
}

/** Takes Python's output for one job at a time. */
function capturePrints(python: PyodideInterface, send: (reply: Reply) => void) {
  const decoder = new TextDecoder();
  let [held, prints, characters] = ["", 0, 0];
  const flush = () => {
    if (held) send({ kind: "print", text: held });
    held = "";
  };
  const write = (bytes: Uint8Array) => {
    const room = limits.printedCharacters - characters;
    characters += bytes.length;
    held += decoder.decode(bytes.subarray(0, Math.max(0, room)), { stream: true });
    if (room < bytes.length)
      throw new (python.FS as unknown as { ErrnoError: new (code: number) => Error }).ErrnoError(python.ERRNO_CODES.EFBIG ?? 0);
    if (prints++ < promptPrints) flush();
    return bytes.length;
  };
  python.setStdout({ write });
  python.setStderr({ write });
  python.runPython("import sys; sys.stdout.reconfigure(write_through=True, line_buffering=True)");
  return {
    startDecision: () => (characters = 0),
    isFlooded: () => characters > limits.printedCharacters,
    endJob: () => ([prints] = [0, flush()]),
  };
}

async function serve(files: Files, port: MessagePort): Promise<void> {
  const send = (reply: Reply) => port.postMessage(reply);
  const python = await startPython(files);
  removeCaches();
  const output = capturePrints(python, send);
  const globals = python.toPy({ __name__: "cellwake" });
  python.runPython(module, { globals, filename: "<cellwake>" });
  const flushPython = python.runPython("import sys; sys.stdout.flush") as () => void;

  let held: { session: string; method: Method } | undefined;
  let job: Job;
  function decide(opening: string, ask: (request: string) => string): string {
    output.startDecision();
    if (held?.session !== job.session || (job.operation === "day" && JSON.parse(opening).decision === 0)) {
      held?.method.destroy();
      held = { session: job.session, method: globals.get("Method")(job.source, job.path) };
    }
    const last = held.method.decide(opening, ask);
    if (!output.isFlooded()) flushPython();
    if (!output.isFlooded()) return last;
    isSpent = true; // Python still holds what it could not print
    const error = `${job.path} printed more than the limit of ${limits.printedCharacters.toLocaleString("en")} characters in one decision`;
    return JSON.stringify({ error, line: JSON.parse(last).line });
  }

  // wasm/internal/worker/container.go calls decide, and adds record.
  const container: Pick<Method, "decide"> & { record?(request: object): object } = {
    decide(opening, ask) {
      try {
        return decide(opening, ask);
      } catch (error) {
        isSpent = true;
        return JSON.stringify({ error: `${job.path} crashed Python (${String(error).split("\n")[0]})` });
      }
    },
  };
  Object.assign(globalThis, { container });
  const go = createGo(globalThis, setTimeout);
  go.env = { GODEBUG: "gcstoptheworld=1" };
  void go.run((await WebAssembly.instantiate(files.solver, go.importObject)).instance);

  port.addEventListener("message", ({ data }: MessageEvent<Job>) => {
    job = data;
    let outcome: object;
    try {
      outcome = container.record?.({ ...job, files: [] }) ?? {};
    } catch (error) {
      [outcome, isSpent] = [{ error: `${job.path} crashed Python (${String(error)})` }, true];
    }
    output.endJob();
    send({ kind: "done", ...outcome, isSpent: isSpent || (isLarge && job.operation === "solve") });
  });
  port.start();
  send({ kind: "ready" });
}

addEventListener(
  "message",
  ({ data, ports: [port] }: MessageEvent<Files>) => {
    if (port)
      serve(data, port).catch((error: unknown) => port.postMessage({ kind: "done", error: String(error) } satisfies Reply));
  },
  { once: true },
);
