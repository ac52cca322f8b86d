// Every figure in the story's text, from the solver. tests/state/story.test.ts holds the claims that are made of them.

import ownScenes from "../../assets/exhibits.json";
import presets from "../../assets/presets.json";
import { totalOf } from "../src/charts/bars";
import { DayRun } from "../src/day/run";
import { daySavings, lessOrMore } from "../src/day/words";
import { barsOf, meansOver } from "../src/exhibits/rivals";
import { attainable, dataRate, percent, watts } from "../src/format";
import type { Scene, SweepRow } from "../src/solver/protocol";
import { SceneModel } from "../src/state/scene";
import { scope } from "../src/state/scope";
import { when } from "../src/state/when";
import { connect, type nodeServices } from "./node-solver";

type Services = Awaited<ReturnType<typeof nodeServices>>;

export const easyTarget = 0.5;
export const cheapPriceW = 0.05;

/** What the story has the reader try. */
export function storyTrials(services: Services) {
  const solver = connect();
  const workOf = async (link: string) => (await services.links.read(link)).work;
  const sceneOf = async (link: string) => (await workOf(link)).scene;
  const on = async <T>(link: string, ask: (options: { scene: Scene }) => Promise<T>) => ask({ scene: await sceneOf(link) });
  return {
    sceneOf,
    solve: (link: string, method: string, serve: number[] = []) =>
      on(link, async (options) => (await solver.call("solve", { method, serve }, options)).result),
    highest: (link: string) => on(link, (options) => solver.call("maxMin", {}, options)),
    slowest: (serve: number[], transmit_dbm: number) =>
      on(ownScenes.louder, async (options) => {
        const { users } = await solver.call("louder", { serve, transmit_dbm, along_dbm: [] }, options);
        return Math.min(...users.map(({ se }) => se));
      }),
    /** Each method's mean power with waking. */
    async means(link: string, methods = ["paper", "predictive", "optimal", "random"]): Promise<(method: string) => number> {
      const work = await workOf(link);
      const [model, dispose] = scope(() => new SceneModel(work, services));
      let rows: SweepRow[] = [];
      await meansOver(model, model.networks(), methods, new AbortController().signal, (means) => (rows = means.rows));
      dispose();
      return (method) => barsOf(rows).flatMap((bar) => (bar.method === method ? [totalOf(bar)] : []))[0] ?? NaN;
    },
    async day(link: string) {
      const scene = await sceneOf(link);
      const run = new DayRun(scene, services.pool, solver.call("describeDay", {}, { scene }));
      await when(() => run.setting.value ?? false);
      run.add(["predictive"], false);
      run.want(true);
      const fixed = await when(() => run.share(["predictive"]) === 1 && run.boundShare === 1 && (run.fixed.value ?? false));
      const outage = run.bills("predictive").at(-1)?.outageShare ?? NaN;
      return { ...daySavings(run, "predictive"), outage, fixedAPs: fixed.set?.serving.length ?? NaN };
    },
  };
}

const city = presets.find(({ id }) => id === "city")?.scenario ?? {};
/** The setting that the story’s switch leads back to. */
export const rivalsLink = "target_se=2&seed=3437";
export const cityLink = Object.entries(city)
  .map((pair) => pair.join("="))
  .join("&");
/** A link with one key changed. */
export const withKey = (link: string, key: string, value: number | boolean) =>
  [...link.split("&").filter((pair) => !pair.startsWith(`${key}=`)), `${key}=${value}`].join("&");

export async function storyFacts(services: Services): Promise<Record<string, string>> {
  const { sceneOf, solve, highest, slowest, means, day } = storyTrials(services);
  const [{ puzzle, pair, steps, curve }, rivals] = [ownScenes, rivalsLink];
  const [first, cells] = [await sceneOf(puzzle), withKey(pair, "small_cells", true)];
  const fewest = async (link: string) => (await solve(link, "optimal")).serving.length;
  const rate = (se: number) => dataRate(first, se);
  const wholeRate = async (link: string) => rate(Math.floor(20 * attainable(await highest(link))) / 20);
  const [paper, inCurve, inDay] = [await solve(steps, "paper"), await sceneOf(curve), await sceneOf(ownScenes.day)];
  const [usual, easy, inCity] = [
    await means(rivals),
    await means(withKey(rivals, "target_se", 1.5)),
    await means(cityLink, ["paper", "random"]),
  ];
  const [quick, slow] = [await day(ownScenes.day), await day(withKey(ownScenes.day, "interval_s", 60))];
  const facts = {
    aps: first.aps.length,
    users: first.users.length,
    targetRate: rate(first.scenario.target_se),
    apPower: watts(first.fixed_w),
    sentPower: watts((await solve(puzzle, "all-on")).transmit_power_w, 1),
    louderTarget: (await sceneOf(ownScenes.louder)).scenario.target_se,
    slowestQuiet: (await slowest([0], 0)).toFixed(2),
    slowestLoud: (await slowest([0], 30)).toFixed(2),
    slowestWithTwo: (await slowest([0, 1], 0)).toFixed(2),
    easyRate: rate(easyTarget),
    freeAPs: await fewest(pair),
    cellsAPs: await fewest(cells),
    freeHighest: await wholeRate(pair),
    cellsHighest: await wholeRate(cells),
    bestAPs: `Just ${await fewest(puzzle)}`,
    sets: (2 ** first.aps.length - 1).toLocaleString("en"),
    hardRate: rate((await sceneOf(steps)).scenario.target_se),
    predictiveWoken: (await solve(steps, "predictive")).measured.length,
    antennaPower: watts(inCurve.fixed_w - inCurve.scenario.p_bb_w),
    optimumSleepers: first.aps.length - (await fewest(steps)),
    paperWoken: paper.measured.length,
    paperServing: paper.serving.length,
    paperUnwoken: first.aps.length - paper.measured.length,
    networks: services.description.networks,
    optimumPower: watts(usual("optimal")),
    paperPower: watts(usual("paper")),
    predictivePower: watts(usual("predictive")),
    easyPaperPower: watts(easy("paper")),
    easyRandomPower: watts(easy("random")),
    cityPaperPower: watts(inCity("paper")),
    cityRandomPower: watts(inCity("random")),
    cityAPs: await fewest(curve),
    cheapPrice: watts(cheapPriceW),
    cheapAPs: await fewest(withKey(curve, "p_bb_w", cheapPriceW)),
    dayUsers: inDay.users.length,
    dayRate: rate(inDay.scenario.target_se),
    daySaving: lessOrMore(quick.own ?? NaN),
    fixedSaving: lessOrMore(quick.fixed ?? NaN),
    fixedAPs: quick.fixedAPs,
    outage: percent(quick.outage),
    slowOutage: percent(slow.outage),
  };
  return Object.fromEntries(Object.entries(facts).map(([name, value]) => [name, String(value)]));
}
