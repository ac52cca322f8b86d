// Stand-ins for the solver, the clock and the browser's store. tsc checks them against what they stand for.

import { setImmediate as turn } from "node:timers/promises";
import type { Answer, CallOptions, Edit, Operations, Scenario, Scene, SolveArguments, Solver } from "../../src/solver/protocol";
import { App } from "../../src/state/app";
import type { EditOptions } from "../../src/state/edits";
import { LinkReader } from "../../src/state/link";
import type { Clock } from "../../src/state/player";
import { Pool } from "../../src/state/pool";
import { LinkStore, type Store } from "../../src/state/store";

export { turn };

const zeros = <Key extends string>(...keys: Key[]) => Object.fromEntries(keys.map((key) => [key, 0])) as Record<Key, number>;

const usual: Scenario = {
  ...zeros("users", "antennas", "target_se", "p_bb_w", "delta", "p_max_w", "noise_dl_dbm", "noise_ul_dbm", "pilot_power_w"),
  ...zeros("bandwidth_hz", "area_m", "ap_height_m", "angular_spread_deg", "seed", "shadowing_std_db", "wake_s", "interval_s"),
  ...zeros("path_loss_1m_db", "path_loss_exponent", "location_error_m", "speed_m_s", "shadowing_distance_m", "channel_draws"),
  ...zeros("coherence_symbols", "pilots", "sleep_share", "antenna_w", "fronthaul_w_per_gbps", "central_w", "margin_db"),
  aps: 1,
  traffic: "earth",
  precoder: "mr",
  small_cells: false,
  warm_start: false,
};

const places = (length: number) => Array.from({ length }, () => ({ x: 0, y: 0 }));

/** Its link has the keys that are not the usual ones. A survey is any text. */
export function sceneOf(
  users: number,
  { survey, ...others }: Partial<Omit<Scenario, "survey">> & { survey?: string } = {},
): Scene {
  const scenario: Scenario = { ...usual, ...others, users };
  const fragment = Object.entries(scenario)
    .filter(([key, value]) => value !== usual[key as keyof Scenario])
    .map((pair) => pair.join("="))
    .toSorted()
    .join("&");
  return {
    ...zeros("fixed_w", "asleep_w", "serving_w", "rule_aps"),
    scenario,
    fragment,
    aps: places(Number(scenario.aps)),
    users: places(users),
    area: zeros("x", "y", "width", "height"),
    ...(survey && { surveyed: true, survey: { pair: `survey=${survey}`, places: [] } }),
  };
}

/** It refuses 0 users. */
function edited(scene: Scene | undefined, edit: Edit): Scene {
  let keys: Record<string, unknown> = { ...scene?.scenario, survey: scene?.survey?.pair.slice("survey=".length) };
  if (edit.action === "link") {
    const pairs = edit.text.split("&").map((pair) => pair.split("="));
    keys = Object.fromEntries(pairs.map(([key, value]) => [key, key === "survey" ? value : Number(value)]));
  } else if (edit.action === "redraw") keys.seed = Number(keys.seed) + 1;
  else if (edit.action === "remove") keys[edit.kind] = Number(keys[edit.kind]) - 1;
  else if (edit.action === "set") keys[edit.key] = Number(edit.text);
  else throw new Error(`the stand-in cannot ${edit.action}`);
  if (!keys.users) throw new Error("no users");
  return sceneOf(Number(keys.users), keys);
}

/** Three steps, and a watt for each user. */
function answerOf({ method }: SolveArguments, total_power_w: number): Answer {
  const tally = zeros("measured", "serving", "central_w", "sleeping_w", "fixed_w", "fronthaul_w", "amplifier_w", "efficiency");
  return {
    after: Array.from({ length: 3 }, () => ({ moment: { states: "" }, tally: { ...tally, total_w: total_power_w } })),
    result: {
      ...zeros("transmit_power_w", "fixed_power_w", "amplifier_power_w", "sleeping_power_w", "fronthaul_power_w"),
      ...zeros("central_power_w", "waking_power_w", "energy_efficiency_mbit_per_j"),
      ...{ measured: [], serving: [], rho_w: [], achieved_se: [], signal: [], self_interference: [], interference: [] },
      ...{ pilot_interference: [], pilot_index: [], strongest_interferer: [] },
      method,
      status: "ok",
      total_power_w,
      steps: Array.from({ length: 3 }, () => ({ kind: "serve", aps: [], total_power_w })),
      seconds: zeros("statistics", "solve"),
    },
  };
}

type Handlers = {
  [Name in keyof Operations]?: (args: Operations[Name][0], options: CallOptions) => Promise<Operations[Name][1]>;
};

/** Solves wait in `asked` until the test answers them. `operations` names every call. */
function fakeSolver() {
  const asked: (SolveArguments & { signal?: AbortSignal; bestSoFar(): void; answer(): Promise<void> })[] = [];
  const operations: (keyof Operations)[] = [];
  const handlers: Handlers = {
    edit: async ({ edit }, { scene }) => ({ scene: edited(scene, edit) }),
    allOn: async () => 1,
    maxMin: async () => 1,
    curve: async () => ({ points: [], wall_proven: true }),
    solve: (args, { scene, signal, onProgress }) =>
      new Promise((resolve, reject) => {
        const plan = () => answerOf(args, scene?.users.length ?? 0);
        asked.push({
          ...args,
          signal,
          bestSoFar: () => onProgress?.({ best: plan(), measured: 0 }),
          answer: () => (resolve(plan()), turn()),
        });
        signal?.addEventListener("abort", () => reject(new Error("stopped")));
      }),
  };
  const solver: Solver = {
    call(operation, args, options = {}) {
      operations.push(operation);
      return handlers[operation]?.(args, options) ?? Promise.reject(new Error(`the stand-in has no ${operation}`));
    },
    close() {},
    rest() {},
  };
  return { ...solver, asked, operations };
}

/** A clock that moves only when told to. */
function fakeClock() {
  let now = 0;
  const waits = new Set<{ at: number; run(): void }>();
  const after: Clock["after"] = (milliseconds, run) => {
    const wait = { at: now + milliseconds, run };
    waits.add(wait);
    return () => waits.delete(wait);
  };
  const clock: Clock & { still: boolean; advance(milliseconds: number): void } = {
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

export function fakeStore(): Store {
  const kept = new Map<string, unknown>();
  return { put: async (key, value) => void kept.set(key, value), get: async (key) => kept.get(key) };
}

const noFiles = () => Promise.reject(new Error("no file has been imported"));

/** Starts as the page does, from a link that has a scene. */
export async function startApp(link: string, store = fakeStore()) {
  const [front, back, clock, linkStore] = [fakeSolver(), fakeSolver(), fakeClock(), new LinkStore(store, () => undefined)];
  const links = new LinkReader(front, store, linkStore);
  const opened = await links.read(link);
  const app = new App(opened.work, {
    description: { parameters: [], networks: 200, decisions: 720 },
    pool: new Pool(1, fakeSolver, () => false),
    setups: { scene: noFiles, reading: noFiles },
    connect: () => ({ front, back }),
    links,
    linkStore,
    clock,
  });
  app.report(opened);
  return { app, journal: app.journal, workspace: app.workspace, player: app.player, front, back, clock };
}

export async function openApp(fragment = "") {
  const started = await startApp(`users=1&${fragment}`);
  const answer = () => started.front.asked.at(-1)?.answer();
  await answer();
  const setUsers = (users: number, options?: EditOptions) =>
    started.app.change({ action: "set", key: "users", text: String(users) }, options);
  return { ...started, answer, setUsers };
}
