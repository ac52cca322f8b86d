import assert from "node:assert/strict";
import { test } from "node:test";
import { History } from "../../src/state/history";
import { longestLink } from "../../src/state/store";
import { backHome, onDetour, withToggled, withView } from "../../src/state/work";
import { fakeStore, sceneOf, startApp, turn } from "./support";

/** A tab: its entries outlast a reload, as its store does. */
async function openTab(link, room = Infinity) {
  const tab = { entries: [{ fragment: link }], at: 0, store: fakeStore() };
  const write = (mark, isNewEntry, fragment = tab.entries[tab.at].fragment) => {
    assert.ok(fragment.length <= longestLink);
    const kept = tab.entries.filter((_, i) => (isNewEntry ? i <= tab.at : i !== tab.at));
    if (kept.reduce((used, entry) => used + entry.fragment.length, fragment.length) > room) return false;
    if (isNewEntry) tab.entries.length = ++tab.at;
    tab.entries[tab.at] = { mark, fragment };
    return true;
  };
  tab.load = async () => {
    const { fragment, mark } = tab.entries[tab.at];
    const started = await startApp(fragment, tab.store);
    const isLoaded = () => tab.app === started.app;
    Object.assign(tab, started);
    tab.history = new History(tab.app, { write: (...all) => !isLoaded() || write(...all), takesEntries: true }, mark);
  };
  tab.go = (by) => tab.history.arrive(tab.entries[(tab.at += by)].fragment, tab.entries[tab.at].mark);
  await tab.load();
  return tab;
}

const networkOf = ({ scene, serve, setups }) => ({
  keys: scene.scenario,
  survey: scene.survey?.pair.length,
  serve,
  setup: setups && `${setups.file.name} ${setups.index}`,
});
const madeOf = (work) => ({ ...networkOf(work), provenance: work.provenance, home: work.detour && networkOf(work.detour.home) });
const isEqual = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const largeSurvey = "x".repeat(longestLink);

/** The model is a list of snapshots for Back, each with its list for Undo, and the text last typed. */
async function playRandomly(seed) {
  const random = (n) => (seed = (seed * 48_271) % 2_147_483_647) % n;
  const tab = await openTab("users=3&aps=6&seed=1&method=manual");
  const now = () => tab.journal.work.value;
  const shownOf = () => ({ made: madeOf(now()), view: now().view.view });
  const model = { undo: [], undoAt: [[]], entries: [shownOf()], at: 0, code: undefined };
  const set = (key, value, options) => tab.app.change({ action: "set", key, text: String(value) }, options);

  /** Each returns what must then hold of the network. */
  const changes = {
    async tap({ keys, serve }) {
      const ap = random(keys.aps);
      await tab.journal.commit((work) => withToggled(work, ap));
      return { serve: serve.includes(ap) ? serve.filter((other) => other !== ap) : [...serve, ap].toSorted((a, b) => a - b) };
    },
    async remove({ keys, serve }) {
      if (keys.aps === 1) return {};
      const index = random(keys.aps);
      await tab.app.change({ action: "remove", kind: "aps", index });
      return { serve: serve.filter((ap) => ap !== index).map((ap) => ap - Number(ap > index)) };
    },
    async redraw() {
      await tab.app.change({ action: "redraw" });
      return { serve: [], home: undefined };
    },
    async drag({ keys, serve }) {
      const gesture = {};
      await Promise.all([1, keys.aps + 1].map((aps) => set("aps", aps, { gesture })));
      return { serve };
    },
    async slide({ serve }) {
      await set("target_se", 1 + random(50));
      return { serve };
    },
    async refused(made) {
      await set("users", 0);
      return made;
    },
    async importFile() {
      const [file, survey] = [{ name: `a&b,${random(99)}.npz`, count: 5, key: "file" }, random(2) ? largeSurvey : undefined];
      await tab.store.put(file.key, {});
      const scene = sceneOf(2, { aps: 4 + random(4), seed: random(99), survey });
      const imported = {
        scene,
        serve: [],
        detour: undefined,
        provenance: { antennas: random(9) },
        setups: { file, index: random(5) },
      };
      await tab.journal.transact(() => turn((work) => ({ ...work, ...imported })));
      return { serve: [] };
    },
    async look(made) {
      const scene = { ...now().scene, ...sceneOf(made.keys.users, { ...made.keys, seed: 100 + random(900) }) };
      await tab.journal.commit((work) => withView(onDetour(work, { scene, setups: work.setups }), { view: "map" }));
      return { home: made.home ?? { keys: made.keys, survey: made.survey, serve: made.serve, setup: made.setup } };
    },
    async comeBack(made) {
      await tab.journal.commit(backHome);
      return { ...made.home, home: undefined };
    },
    async openDay(made) {
      await tab.journal.commit((work) => withView(work, { view: now().view.view === "day" ? "map" : "day" }));
      return { ...made.home, home: undefined };
    },
  };

  const log = [];
  for (let i = 0; i < 60; i++) {
    const names = [...Object.keys(changes), "undo", "undo", "back", "back", "forward", "type", "reload"];
    const [name, before] = [names[random(names.length)], shownOf()];
    log.push(name);
    let want = before.made;
    if (name in changes) want = { ...(await changes[name](before.made)) };
    else if (name === "type")
      tab.journal.amend((work) => ({ ...work, code: { text: (model.code = `# ${i} & 100%`), lineage: "" } }));
    else if (name === "reload") [model.undo, model.undoAt] = [[], [], await tab.load()];
    else if (name === "undo") [want] = [model.undo.pop() ?? want, await tab.app.undo()];
    else if (model.entries[model.at + (name === "back" ? -1 : 1)]) {
      await tab.go(name === "back" ? -1 : 1);
      model.at += name === "back" ? -1 : 1;
      assert.deepEqual(shownOf(), model.entries[model.at], log.join(" "));
      [want, model.undo] = [{}, [...(model.undoAt[model.at] ?? [])]];
    }
    tab.clock.advance(1000);

    const after = shownOf();
    assert.deepEqual(after.made, { ...after.made, ...want }, log.join(" "));
    assert.equal(now().code?.text, model.code, log.join(" "));
    assert.match(tab.app.notice.value.text, /^(no users)?$/, log.join(" "));
    if (name in changes && !isEqual(before.made, after.made)) model.undo.push(before.made);
    if (!["back", "forward"].includes(name) && !isEqual(before, after)) model.entries.splice(++model.at, Infinity, after);
    model.undoAt[model.at] = [...model.undo];
    assert.deepEqual(
      [tab.at, tab.entries.length, tab.journal.canUndo.value],
      [model.at, model.entries.length, model.undo.length > 0],
      log.join(" "),
    );
  }
}

test("after any edits, imports and taps, Undo, Back, Forward and a reload give exactly what was there", async () => {
  for (let seed = 1; seed <= 60; seed++) await playRandomly(seed * 7919);
});

test("a link says what it could not bring to another browser", async () => {
  const tab = await openTab("users=3");
  const setups = { file: { name: "train.npz", count: 5, key: "gone" }, index: 2 };
  await tab.journal.commit((work) => ({ ...work, setups, scene: sceneOf(2, { survey: largeSurvey }) }));
  const { app } = await startApp(tab.entries[1].fragment);
  assert.match(app.notice.value.text, /without the survey.*Import the files again.*only setup 2 of the 5 in train.npz/);
});

test("Back returns from a link's code to the visitor's own, as it was last typed", async () => {
  const tab = await openTab("users=3");
  const type = (text) => tab.journal.amend((work) => ({ ...work, code: { text, lineage: work.code?.lineage ?? "" } }));
  type("mine");
  tab.entries[++tab.at] = { fragment: "users=4&code=theirs" };
  await tab.go(0);
  type("theirs, changed");
  const texts = [];
  for (const by of [-1, 1]) texts.push((await tab.go(by), tab.journal.work.value.code.text));
  assert.deepEqual(texts, ["mine", "theirs, changed"]);
});

const setUsers = (tab, users, options) => tab.app.change({ action: "set", key: "users", text: String(users) }, options);
const usersOf = (tab) => tab.journal.work.value.scene.users.length;

test("Undo after Back goes on to older edits, and leaves a class's files alone", async () => {
  const tab = await openTab("users=1");
  for (const users of [2, 3, 4]) await setUsers(tab, users);
  const entrants = [{ name: "a.py", path: "a.py", text: "" }];
  await tab.journal.commit((work) => ({ ...work, entrants }));
  await tab.go(-1);
  const seen = [usersOf(tab)];
  while (tab.journal.canUndo.value) seen.push((await tab.app.undo(), usersOf(tab)));
  assert.deepEqual([seen, tab.journal.work.value.entrants], [[3, 2, 1], entrants]);
});

test("Forward brings back a change that Back came too soon to write", async () => {
  const [tab, gesture] = [await openTab("users=1"), {}];
  await setUsers(tab, 2, { gesture });
  tab.history.isSliding.value = true;
  await setUsers(tab, 3, { gesture });
  for (const by of [-1, 1]) await tab.go(by);
  assert.equal(usersOf(tab), 3);
  await tab.load();
  assert.equal(usersOf(tab), 3);
});

test("a history that is full goes on with short addresses, and each entry outlasts a reload", async () => {
  const survey = "x".repeat(500_000);
  const first = `users=1&survey=${survey}`;
  const tab = await openTab(first, 3 * first.length);
  for (let users = 2; users <= 8; users++) await setUsers(tab, users);
  assert.equal(tab.app.notice.value.text, "");
  for (let users = 8; users >= 1; users--, tab.at--) {
    await tab.load();
    assert.deepEqual([usersOf(tab), tab.journal.work.value.scene.survey.pair.length], [users, survey.length + 7]);
  }
});

test("with no room for an entry the address still follows, and with none for that the page says so", async () => {
  const first = (await startApp("users=1")).app.fragment.value;
  const tab = await openTab(first, first.length);
  await setUsers(tab, 2);
  assert.deepEqual(
    [tab.entries.map(({ fragment }) => fragment), tab.app.notice.value.text],
    [[first.replace("users=1", "users=2")], ""],
  );
  await tab.app.change({ action: "set", key: "seed", text: "12345" });
  assert.match(tab.app.notice.value.text, /history is full/);
});
