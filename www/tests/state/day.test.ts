import { signal } from "@preact/signals-core";
import assert from "node:assert/strict";
import { test } from "node:test";
import { DayPlayer } from "../../src/day/player";
import { Reel } from "../../src/day/reel";
import { DayRun } from "../../src/day/run";
import { openApp, turn } from "./support";

// The worst case: at every decision another AP serves, and a user comes or goes.
const frameAt = (i) => ({
  users: Array.from({ length: 1 + (i % 2) }, () => ({ x: 10 * i, y: 0 })),
  plans: { paper: { serving: [i % 2], woken: [i % 2] } },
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

function slowDay() {
  const asked = [];
  const call = (_, { from }) =>
    new Promise((resolve) => asked.push(() => (resolve({ frames: [frameAt(from), frameAt(from + 1)], decisions: 24 }), turn())));
  return { run: new DayRun({}, { call }), asked };
}

test("a day is computed only while it is wanted", async () => {
  const { run, asked } = slowDay();
  run.want(true);
  await asked[0]();
  run.want(false);
  await asked[1]();
  assert.deepEqual([asked.length, run.frames.length], [2, 4]);
  run.want(true);
  assert.equal(asked.length, 3);
});

test("the day plays no further than it is known, and not by itself under reduced motion", async () => {
  const [{ clock }, { run, asked }] = [await openApp(), slowDay()];
  const player = new DayPlayer(signal(run), signal(true), clock);
  run.want(true);
  await asked[0]();
  player.begin({ autoplay: "1" });
  clock.advance(60_000);
  assert.deepEqual([player.hour.value, player.decision.value, player.playing.value], [1, 1, true]);
  clock.still = true;
  player.begin({ autoplay: "1" });
  assert.deepEqual([player.restingHour(), player.decision.value], [24, undefined]);
});
