import assert from "node:assert/strict";
import { test } from "node:test";
import { Placer } from "../../src/map/placer";

const map = { width: 400, height: 400 };
const lettering = { size: 10, widthOf: (text) => 6 * text.length, covered: [] };
const node = { at: [200, 200], radius: 5 };
const crowd = { at: [200, 200], radius: 12 };

test("a hemmed-in label stands off on a line to its node, if it has leave", () => {
  const placer = new Placer(map, lettering, [node, crowd], []);
  assert.equal(placer.place(node, ["AP 1"], { mayCover: true, mayStandOff: false }), undefined);
  const { at, leader } = placer.place(node, ["AP 1"], { mayCover: true, mayStandOff: true });
  assert.deepEqual(leader, [
    [200, at[1] - 6.5],
    [200, 203.5],
  ]);
});

test("a label covers a faint mark only with leave", () => {
  const placer = new Placer(map, lettering, [node], [crowd]);
  assert.equal(placer.place(node, ["AP 1"], { mayCover: false, mayStandOff: false }), undefined);
  assert.equal(placer.place(node, ["AP 1"], { mayCover: true, mayStandOff: false }).leader, undefined);
});

test("a text too long for the map gives way to the next", () => {
  const placer = new Placer(map, lettering, [node], []);
  assert.equal(placer.place(node, ["long".repeat(20), "short"], { mayCover: false, mayStandOff: false }).text, "short");
});
