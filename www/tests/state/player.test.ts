import assert from "node:assert/strict";
import { test } from "node:test";
import { batch, effect } from "@preact/signals-core";
import { formatFragment, parseFragment } from "../../src/state/options";
import { stepMilliseconds } from "../../src/state/player";
import { openApp, startApp, turn } from "./support";

const stepMs = stepMilliseconds(3);

test("a change plays from its first step once it is solved, and rests off stage", async () => {
  const { player, clock, answer, setUsers } = await openApp();
  await setUsers(2);
  assert.equal(player.playing.value, false);
  await answer();
  clock.advance(stepMs);
  player.onStage.value = false;
  clock.advance(9 * stepMs);
  assert.deepEqual([player.index.value, player.playing.value], [1, true]);
  player.onStage.value = true;
  clock.advance(2 * stepMs);
  assert.deepEqual([player.index.value, player.playing.value, player.progress.value], [2, false, 1]);
});

test("until a cue's result is in, the player is bound for the cue's step", async () => {
  const { player, answer, setUsers } = await openApp();
  await setUsers(2);
  assert.equal(player.destination(), Infinity);
  player.cue(0);
  assert.deepEqual([player.index.value, player.destination()], [2, 0]);
  await answer();
  assert.deepEqual([player.index.value, player.destination()], [0, 0]);
  player.seek(1);
  assert.equal(player.destination(), 1);
});

for (const reports of [0, 1, 2]) {
  test(`a cue holds after a search has reported ${reports} plans on its way`, async () => {
    const { player, front } = await startApp("users=1&method=optimal");
    player.cue(0);
    await turn();
    for (let i = 0; i < reports; i++) front.asked.at(-1).bestSoFar();
    await front.asked.at(-1).answer();
    assert.deepEqual(player.position(), { at: 0, count: 3 });
  });
}

test("with reduced motion a change shows its last step", async () => {
  const { player, clock, answer, setUsers } = await openApp();
  clock.still = true;
  await setUsers(2);
  await answer();
  assert.deepEqual([player.index.value, player.playing.value], [2, false]);
});

test("the link holds a step only while the player rests short of the end", async () => {
  const { app, player } = await openApp("theme=light");
  player.seek(1);
  assert.equal(app.fragment.value, "users=1&method=paper&theme=light&step=2");
  player.seek(2);
  assert.equal(app.fragment.value, "users=1&method=paper&theme=light");
});

test("a link's view keys come back as written, and bad ones are named", () => {
  const link = "seed=3&method=optimal&view=table&embed=1&controls=users,delta&step=4";
  const { scenario, options, ignored } = parseFragment(`#${link}&theme=pink`);
  assert.equal(formatFragment(scenario, options), link);
  assert.deepEqual(ignored, ['theme must be dark or light, not "pink"']);
});

test("whoever reads the player as a result comes in sees the step that it will show", async () => {
  for (const [cue, expected] of [
    [undefined, 2],
    [1, 1],
    ["play", 0],
  ]) {
    const { player, front } = await startApp("users=1");
    player.cue(cue);
    await turn();
    const seen = new Set();
    effect(() => void (player.steps.value.length > 0 && seen.add(player.index.value)));
    await front.asked.at(-1).answer();
    assert.deepEqual([...seen], [expected]);
  }
});

test("a seek that answers a new result holds, though it comes before the player's own effect", async () => {
  const { player, workspace, answer, setUsers } = await openApp();
  const outcome = () => workspace.study.value.outcomeOf(workspace.method.value, workspace.serve.value);
  await setUsers(2);
  await answer();
  batch(() => {
    outcome().value = { ...outcome().value, answer: structuredClone(outcome().value.answer) };
    player.seek(1);
  });
  assert.deepEqual(player.position(), { at: 1, count: 3 });
});
