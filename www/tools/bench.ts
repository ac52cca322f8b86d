// Times the built page in Chromium, and prints what the browser table of docs/results.md is taken from.

import { chromium, type Page } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launchOptions } from "./chromium";
import { startHost } from "./host";
import { dist } from "./paths";

const host = await startHost();
const browser = await chromium.launch(launchOptions);

async function open(fragment: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addInitScript("globalThis.__name = (f) => f"); // tsx wraps named functions in this
  await page.goto(`${host.url}#autoplay=0&${fragment}`);
  await page.waitForSelector("#map canvas", { state: "attached", timeout: 120_000 });
  return page;
}

interface Moves {
  /** Slider ids and positions, in order. */
  moves: [string, number][];
  allMethods: boolean;
  pauseMs: number;
  /** Also waits until the canvas has the radio field. */
  untilField?: boolean;
}

/** The milliseconds from each input event until the page's figures are those for it. */
function timeMoves(page: Page, options: Moves): Promise<number[]> {
  return page.evaluate(async ({ moves, allMethods, pauseMs, untilField }) => {
    const results = document.getElementById("results") as HTMLElement;
    const isDone = () =>
      results.ariaBusy === "false" && !(allMethods && document.getElementById("compare-body")?.textContent.includes("…"));
    const times = [];
    for (const [id, position] of moves) {
      const slider = document.getElementById(id) as HTMLInputElement;
      const start = performance.now();
      slider.value = String(position);
      slider.dispatchEvent(new Event("input"));
      await new Promise<void>((resolve) => {
        const observer = new MutationObserver(() => isDone() && (observer.disconnect(), resolve()));
        observer.observe(results, { attributes: true, childList: true, subtree: true });
      });
      const key = document.getElementById("field-key") as HTMLElement;
      if (untilField && key.ariaBusy === "true")
        await new Promise<void>((resolve) => {
          const observer = new MutationObserver(() => key.ariaBusy === "false" && (observer.disconnect(), resolve()));
          observer.observe(key, { attributes: true });
        });
      times.push(performance.now() - start);
      if (pauseMs > 0) await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
    return times;
  }, options);
}

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))] ?? NaN;
const spread = (ms: number[]) =>
  `${quantile(ms, 0.5).toFixed(1)} ms median, ${quantile(ms, 0.95).toFixed(1)} ms at the 95th percentile`;
const row = (title: string, figure: string) => console.log(`| ${title} | ${figure} |`);
const cycle = (id: string, positions: number[], count: number) =>
  Array.from({ length: count }, (_, i): [string, number] => [id, positions[i % positions.length] ?? 0]);
const targets = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.25];
const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(2)} MB`;

async function wider(): Promise<void> {
  for (const [title, keys] of [
    ["3 pilots", "pilots=3"],
    ["small cells", "small_cells=true"],
  ]) {
    const page = await open(`seed=1&${keys}`);
    await sleep(3000);
    const times = await timeMoves(page, { moves: cycle("target-se", targets, 135), allMethods: false, pauseMs: 120 });
    row(`slider to result, paper method, paper size, ${title}`, spread(times));
    await page.close();
  }
}

/** From a new network until its chart is drawn. */
async function curve(): Promise<void> {
  const page = await open("seed=1&target_se=2");
  await sleep(3000);
  const times = await page.evaluate(async () => {
    const [chart, all] = [document.getElementById("curve") as HTMLElement, [] as number[]];
    for (let i = 0; i < 30; i++) {
      const start = performance.now();
      document.getElementById("new-layout")?.click();
      for (const busy of ["true", "false"]) while (chart.ariaBusy !== busy) await new Promise((resolve) => setTimeout(resolve));
      all.push(performance.now() - start);
      await new Promise((resolve) => setTimeout(resolve, 300));
    }
    return all;
  });
  row("New layout to its chart of power against APs, paper size", spread(times));
  await page.close();
}

async function axes(): Promise<void> {
  for (const [vary, aps] of [
    ["users=4:40:4", 15],
    ["users=4:40:4", 64],
    ["aps=10:40:5", 15],
    ["antennas=1,2,4,8,16,32", 15],
  ] as const) {
    const [start, page] = [performance.now(), await browser.newPage({ viewport: { width: 1280, height: 720 } })];
    await page.goto(`${host.url}#aps=${aps}&target_se=1&view=figures&vary=${vary.replace("=", "&values=")}`);
    const status = page.locator("#sweep-status", { hasText: "200 of 200" });
    await status.waitFor({ timeout: 600_000 });
    row(
      `Figures against ${vary}, from L=${aps} at SE 1`,
      `${((performance.now() - start) / 1000).toFixed(1)} s. ${await status.textContent()}`,
    );
    await page.close();
  }
}

async function paperSize(): Promise<void> {
  const page = await open("seed=1");
  await sleep(4000);
  const sent = (paths: RegExp) =>
    megabytes(host.log.reduce((total, { path, bytes }) => total + (paths.test(path) ? bytes : 0), 0));
  row(
    "transferred before the first numbers; with the map; after a rest",
    [/html|main|solver/, /html|main|solver|canvas|ebiten/, /./].map(sent).join("; "),
  );
  const moves = cycle("target-se", targets, 180);
  row("slider to result, paper method, paper size", spread(await timeMoves(page, { moves, allMethods: false, pauseMs: 120 })));
  row(
    "slider to result, all three methods, paper size",
    spread(await timeMoves(page, { moves, allMethods: true, pauseMs: 120 })),
  );
  await timeMoves(page, { moves: [["target-se", 1.5]], allMethods: true, pauseMs: 120 });
  const fresh = await timeMoves(page, { moves: cycle("users", [6, 7, 8, 7], 60), allMethods: true, pauseMs: 120 });
  row("the same for the K slider, which changes every statistic", spread(fresh));

  const session = await browser.newBrowserCDPSession();
  const cpuSeconds = async () =>
    (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce((total, p) => total + p.cpuTime, 0);
  await sleep(3000);
  const before = await cpuSeconds();
  await sleep(10_000);
  row("idle, all of Chromium's processes", `${(10 * ((await cpuSeconds()) - before)).toFixed(1)}% of a core`);

  await page.close();
}

async function memoryUse(): Promise<void> {
  const page = await open("seed=1");
  const memory = [];
  for (let round = 0; round < 5; round++) {
    const mixed = cycle("target-se", targets, 2000).map((move, i): [string, number] =>
      i % 4 ? move : ["antennas", 3 + ((i / 4) % 2)],
    );
    await timeMoves(page, { moves: mixed, allMethods: false, pauseMs: 0 });
    const sizes = await Promise.all(page.workers().map((worker) => worker.evaluate<number>("wasmMemory.buffer.byteLength")));
    const canvas = await page.evaluate<number>('document.querySelector("#map canvas").wasmMemory.buffer.byteLength');
    memory.push(Math.round(sizes.reduce((a, b) => a + b, canvas) / 1e6));
  }
  row("wasm memory (workers and canvas) after every 2,000 of 10,000 slider moves", `${memory.join(", ")} MB`);
  await page.close();
}

async function largest(): Promise<void> {
  const page = await open("users=40&aps=128&target_se=1");
  for (const [title, moves] of [
    ["SE slider", cycle("target-se", [0.95, 1, 1.05, 1], 24)],
    ["K slider", cycle("users", [39, 40], 24)],
  ] as const) {
    row(
      `slider to result, paper method, K=40, L=128, SE 1, ${title}`,
      spread(await timeMoves(page, { moves, allMethods: false, pauseMs: 300 })),
    );
  }
  await page.locator("#methods [value=predictive]").check();
  const predicted = await timeMoves(page, { moves: cycle("target-se", [0.95, 1, 1.05, 1], 24), allMethods: false, pauseMs: 300 });
  row("slider to result, predictive, K=40, L=128, SE 1, SE slider", spread(predicted));
  await page.locator("#methods [value=paper]").check();
  for (const target of [2, 1]) {
    const [ms, gap] = await page.evaluate(async (se) => {
      const text = () =>
        document.getElementById("bound")?.hidden ? "" : (document.getElementById("bound-text")?.textContent ?? "");
      const start = performance.now();
      await window.cellwake.set({ target_se: se });
      const seen: [number, number][] = [];
      while (!text().startsWith("Not proven")) {
        seen.push([performance.now() - start, Number(/within ([\d.]+)%/.exec(text())?.[1] ?? Infinity)]);
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      const last = seen.at(-1)?.[1] ?? NaN;
      return seen.find(([, share]) => share < last + 1) ?? [NaN, NaN];
    }, target);
    row(
      `K=40, L=128, SE ${target}: from the change until the open gap is within a point of its last`,
      `${ms.toFixed(0)} ms (${gap}%)`,
    );
  }
  await page.waitForFunction('document.getElementById("bound-text").textContent.startsWith("Not proven")', null, {
    timeout: 120_000,
  });
  const draws = await page.evaluate(async () => {
    const times: number[] = [];
    Object.defineProperty(document.querySelector("#map canvas"), "drawMs", {
      set(ms: number) {
        times.push(ms);
      },
    });
    await window.cellwake.play();
    await new Promise((resolve) => setTimeout(resolve, 15_000));
    return times;
  });
  row("canvas Draw, K=40, L=128, Go time a frame", spread(draws));
  await page.close();
}

async function taps(): Promise<void> {
  const page = await open("seed=1&method=manual");
  await page.waitForTimeout(1000);
  const times = await page.evaluate(async () => {
    const all = [];
    for (let tap = 0; tap < 90; tap++) {
      const start = performance.now();
      document.querySelector<HTMLElement>(`#nodes [data-kind=aps][data-index="${(tap * 4) % 15}"]`)?.click();
      await window.cellwake.get();
      all.push(performance.now() - start);
      await new Promise((resolve) => setTimeout(resolve, 150));
    }
    return all;
  });
  row("your turn: tap to result, paper size", spread(times));
  await page.close();
}

/** Seconds from asking for the page until each of some things holds, in turn. */
async function secondsFromCold(fragment: string, conditions: string[]): Promise<number[]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${host.url}#${fragment}`, { waitUntil: "commit" });
  const seconds = [];
  for (const condition of conditions) {
    await page.waitForFunction(condition, null, { timeout: 600_000, polling: 50 });
    seconds.push((await page.evaluate(() => performance.now())) / 1000);
  }
  await page.close();
  return seconds;
}

/** The median of each of the times that a run gives. */
async function medianSeconds(runs: number, run: () => Promise<number[]>): Promise<number[]> {
  const all: number[][] = [];
  while (all.length < runs) all.push(await run());
  return (all[0] ?? []).map((_, i) =>
    quantile(
      all.map((seconds) => seconds[i] ?? NaN),
      0.5,
    ),
  );
}

const inSeconds = (times: number[]) => times.map((seconds) => `${seconds.toFixed(2)} s`).join("; ");

async function figures(): Promise<void> {
  const status = 'document.getElementById("sweep-status")?.textContent';
  // The two take turns, so that both see the machine at the same speed.
  const times = await medianSeconds(7, async () => {
    const page = await secondsFromCold("seed=1&view=figures", [`/^[1-9]/.test(${status})`, `${status}.startsWith("200 of")`]);
    await sleep(1000);
    const start = performance.now();
    execFileSync(join(dist, "cellwake"), ["sweep"]);
    return [...page, (performance.now() - start) / 1000];
  });
  const [, page = NaN, command = NaN] = times;
  row("from cold: Figures' first points; all of them; `cellwake sweep`", `${inSeconds(times)} (${(page / command).toFixed(2)}×)`);
}

async function pool(): Promise<void> {
  const has = (selector: string) => `document.querySelector('${selector}') !== null`;
  const [bills, whole] = [has("#bill[data-whole~=paper][data-whole~=predictive]"), has("#bill[aria-busy=false]")];
  for (const [title, keys, runs] of [
    ["the default day", "seed=1", 3],
    ["the same, with a warm start", "seed=1&warm_start=true", 3],
    ["a day at K=20, L=60", "users=20&aps=60", 1],
    ["the same, with a warm start", "users=20&aps=60&warm_start=true", 1],
  ] as const) {
    row(
      `from cold: ${title}; the bills of paper and predictive, then everything`,
      inSeconds(await medianSeconds(runs, () => secondsFromCold(`${keys}&view=day`, [bills, whole]))),
    );
  }
  const page = await open("seed=1");
  await sleep(4000);
  await page.locator("#views [value=figures]").click();
  await page.waitForFunction('/^[1-9]/.test(document.getElementById("sweep-status").textContent)');
  const times = await timeMoves(page, { moves: cycle("target-se", targets, 36), allMethods: false, pauseMs: 120 });
  row("slider to result, paper method, while the pool draws Figures", spread(times));
  await page.close();
}

async function localMMSE(): Promise<void> {
  const page = await open("seed=1&precoder=l-mmse&target_se=3");
  await sleep(2000);
  for (const [title, moves] of [
    ["K slider", cycle("users", [6, 7, 8, 7], 100)],
    ["SE slider", cycle("target-se", [2, 2.5, 3, 3.5], 100)],
  ] as const) {
    row(`l-mmse, paper method, paper size: ${title}`, spread(await timeMoves(page, { moves, allMethods: false, pauseMs: 120 })));
  }
  await page.evaluate(() => {
    const [results, times] = [document.getElementById("results") as HTMLElement, [] as number[]];
    let start: number | undefined;
    addEventListener("pointermove", ({ buttons }) => buttons && (start ??= performance.now()), true);
    new MutationObserver(() => {
      if (start === undefined || results.ariaBusy !== "false") return;
      times.push(performance.now() - start);
      start = undefined;
    }).observe(results, { attributeFilter: ["aria-busy"] });
    Object.assign(window, { dragTimes: times });
  });
  const { x = 0, y = 0, width = 0 } = (await page.locator("#nodes [data-kind=users]").first().boundingBox()) ?? {};
  await page.mouse.move(x + width / 2, y + width / 2);
  await page.mouse.down();
  for (let move = 1; move <= 100; move++) {
    await page.mouse.move(x + 40 * Math.cos(move / 5), y + 40 * Math.sin(move / 5));
    await sleep(120);
  }
  row("l-mmse, paper method, paper size: a dragged user", spread(await page.evaluate<number[]>("dragTimes")));
  await page.close();
}

async function radioField(): Promise<void> {
  for (const [size, fragment, positions] of [
    ["paper size", "seed=1", targets],
    ["K=40, L=128", "users=40&aps=128&target_se=1", [0.95, 1, 1.05, 1]],
  ] as const) {
    const page = await open(fragment);
    await sleep(4000);
    const moves = cycle("target-se", [...positions], 6 * positions.length);
    row(
      `slider to radio field, ${size}`,
      spread(await timeMoves(page, { moves, allMethods: false, pauseMs: 400, untilField: true })),
    );
    await page.close();
  }
}

async function python(): Promise<void> {
  const page = await open("seed=1");
  await sleep(4000);
  host.log.length = 0;
  const start = performance.now();
  await page.locator("#views [value=code]").click();
  const source = await readFile(new URL("../../assets/examples/central.py", import.meta.url), "utf8");
  await page.evaluate((text) => window.cellwake.run(text), source);
  const sent = megabytes(host.log.reduce((total, { bytes }) => total + bytes, 0));
  row(
    "Code view: transferred; from its tab to the first answer",
    `${sent}; ${((performance.now() - start) / 1000).toFixed(1)} s`,
  );
  const runs = await page.evaluate(async (text) => {
    const all = [];
    for (let run = 0; run < 40; run++) {
      await window.cellwake.step(99); // software WebGL would take a core while the last run's steps play
      await new Promise((resolve) => setTimeout(resolve, 1000));
      const pressed = performance.now();
      await window.cellwake.run(`${text}# ${run}`);
      all.push(performance.now() - pressed);
    }
    return all;
  }, source);
  row("Code view: Run to result, paper size", spread(runs));
  const scores = [];
  for (let run = 0; run < 3; run++) {
    await sleep(4000);
    const pressed = performance.now();
    await page.evaluate(() => document.getElementById("code-score")?.click());
    await page.waitForFunction('document.getElementById("code-status").textContent.startsWith("Yours is")', null, {
      polling: 50,
    });
    scores.push(((performance.now() - pressed) / 1000).toFixed(1));
  }
  row("Code view: Score, three times", `${scores.join(", ")} s`);
  await page.close();
}

const parts = { paperSize, radioField, python, figures, localMMSE, memoryUse, taps, pool, largest, wider, curve, axes };
const chosen = process.argv.slice(2);
console.log(`\n| in Chromium ${browser.version()} | measured |\n| --- | --- |`);
for (const [name, measure] of Object.entries(parts)) if (chosen.length === 0 || chosen.includes(name)) await measure();
await browser.close();
host.close();
