// Solves the reference cases with the solver in dist/site, and fails unless every answer is right.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { connect, startSolver, stopSolver } from "./node-solver";
import { dist, root } from "./paths";

interface Reference {
  status: string;
  paper?: { serving?: number[] };
  optimal?: { total_power_w?: number };
}

const cases = join(root, "core/internal/testcase/testdata");
const tolerance = 1e-4;

const path = /id="asset-solver" data-url="([^"]+)"/.exec(readFileSync(join(dist, "site/index.html"), "utf8"))?.[1] ?? "";
await startSolver(gunzipSync(readFileSync(join(dist, "site", path))));
const { call } = connect();
const answers = readdirSync(cases).filter((name) => name.endsWith(".want.json"));
assert.ok(answers.length > 0, "there are no reference cases");
for (const name of answers) {
  const want: Reference = JSON.parse(readFileSync(join(cases, name), "utf8"));
  const text = readFileSync(join(cases, name.replace(".want", "")), "utf8");
  const { scene } = await call("edit", { edit: { action: "open", text } });
  const { result } = await call("solve", { method: "paper" }, { scene });
  assert.deepEqual([result.status, result.serving], [want.status, want.paper?.serving ?? []], name);
  const bestW = want.optimal?.total_power_w;
  if (!bestW) continue;
  const gotW = (await call("solve", { method: "optimal" }, { scene })).result.total_power_w;
  assert.ok(Math.abs(gotW / bestW - 1) < tolerance, `${name}: the optimum is ${bestW} W, not ${gotW} W`);
}
console.log(`The site's solver gives the answers of all ${answers.length} reference cases.`);
stopSolver();
