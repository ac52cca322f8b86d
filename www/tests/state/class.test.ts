import assert from "node:assert/strict";
import { test } from "node:test";
import { pythonArguments } from "../../src/code/class-files";
import { drafts, saveDraft, titlesOf } from "../../src/code/drafts";
import { decodeSource } from "../../src/code/encoding";

test("the command gets a path of its own for each file, and a name where it would not rank the file as the page does", () => {
  const paths = ["mine.py", "Mine.py", "mine-1.py", "random.py", "all on.py", "randomly.py"];
  const entrants = [...paths.map((path) => ({ path, text: "def decide" })), { path: "helper.py", text: "" }];
  assert.deepEqual(pythonArguments(entrants), [
    "mine-2.py",
    "Mine-3.py",
    "mine-1.py",
    "random.py=random.py",
    "file-5=all on.py",
    "randomly.py",
    "helper.py=helper.py",
  ]);
});

test("a file is read in the encoding that an editor gave it", () => {
  const wide = () => Buffer.from("\ufeff# é", "utf16le");
  for (const bytes of [wide(), wide().swap16(), Buffer.from("\ufeff# é"), Buffer.from("# é", "latin1")])
    assert.equal(decodeSource(bytes), "# é");
  assert.equal(decodeSource(Buffer.from("#!python\r\n# coding: koi8-r\r\n\xc1", "latin1")).at(-1), "\u0430");
});

test("drafts are named by what sets them apart", () => {
  const long = "x".repeat(60);
  const texts = ["def f():\n  a = 1", "def f():\n  a = 2", `${long}1`, `${long}2`, ""];
  const titles = titlesOf(
    texts.map((text) => ({ text, savedAt: 0 })),
    ["def f():"],
  );
  assert.deepEqual(
    [0, 1, 4].map((i) => titles[i].split(" · ")[0]),
    ["a = 1", "a = 2", "empty"],
  );
  assert.equal(new Set(titles).size, texts.length);
});

test("a draft that the storage refused is saved later, beside what another tab wrote meanwhile", () => {
  const storage = { text: "[]", isFull: true };
  const setItem = (_, text) => (storage.isFull ? assert.fail("full") : (storage.text = text));
  Object.defineProperty(globalThis, "localStorage", { value: { getItem: () => storage.text, setItem } });
  saveDraft("first", "a");
  Object.assign(storage, { text: JSON.stringify([{ id: "other", text: "b", savedAt: 1 }]), isFull: false });
  saveDraft("second", "b");
  assert.deepEqual(
    JSON.parse(storage.text).map(({ id }) => id),
    ["second", "first", "other"],
  );
  assert.deepEqual(
    drafts().map(({ text }) => text),
    ["b", "a"],
  );
});
