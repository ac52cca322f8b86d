// Who wins, once waking is paid for? Each method's means over many networks, as the command's sweep has them.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { mountBars, totalOf, type Bar } from "../charts/bars";
import { methodName } from "../format";
import { usualMethods, type Method, type SweepOutcome, type SweepRow } from "../solver/protocol";
import { distinct } from "../state/distinct";
import { spread, type Networks } from "../state/networks";
import { pause } from "../state/pause";
import type { SceneModel } from "../state/scene";
import type { Definition } from "./definition";
import { rivalsSentence } from "./words";

const redrawMs = 250;

interface Means {
  rows: SweepRow[];
  done: number;
  networks: Networks;
}

/** Tells the means as they grow. They are always of the first networks, so that the quick ones do not flatter them. */
export async function meansOver(
  model: SceneModel,
  networks: Networks,
  methods: Method[],
  stop: AbortSignal,
  tell: (means: Means) => void,
) {
  const [{ front }, drops] = [model.workspace, [] as SweepOutcome[][]];
  let [toldAt, mostTold] = [-Infinity, 0];
  async function sumUp(): Promise<void> {
    const gap = drops.findIndex((drop) => !drop);
    const first = gap < 0 ? [...drops] : drops.slice(0, gap);
    if (first.length === 0) return;
    toldAt = performance.now();
    const rows = await front.call("means", { methods, drops: first }, { heavy: true });
    if (!stop.aborted && first.length > mostTold) tell({ rows, done: (mostTold = first.length), networks });
  }
  await spread(networks, model.pool, stop, async ({ solver, index, scene, network }) => {
    const solve = (is_hard: boolean) =>
      solver.call("network", { methods, network, is_hard }, { scene, signal: stop, heavy: true });
    const brief = await solve(false);
    drops[index] = brief.some(({ status }) => status === "time_limit") ? await solve(true) : brief;
    if (performance.now() - toldAt > redrawMs && index >= Math.min(8, networks.count - 1)) await sumUp();
  });
  await sumUp();
}

export function barsOf(rows: SweepRow[]): Bar[] {
  return rows.map(({ method, total_power_w, waking_power_w, drops, unproven }) => ({
    method,
    name: methodName(method),
    power: drops > 0 ? { servingW: total_power_w.mean, wakingW: waking_power_w.mean } : unproven ? "unproven" : "no plan",
  }));
}

export const rivals: Definition = {
  title: () => "Who wins, once waking is paid for?",
  controls: ["wake_s"],
  mount({ picture }, model) {
    const { workspace, view, home } = model;
    const all = distinct(() => [...new Set([...usualMethods, "random", ...(view.value.rivals ?? [])])]);
    const most = computed(() => view.value.networks);
    const [means, error] = [signal<Means | undefined>(undefined), signal<unknown>(undefined)];
    const networks = computed(() => model.networks(home.value, most.value));
    effect(() => {
      const [over, stop, { scene, isHuge }] = [networks.value, new AbortController(), workspace.study.value];
      const able = all.value.filter((method) => !scene.unable?.[method]);
      error.value = isHuge ? "this network is too large to compare here, but the cellwake command can" : undefined;
      if (isHuge) return undefined;
      // One move of a slider is usually followed by another.
      void pause(untracked(() => means.value) ? 60 : 0, stop.signal)
        .then(() => meansOver(model, over, able, stop.signal, (next) => (means.value = next)))
        .catch((cause: unknown) => stop.signal.aborted || (error.value = cause));
      return () => stop.abort();
    });

    const bars = computed((): Bar[] => {
      const known = barsOf(error.value ? [] : (means.value?.rows ?? []));
      const barOf = (method: Method): Bar =>
        known.find((bar) => bar.method === method) ?? {
          method,
          name: methodName(method),
          power: error.value || workspace.scene.value.unable?.[method] ? "cannot run" : "…",
        };
      return all.value.map(barOf).toSorted((a, b) => (totalOf(a) || Infinity) - (totalOf(b) || Infinity) || 0);
    });
    mountBars(picture, () => bars.value);

    const share = () => (means.value?.networks === networks.value ? means.value.done / networks.value.count : 0);
    const isSettled = () => Boolean(error.value) || share() === 1;
    return {
      isSettled,
      progress: () => (isSettled() ? undefined : share()),
      sentence() {
        if (error.value) return `No comparison: ${model.words(error.value)}.`;
        if (!means.value) return "Computing…";
        const { rows, done, networks: over } = means.value;
        const served = done - Math.min(...rows.map(({ infeasible }) => infeasible));
        const unproven = Math.max(...rows.map((row) => row.unproven));
        return rivalsSentence(bars.value, { done, served, unproven, asked: over.count, noun: over.noun });
      },
    };
  },
};
