import assert from "node:assert/strict";
import { test } from "node:test";
import { Tally } from "../../src/figures/tally";

const found = (status) => ({ optimal: { status, measured: 9, serving: 3, power: 1, efficiency: 1, waking: 1 } });

/** Answers a point's networks in some order, as a sweep does, and tells whether its optimum is proven on them all. */
function isProven(order, hard, tooHard = []) {
  const tally = new Tally(order.length);
  for (const network of order) {
    tally.add(network, tally.wantsOptimum ? found(hard.includes(network) ? "time_limit" : "ok") : {});
    for (let next = tally.takeHard(); next !== undefined; next = tally.takeHard())
      tally.addLongSearch(next, found(tooHard.includes(next) ? "time_limit" : "ok"));
  }
  const statuses = tally.list().map(({ optimal }) => optimal?.status);
  assert.equal(statuses.includes("time_limit"), !statuses.every((status) => status === "ok"), "a network went missing unseen");
  return !statuses.includes("time_limit");
}

test("whether a point keeps its optimum does not depend on the order of the answers", () => {
  const networks = Array.from({ length: 200 }, (_, network) => network);
  for (const order of [networks, networks.toReversed(), networks.map((network) => (network * 77) % 200)]) {
    assert.equal(isProven(order, [0, 1, 199]), true);
    assert.equal(isProven(order, networks.slice(1, 21)), true);
    assert.equal(isProven(order, networks.slice(1, 22)), false);
    assert.equal(isProven(order, [0, 1, 2]), false);
    assert.equal(isProven(order, [5, 150], [150]), false);
  }
  assert.equal(isProven([0], [0]), true);
});
