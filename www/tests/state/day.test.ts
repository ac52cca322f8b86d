import { signal } from "@preact/signals-core";
import assert from "node:assert/strict";
import { test } from "node:test";
import { PythonMethod } from "../../src/code/method";
import { DayPlayer } from "../../src/day/player";
import { Reel } from "../../src/day/reel";
import { DayRun } from "../../src/day/run";
import { Pool, poolSize } from "../../src/state/pool";
import { openApp, turn } from "./support";

// The worst case: at every decision another AP serves, and a user comes or goes.
const frameAt = (i) => ({
  users: Array.from({ length: 1 + (i % 2) }, () => [10 * i, 0]).flat(),
  plans: { paper: { serving: [i % 2], woken: [i % 2], power_w: 1, waking_w: 0 } },
});

test("however fast the day runs, the lights change under three times a second, and users glide", () => {
  const frames = Array.from({ length: 720 }, (_, i) => frameAt(i));
  for (const decisionsPerSecond of [1.5, 6, 24]) {
    const [reel, snapshots] = [new Reel(frames), new Set()];
    for (let ms = 0; ms < 10_000; ms += 16) {
      const position = (decisionsPerSecond * ms) / 1000;
      const { live } = reel.at(position, "paper", ms, false);
      snapshots.add(live.now);
      assert.ok(Math.abs(live.users[0][0] - 10 * position) < 1e-9);
    }
    assert.ok(snapshots.size >= 15 && snapshots.size < 30, String(snapshots.size));
  }
});

/** Each call waits in `asked` until the test answers it, with two frames. */
async function slowDay(workers, methods, own) {
  const [asked, isHeld] = [[], signal(false)];
  const call = (_, { job, next, script }, options) =>
    new Promise((resolve, reject) => {
      asked.push({ job, script, answer: () => (resolve([frameAt(next), frameAt(next + 1)]), turn()) });
      options.signal.addEventListener("abort", () => reject(new Error("stopped")));
    });
  const pool = new Pool(
    workers,
    () => ({ call, close() {} }),
    () => isHeld.value,
  );
  const run = new DayRun({ scenario: {} }, pool, Promise.resolve({ decisions: 24, afresh: [], margins_db: [0] }), own);
  await turn();
  run.shown = methods.at(-1);
  run.add(methods, false);
  run.want(true);
  await turn();
  return { run, asked, isHeld, pool };
}

test("a day is computed only while it is wanted, and no slider waits", async () => {
  const { run, asked, isHeld } = await slowDay(1, ["paper"]);
  await asked[0].answer();
  run.want(false);
  await asked[1].answer();
  assert.deepEqual([asked.length, run.bills("paper").length], [2, 4]);
  isHeld.value = true;
  run.want(true);
  await turn();
  assert.equal(asked.length, 2);
  isHeld.value = false;
  await turn();
  assert.equal(asked.length, 3);
});

const kindOf = ({ job }) => (!job ? "fixed" : job.lower_bound ? "floor" : job.methods[0]);

test("the method on the map goes first, then the other bills and the fixed set, and the lower bound last", async () => {
  const { asked } = await slowDay(1, ["paper", "predictive"]);
  for (const call of asked) await call.answer();
  const kinds = asked.map(kindOf).filter((kind, i, all) => kind !== all[i - 1]);
  assert.deepEqual(kinds, ["predictive", "paper", "fixed", "floor"]);
});

test("the jobs of a day are shared among the workers", async () => {
  const { asked } = await slowDay(4, ["paper", "predictive"]);
  assert.deepEqual(asked.map(kindOf).sort(), ["fixed", "floor", "paper", "predictive"]);
});

test("the search for the fixed set does not start while a slider waits", async () => {
  const { asked, isHeld } = await slowDay(1, ["paper"]);
  const slices = 12;
  for (let i = 0; i < slices - 1; i++) await asked[i].answer();
  isHeld.value = true;
  await asked[slices - 1].answer();
  assert.equal(asked.length, slices);
  isHeld.value = false;
  await turn();
  assert.deepEqual(asked.slice(slices).map(kindOf), ["fixed"]);
});

test("a hidden day gives up its search for the fixed set, and starts it again when it is shown", async () => {
  const { run, asked, pool } = await slowDay(1, ["paper"]);
  for (let slice = 0; slice < 12; slice++) await asked[slice].answer();
  run.want(false);
  await turn();
  assert.deepEqual([pool.isIdle.value, run.error.value], [true, undefined]);
  run.want(true);
  await turn();
  assert.deepEqual(asked.slice(12).map(kindOf), ["fixed", "fixed"]);
});

test("the visitor's method holds no worker, tells its progress, and waits while its day is hidden", async () => {
  const steps = [];
  async function day({ to }, _scene, _stop, watcher) {
    for (let decisions = 12; decisions <= to; decisions += 12) {
      await watcher.turn();
      await new Promise((resolve) => steps.push(() => (resolve(), turn())));
      watcher.onProgress(decisions);
    }
    return ["its script"];
  }
  const { run, asked, pool } = await slowDay(1, ["yours"], { run: 1, day });
  run.add(["yours"], true);
  run.want(false);
  await steps[0]();
  assert.deepEqual([steps.length, pool.isIdle.value, run.decided.value], [1, true, { done: 12, asked: 48 }]);
  run.want(true);
  await turn();
  for (const step of steps) await step();
  assert.deepEqual(run.decided.value, { done: 48, asked: 48 });
  for (const call of asked) await call.answer();
  assert.deepEqual(asked.find((call) => kindOf(call) === "yours").script, ["its script"]);
});

test("a day whose interpreter was put to rest starts again, a slice at a time", async () => {
  const asked = [];
  const sandbox = {
    isRunning: false,
    async record({ body }) {
      const { next } = JSON.parse(body);
      asked.push(next);
      sandbox.isRunning = true;
      return { script: [{ decision: next }] };
    },
  };
  const method = new PythonMethod({ path: "mine.py", text: "" }, { lend: () => ({ sandbox, end() {} }) }, {});
  const watcher = { turn: async () => (sandbox.isRunning &&= asked.length !== 2), onProgress() {} };
  const script = await method.day({ to: 3 }, {}, new AbortController().signal, watcher);
  assert.deepEqual(asked, [0, 1, 0, 1, 2]);
  assert.deepEqual(
    script.map(({ decision }) => decision),
    [0, 1, 2],
  );
});

test("the pool is sized by the cores, and bounded by the memory", () => {
  const devices = [
    {},
    { hardwareConcurrency: 2 },
    { hardwareConcurrency: 64, deviceMemory: 32 },
    { hardwareConcurrency: 8, deviceMemory: 0.5 },
  ];
  assert.deepEqual(devices.map(poolSize), [1, 2, 8, 1]);
});

test("the day plays no further than it is known, and not by itself under reduced motion", async () => {
  const { clock } = await openApp();
  const player = new DayPlayer(signal({ decisions: 24, known: 2 }), signal(true), clock);
  player.begin({ autoplay: "1" });
  clock.advance(60_000);
  assert.deepEqual([player.hour.value, player.decision.value, player.playing.value], [1, 1, true]);
  clock.still = true;
  player.begin({ autoplay: "1" });
  assert.deepEqual([player.restingHour(), player.decision.value], [24, undefined]);
});
