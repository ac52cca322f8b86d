import { setImmediate as turn } from "node:timers/promises";
import { App } from "../../src/state/app";
import { Journal } from "../../src/state/journal";
import { LinkReader } from "../../src/state/link";
import { Pool } from "../../src/state/pool";
import { LinkStore } from "../../src/state/store";
import { Workspace } from "../../src/state/workspace";

export { turn };

const places = (length) => Array.from({ length }, () => ({ x: 0, y: 0 }));

/** Any other keys are numbers, but for a survey, which is any text. */
export function sceneOf(users, { survey, ...others } = {}) {
  const scenario = { users, ...others };
  const fragment = Object.entries(scenario)
    .toSorted()
    .map((pair) => pair.join("="))
    .join("&");
  const scene = { scenario, fragment, aps: places(scenario.aps ?? 1), users: places(users) };
  return survey ? { ...scene, surveyed: true, survey: { pair: `survey=${survey}` } } : scene;
}

function edited(scene, edit) {
  let keys = { ...scene?.scenario, survey: scene?.survey?.pair.slice("survey=".length) };
  if (edit.action === "link") {
    const pairs = edit.text.split("&").map((pair) => pair.split("="));
    keys = Object.fromEntries(pairs.map(([key, value]) => [key, key === "survey" ? value : Number(value)]));
  } else if (edit.action === "redraw") keys.seed++;
  else if (edit.action === "remove") keys[edit.kind]--;
  else keys[edit.key] = Number(edit.text);
  if (!keys.users) throw new Error("no users");
  return sceneOf(keys.users, keys);
}

/** An edit refuses 0 users. Solves wait in `asked` until the test answers them. */
function fakeSolver() {
  const asked = [];
  return {
    asked,
    close() {},
    async call(operation, args, options) {
      if (operation === "edit") return { scene: edited(options.scene, args.edit) };
      if (operation !== "solve") return 1;
      return new Promise((resolve, reject) => {
        const { method } = args;
        const steps = Array.from({ length: 3 }, () => ({ kind: "serve" }));
        const result = { method, status: "ok", total_power_w: options.scene.users.length, steps, rho_w: [], serving: [] };
        asked.push({ ...args, signal: options.signal, answer: () => (resolve({ result }), turn()) });
        options.signal.addEventListener("abort", () => reject(new Error("stopped")));
      });
    },
  };
}

/** A clock that moves only when told to. */
function fakeClock() {
  let now = 0;
  const waits = new Set();
  const after = (milliseconds, then) => {
    const wait = { at: now + milliseconds, run: then };
    waits.add(wait);
    return () => waits.delete(wait);
  };
  const clock = {
    still: false,
    now: () => now,
    after,
    nextFrame: (then) => after(10, then),
    prefersStill: () => clock.still,
    advance(milliseconds) {
      for (const end = now + milliseconds; now < end;) {
        now += 10;
        for (const wait of waits) if (wait.at <= now && waits.delete(wait)) wait.run();
      }
    },
  };
  return clock;
}

export function fakeStore() {
  const kept = new Map();
  return { put: async (key, value) => void kept.set(key, value), get: async (key) => kept.get(key) };
}

/** Starts as the page does, from a link that has a scene. */
export async function startApp(link, store = fakeStore()) {
  const [front, back, clock, linkStore] = [fakeSolver(), fakeSolver(), fakeClock(), new LinkStore(store, () => undefined)];
  const links = new LinkReader(front, store, linkStore);
  const opened = await links.read(link);
  const journal = new Journal(opened.work);
  const workspace = new Workspace(front, back, journal);
  const pool = new Pool(1, fakeSolver, () => false);
  const app = new App(journal, workspace, { description: { parameters: [] }, pool, links, linkStore, clock });
  app.report(opened);
  return { app, journal, workspace, player: app.player, front, back, clock };
}

export async function openApp(fragment = "") {
  const started = await startApp(`users=1&${fragment}`);
  const answer = () => started.front.asked.at(-1).answer();
  await answer();
  const setUsers = (users, options) => started.app.change({ action: "set", key: "users", text: String(users) }, options);
  return { ...started, answer, setUsers };
}
