// window.cellwake, and the same for a page that embeds this one. See docs/keys.md.

import { effect } from "@preact/signals-core";
import { isFramed } from "../dom";
import { errorText } from "../format";
import { choices, inListOrder, methods, yours, type Result, type Scenario } from "../solver/protocol";
import type { App } from "../state/app";
import type { Playback } from "../state/player";
import { when } from "../state/when";

export interface Api {
  ready: Promise<Result>;
  set(keys: unknown): Promise<Result>;
  get(): Promise<{ scenario: Scenario; result: Result }>;
  run(source: unknown): Promise<Result>;
  play(): Promise<number>;
  pause(): Promise<number>;
  step(by?: unknown): Promise<number>;
}

declare global {
  interface Window {
    cellwake: Api;
  }
}

export function apiOf(app: App): Api {
  const { workspace } = app;
  /** Acts on the newest result, and resolves with the step then shown, from 1. */
  async function drive(action: (show: Playback) => void): Promise<number> {
    await app.workspace.result();
    const show = await when(() => app.playback.value ?? false);
    action(show);
    return show.position().at + 1;
  }

  const api: Api = {
    ready: workspace.result().then((result) => structuredClone(result)),
    set: async (keys) => structuredClone(await set(app, keys)),
    async get() {
      const result = await workspace.result();
      return structuredClone({ scenario: await workspace.file(), result });
    },
    async run(source) {
      if (typeof source !== "string") throw new Error("run takes the text of a Python file that defines decide(net)");
      return structuredClone(await (await app.loadCode()).run(source));
    },
    play: () => drive((player) => player.playing.value || player.play()),
    pause: () => drive((player) => player.pause()),
    async step(by = 1) {
      if (typeof by !== "number" || !Number.isInteger(by)) throw new Error("by must be a whole number of steps");
      return drive((player) => player.step(by));
    },
  };
  announce(app);
  addEventListener("message", (event) => void answer(api, event));
  return api;
}

async function set(app: App, keys: unknown): Promise<Result> {
  try {
    if (typeof keys !== "object" || keys === null || Array.isArray(keys))
      throw new Error("set takes an object of scenario keys, such as {users: 7}");
    const { method: name, serve, ...scenario } = keys as Record<string, unknown>;
    const method = choices.find((known) => known === (name ?? (serve === undefined ? undefined : "manual")));
    if (name !== undefined && !method)
      throw new Error(
        `method must be ${inListOrder(methods).join(", ")}, or manual with serve, not ${JSON.stringify(name).slice(0, 40)}`,
      );
    if (method === yours && !app.workspace.own.value)
      throw new Error("the method yours has not been run: call run(source) first");
    const aps = scenario.aps ?? app.workspace.scene.value.aps;
    const byHand = serve === undefined ? {} : { serve: checkServe(serve, Array.isArray(aps) ? aps.length : Number(aps), method) };
    app.retractNotice();
    const edited = app.edits.make({ action: "apply", text: JSON.stringify(scenario) }, { method, ...byHand });
    app.player.cue(Infinity);
    await edited;
  } catch (error) {
    app.notify(errorText(error), "error");
    throw error;
  }
  return app.workspace.result();
}

function checkServe(serve: unknown, aps: number, method: string | undefined): number[] {
  if (method !== "manual") throw new Error("serve goes with the method manual");
  if (!Array.isArray(serve) || !serve.every((ap) => Number.isInteger(ap) && ap >= 0 && !(ap >= aps)))
    throw new Error(`serve must be a list of AP numbers from 0 to ${aps - 1}`);
  return [...new Set<number>(serve)].toSorted((a, b) => a - b);
}

function announce({ workspace, playback }: App): void {
  function emit(name: string, detail: object): void {
    dispatchEvent(new CustomEvent(`cellwake:${name}`, { detail: structuredClone(detail) }));
    if (isFramed) parent.postMessage({ type: `cellwake:${name}`, ...detail }, "*");
  }
  let announced: Result | undefined;
  effect(() => {
    const result = workspace.shown.value.answer?.result;
    if (!workspace.isSettled.value || !result || result === announced) return;
    announced = result;
    queueMicrotask(() => emit("result", { result }));
  });
  effect(() => {
    const { at, count } = playback.value?.position() ?? { at: 0, count: 0 };
    if (count > 0) queueMicrotask(() => emit("stepped", { step: at + 1, steps: count }));
  });
}

async function answer(api: Api, { data, source }: MessageEvent<unknown>): Promise<void> {
  const { type, id, keys, by, source: code } = (data ?? {}) as Record<string, unknown>;
  // Only the page that embeds or opened this one may drive it.
  if (!source || (source !== parent && source !== opener) || typeof type !== "string" || !type.startsWith("cellwake:")) return;
  const command = type.slice("cellwake:".length);
  if (["reply", "error", "result", "stepped", "slide", "steps", "scene"].includes(command)) return;
  const commands = new Map<string, () => Promise<unknown>>([
    ["set", () => api.set(keys)],
    ["get", api.get],
    ["run", () => api.run(code)],
    ["play", api.play],
    ["pause", api.pause],
    ["step", () => api.step(by)],
  ]);
  const reply = (message: object) => (source as Window).postMessage({ ...message, id }, "*");
  try {
    const run = commands.get(command);
    if (!run) throw new Error(`type must be cellwake: and one of ${[...commands.keys()].join(", ")}`);
    reply({ type: "cellwake:reply", value: await run() });
  } catch (error) {
    reply({ type: "cellwake:error", message: errorText(error) });
  }
}
