// The story's figures come from the solver. These hold the words around them.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import ownScenes from "../../../assets/exhibits.json" with { type: "json" };
import { nodeServices, startSolver, stopSolver } from "../../tools/node-solver";
import { cheapPriceW, cityLink, easyTarget, rivalsLink, storyTrials, withKey } from "../../tools/story-facts";

await startSolver();
const { sceneOf, solve, highest, slowest, means, day } = storyTrials(await nodeServices());
after(stopSolver);

test("at first nobody notices a tap, and each saves about what an AP draws awake", async () => {
  const all = [...Array(15).keys()];
  const before = await solve(ownScenes.puzzle, "manual", all);
  assert.ok(before.amplifier_power_w < before.total_power_w / 1000);
  for (const ap of all) {
    const without = await solve(ownScenes.puzzle, "manual", all.toSpliced(ap, 1));
    assert.equal(without.status, "ok");
    assert.ok(Math.abs(before.total_power_w - without.total_power_w - 5) < 0.05);
  }
});

test("two milliwatts do what a watt could not", async () => {
  assert.ok((await slowest([0], 30)) < 1.5);
  assert.ok((await slowest([0, 1], 0)) > 1.5);
});

test("small cells do as well at an easy target, need more APs at the usual one, and give up sooner", async () => {
  const cells = (link) => withKey(link, "small_cells", true);
  const easy = withKey(ownScenes.pair, "target_se", easyTarget);
  const ratio = async (link) =>
    (await solve(cells(link), "optimal")).total_power_w / (await solve(link, "optimal")).total_power_w;
  assert.ok((await ratio(easy)) < 1.005);
  assert.ok((await ratio(ownScenes.pair)) > 1.2);
  assert.ok((await highest(cells(ownScenes.pair))) < (await highest(ownScenes.pair)) - 0.5);
});

test("the puzzle's method can be beaten, and the optimum wakes every AP", async () => {
  const [best, paper] = [await solve(ownScenes.puzzle, "optimal"), await solve(ownScenes.puzzle, "paper")];
  assert.ok(best.serving.length < paper.serving.length);
  assert.equal((await solve(ownScenes.steps, "optimal")).measured.length, 15);
  assert.deepEqual((await solve(ownScenes.steps, "predictive")).serving, (await solve(ownScenes.steps, "optimal")).serving);
});

test("the optimum wins while waking is free, and comes last at one second", async () => {
  const [free, paid] = [await means(withKey(rivalsLink, "wake_s", 0)), await means(rivalsLink)];
  for (const method of ["paper", "predictive", "random"])
    assert.ok(free("optimal") <= free(method) && paid("optimal") > paid(method));
  assert.ok(paid("predictive") < paid("paper"));
});

test("the paper's method is no better than chance at 1.5 in its own setting, and far better in the city", async () => {
  const [easy, city] = [
    await means(withKey(rivalsLink, "target_se", 1.5), ["paper", "random"]),
    await means(cityLink, ["paper", "random"]),
  ];
  assert.ok(easy("paper") >= easy("random"));
  assert.ok(city("paper") < 0.75 * city("random"));
  assert.ok((await sceneOf(cityLink)).fixed_w < (await sceneOf(rivalsLink)).fixed_w);
});

test("in the city the fewest is not the best, and cheaper APs call for more", async () => {
  const [usual, cheap] = [
    await solve(ownScenes.curve, "optimal"),
    await solve(withKey(ownScenes.curve, "p_bb_w", cheapPriceW), "optimal"),
  ];
  assert.ok(cheap.serving.length > usual.serving.length);
});

test("a fixed set has most of the day's saving, and slower decisions raise the outage", async () => {
  const [quick, slow] = [await day(ownScenes.day), await day(withKey(ownScenes.day, "interval_s", 60))];
  assert.ok(quick.fixed > 0.75 * quick.own && quick.fixed < quick.own);
  assert.ok(Math.abs(slow.own - quick.own) < 0.01);
  assert.ok(slow.outage > 1.5 * quick.outage);
});
