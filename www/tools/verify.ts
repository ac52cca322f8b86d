// Solves the reference cases with the solver in dist/site, and fails unless every answer is right.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import { gunzipSync } from "node:zlib";
import type { GoRuntime } from "built:go";
import type { Operations, WorkerMessage } from "../src/solver/protocol";
import { dist, go, root } from "./paths";

interface Reference {
  status: string;
  paper?: { serving?: number[] };
  optimal?: { total_power_w?: number };
}

const cases = join(root, "core/internal/testcase/testdata");
const tolerance = 1e-4;

/** Go takes this process for its worker. */
const worker = globalThis as unknown as {
  Go: new () => GoRuntime;
  onmessage(event: { data: object }): void;
  postMessage(message: WorkerMessage): void;
};

const nextMessage = () =>
  new Promise<WorkerMessage>((resolve) => (worker.postMessage = (message) => message.kind === "progress" || resolve(message)));

async function startSolver(): Promise<void> {
  const path = /id="asset-solver" data-url="([^"]+)"/.exec(readFileSync(join(dist, "site/index.html"), "utf8"))?.[1] ?? "";
  runInThisContext(readFileSync(join(go(["env", "GOROOT"]), "lib/wasm/wasm_exec.js"), "utf8"));
  const runtime = new worker.Go();
  const { instance } = await WebAssembly.instantiate(gunzipSync(readFileSync(join(dist, "site", path))), runtime.importObject);
  const alive = nextMessage();
  void runtime.run(instance).then(() => assert.fail("the solver stopped"));
  await alive;
}

async function call<Name extends keyof Operations>(
  operation: Name,
  args: Operations[Name][0],
  scene = "",
): Promise<Operations[Name][1]> {
  const reply = nextMessage();
  worker.onmessage({ data: { id: 1, operation, body: JSON.stringify(args), scene, files: [] } });
  const { kind, body } = await reply;
  assert.equal(kind, "reply", body);
  return JSON.parse(body);
}

await startSolver();
const answers = readdirSync(cases).filter((name) => name.endsWith(".want.json"));
assert.ok(answers.length > 0, "there are no reference cases");
for (const name of answers) {
  const want: Reference = JSON.parse(readFileSync(join(cases, name), "utf8"));
  const text = readFileSync(join(cases, name.replace(".want", "")), "utf8");
  const { scene } = await call("edit", { edit: { action: "open", text } });
  const { result } = await call("solve", { method: "paper" }, scene.fragment);
  assert.deepEqual([result.status, result.serving], [want.status, want.paper?.serving ?? []], name);
  const bestW = want.optimal?.total_power_w;
  if (!bestW) continue;
  const gotW = (await call("solve", { method: "optimal" }, scene.fragment)).result.total_power_w;
  assert.ok(Math.abs(gotW / bestW - 1) < tolerance, `${name}: the optimum is ${bestW} W, not ${gotW} W`);
}
console.log(`The site's solver gives the answers of all ${answers.length} reference cases.`);
process.exit(0); // Go never ends by itself
