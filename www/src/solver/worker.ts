// The worker's entry. Its first message is the solver's bytes; from then on Go takes the messages.

import { createGo } from "built:go";
import type { WorkerMessage } from "./protocol";

async function run(bytes: ArrayBuffer): Promise<string> {
  try {
    const go = createGo(globalThis, setTimeout);
    // With one thread, a collection that runs beside the solver lasts long and slows its every write.
    go.env = { GODEBUG: "gcstoptheworld=1" };
    const { instance } = await WebAssembly.instantiate(bytes, go.importObject);
    Object.assign(globalThis, { wasmMemory: instance.exports.mem }); // for tools/bench.ts
    await go.run(instance);
    return "it ran out of memory or failed";
  } catch (error) {
    return String(error);
  }
}

addEventListener(
  "message",
  async (event: MessageEvent<ArrayBuffer>) => {
    postMessage({ id: 0, kind: "died", body: await run(event.data) } satisfies WorkerMessage);
  },
  { once: true },
);
