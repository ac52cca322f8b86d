import { setImmediate as turn } from "node:timers/promises";
import { App } from "../../src/state/app";
import { parseFragment } from "../../src/state/options";
import { Pool } from "../../src/state/pool";
import { Workspace } from "../../src/state/workspace";

export { turn };

const places = (length) => Array.from({ length }, () => ({ x: 0, y: 0 }));

export function sceneOf(users, aps = 1) {
  return { scenario: { users }, fragment: `users=${users}`, aps: places(aps), users: places(users) };
}

/** An edit sets the users, and refuses 0. Solves wait in `asked` until the test answers them. */
function fakeSolver() {
  const asked = [];
  return {
    asked,
    close() {},
    async call(operation, args, options) {
      if (operation === "edit" && args.edit.text === "0") throw new Error("no users");
      if (operation === "edit") return { scene: sceneOf(Number(args.edit.text)) };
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

export async function openApp(fragment = "", aps = 1) {
  const [front, clock, { options }] = [fakeSolver(), fakeClock(), parseFragment(fragment)];
  const back = fakeSolver();
  const workspace = new Workspace(front, back, sceneOf(1, aps), options.method);
  const app = new App(workspace, { parameters: [] }, new Pool(1, fakeSolver, () => false), options, clock);
  const answer = () => front.asked.at(-1).answer();
  await answer();
  const setUsers = (users, editOptions) => app.change({ action: "set", key: "users", text: String(users) }, editOptions);
  return { app, workspace, player: app.player, front, back, clock, answer, setUsers };
}
