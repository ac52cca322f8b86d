import assert from "node:assert/strict";
import { test } from "node:test";
import { LatestTask } from "../../src/state/latest-task";
import { scope } from "../../src/state/scope";
import { withToggled } from "../../src/state/work";
import { openApp, sceneOf, turn } from "./support";

test("an answer is shown only with its own scene", async () => {
  const { workspace, answer, setUsers } = await openApp();
  const shown = () => [workspace.shown.value.study.scene.users.length, workspace.shown.value.answer.result.total_power_w];
  await setUsers(5);
  assert.deepEqual([shown(), workspace.isCurrent.value], [[1, 1], false]);
  await answer();
  assert.deepEqual([shown(), workspace.isCurrent.value], [[5, 5], true]);
});

test("a refused edit changes nothing, and its message goes with the next change", async () => {
  const { app, workspace, setUsers } = await openApp();
  assert.equal(await setUsers(0), false);
  assert.deepEqual(
    [app.notice.value.text, workspace.scene.value.fragment, app.journal.canUndo.value],
    ["no users", "users=1", false],
  );
  await setUsers(2);
  assert.equal(app.notice.value.text, "");
});

test("on a large network the other methods stop for an edit, and go on if it is refused", async () => {
  const { workspace, back, setUsers } = await openApp("aps=100");
  workspace.need(() => ["predictive", "optimal"]);
  const runningSearches = async () => {
    for (const limit = Date.now() + 10_000; Date.now() < limit; await turn()) {
      const running = back.asked.filter(({ signal }) => !signal.aborted);
      if (running.length > 0) return running.map(({ method }) => method);
    }
    return [];
  };
  assert.deepEqual(await runningSearches(), ["predictive", "optimal"]);
  await setUsers(0);
  assert.ok(back.asked[0].signal.aborted);
  assert.deepEqual(await runningSearches(), ["predictive", "optimal"]);
});

test("a scene solves only what its parts need, and only while they last", async () => {
  const { workspace, back, answer, setUsers } = await openApp();
  assert.deepEqual(back.operations, []);
  const [, dispose] = scope(() => workspace.need(() => ["allOn", "optimal"]));
  await turn();
  assert.deepEqual([back.operations, back.asked[0].method], [["allOn", "solve"], "optimal"]);
  dispose();
  await setUsers(2);
  await answer();
  assert.deepEqual([back.operations.length, back.asked[0].signal.aborted], [2, true]);
});

test("Cancel also gives up on a scene whose edit is still on its way", async () => {
  const { workspace, setUsers } = await openApp();
  void setUsers(2);
  workspace.cancel();
  await turn();
  assert.deepEqual([workspace.scene.value.fragment, workspace.error.value], ["users=2", "it was cancelled"]);
});

test("a gesture is undone as one", async () => {
  const { app, workspace, setUsers } = await openApp();
  const gesture = {};
  await Promise.all([setUsers(2), setUsers(3, { gesture }), setUsers(4, { gesture })]);
  await app.undo();
  assert.equal(workspace.scene.value.fragment, "users=2");
});

test("a gesture that ends where it began leaves nothing to undo", async () => {
  const { journal, setUsers } = await openApp();
  const gesture = {};
  await Promise.all([setUsers(2, { gesture }), setUsers(1, { gesture })]);
  assert.equal(journal.canUndo.value, false);
});

test("a new task stops the running one, and only the newest starts", async () => {
  const [task, log] = [new LatestTask(0), []];
  for (const name of ["first", "skipped", "newest"]) {
    task.run((stop) => new Promise((resolve) => (log.push(name), stop.addEventListener("abort", resolve))));
  }
  await turn();
  assert.deepEqual(log, ["first", "newest"]);
});

test("a set chosen by hand has its own answer, and hides the methods'", async () => {
  const { app, workspace, front, answer } = await openApp("method=manual");
  void app.journal.commit((work) => withToggled(work, 0));
  assert.deepEqual([front.asked.at(-1).serve, workspace.isCurrent.value, app.isSecret.value], [[0], false, true]);
  await answer();
  assert.equal(app.fragment.value, "users=1&method=manual&serve=0");
});

test("a change that is being found counts as pending, and a later edit overtakes it", async () => {
  const { journal, workspace, setUsers } = await openApp();
  const found = journal.transact(() => turn((work) => ({ ...work, scene: sceneOf(9) })));
  assert.equal(workspace.isSettled.value, false);
  assert.deepEqual([await found, workspace.scene.value.fragment], [true, "users=9"]);

  const overtaken = journal.transact(
    (_, stop) => new Promise((resolve) => stop.addEventListener("abort", () => resolve(undefined))),
  );
  await turn();
  await setUsers(3);
  assert.deepEqual([await overtaken, workspace.scene.value.fragment], [false, "users=3"]);
});

test("a hint is never drawn on the older network that is still on show", async () => {
  const { app, workspace, answer } = await openApp("aps=2&method=manual");
  await app.change({ action: "set", key: "aps", text: "20" });
  app.lastHint.value = { scene: workspace.scene.value, serve: workspace.serve.value, text: "", aps: [19] };
  assert.deepEqual([workspace.shown.value.study.scene.aps.length, app.hint.value], [2, undefined]);
  await answer();
  assert.deepEqual(app.hint.value.aps, [19]);
});
