// Times the front door on a slow link and the SVG map, and weighs each exhibit and the story. tools/bench.ts times the lab.

import { chromium, type Page } from "@playwright/test";
import { setTimeout as sleep } from "node:timers/promises";
import { exhibits } from "../src/state/options";
import { launchOptions } from "./chromium";
import { startHost } from "./host";

const host = await startHost();
const browser = await chromium.launch(launchOptions);

const row = (title: string, figure: string) => console.log(`| ${title} | ${figure} |`);
const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
const sentBytes = () => host.log.reduce((total, { bytes }) => total + bytes, 0);

async function newPage(width: number, height: number): Promise<Page> {
  const page = await browser.newPage({ viewport: { width, height } });
  await page.addInitScript("globalThis.__name = (f) => f"); // tsx wraps named functions in this
  host.log.length = 0;
  return page;
}

/** The page's JavaScript heap, and the memory of every WebAssembly program that it runs. */
async function megabytesHeld(page: Page): Promise<string> {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  const workers = await Promise.all(page.workers().map((worker) => worker.evaluate<number>("wasmMemory.buffer.byteLength")));
  const canvas = await page.evaluate<number>('document.querySelector("#map canvas")?.wasmMemory.buffer.byteLength ?? 0');
  return `${Math.round(workers.reduce((a, b) => a + b, canvas + usedSize) / 1e6)} MB`;
}

async function slowLink(): Promise<void> {
  const runs: number[][] = [];
  while (runs.length < 3) {
    const page = await newPage(1366, 768);
    const session = await page.context().newCDPSession(page);
    await session.send("Network.enable");
    await session.send("Network.emulateNetworkConditions", {
      offline: false,
      latency: 150,
      downloadThroughput: 1.6e6 / 8,
      uploadThroughput: 1e5,
    });
    await page.goto(host.url, { waitUntil: "commit" });
    const seconds = [];
    // A frame has been painted with the opening picture; the live one has taken its place; ebiten paints.
    for (const selector of ["#door .meter", "#map:not([data-built])[data-state=ready]:only-child", "#map canvas"]) {
      const isShown = `document.querySelector('${selector}') && performance.getEntriesByType("paint").length > 0 && performance.now()`;
      seconds.push(Number(await (await page.waitForFunction(isShown, null, { timeout: 120_000 })).jsonValue()) / 1000);
    }
    runs.push(seconds);
    await page.close();
  }
  const medians = [0, 1, 2].map((i) => `${median(runs.map((run) => run[i] ?? NaN)).toFixed(1)} s`);
  row("at 1.6 Mbit/s and 150 ms: the first picture; a live map; ebiten", medians.join("; "));
}

async function svgMap(): Promise<void> {
  for (const [size, link, targets] of [
    ["paper size", "seed=1", [1, 1.5, 2]],
    ["K=40, L=128", "users=40&aps=128&target_se=1", [0.95, 1, 1.05]],
  ] as const) {
    const page = await newPage(1366, 768);
    await page.addInitScript("HTMLCanvasElement.prototype.getContext = () => null");
    await page.goto(`${host.url}#lab=0&autoplay=0&${link}`);
    await page.waitForSelector("#door .meter:not([data-built])");
    await sleep(2000);
    const [moves, steps] = await page.evaluate(
      async (positions) => {
        const [slider, shapes] = [
          document.getElementById("target-se") as HTMLInputElement,
          document.querySelector("#map svg g") as Element,
        ];
        async function timed(act: () => Promise<unknown>): Promise<number> {
          const start = performance.now();
          let last = start;
          const observer = new MutationObserver(() => (last = performance.now()));
          observer.observe(shapes, { childList: true });
          await act();
          await new Promise((resolve) => setTimeout(resolve, 500));
          observer.disconnect();
          return last - start;
        }
        const all: [number[], number[]] = [[], []];
        for (let i = 0; i < 21; i++) {
          slider.value = String(positions[i % positions.length]);
          all[0].push(await timed(async () => slider.dispatchEvent(new Event("input")) && window.cellwake.get()));
          all[1].push(await timed(() => window.cellwake.step(-1)));
        }
        return all;
      },
      [...targets],
    );
    row(`SVG map, ${size}: slider to its shapes; one step`, `${median(moves).toFixed(0)} ms; ${median(steps).toFixed(0)} ms`);
    await page.close();
  }
}

async function eachExhibit(): Promise<void> {
  for (const name of exhibits) {
    const page = await newPage(960, 540);
    await page.goto(`${host.url}#show=${name}`);
    await page.waitForSelector('#exhibit [aria-busy="false"]', { timeout: 120_000 });
    const seconds = (await page.evaluate(() => performance.now())) / 1000;
    await sleep(6000); // for the canvas to come, and the pool's workers to go
    row(
      `show=${name}: whole after; transferred; memory at rest`,
      `${seconds.toFixed(1)} s; ${(sentBytes() / 1e6).toFixed(2)} MB; ${await megabytesHeld(page)}`,
    );
    await page.close();
  }
}

async function story(): Promise<void> {
  const page = await newPage(1366, 768);
  await page.goto(host.url);
  await page.waitForSelector("#map canvas", { timeout: 120_000 });
  const before = await megabytesHeld(page);
  for (const figure of await page.locator("#story figure").all()) {
    await figure.evaluate((element) => element.scrollIntoView({ block: "center" }));
    await figure.locator('.exhibit[aria-busy="false"]:only-child .ways button:enabled').waitFor({ timeout: 120_000 });
  }
  await page.keyboard.press("End");
  await sleep(6000);
  row("memory at the front door; after scrolling through the story", `${before}; ${await megabytesHeld(page)}`);
  await page.close();
}

const parts = { slowLink, svgMap, eachExhibit, story };
const chosen = process.argv.slice(2);
console.log(`\n| in Chromium ${browser.version()} | measured |\n| --- | --- |`);
for (const [name, measure] of Object.entries(parts)) if (chosen.length === 0 || chosen.includes(name)) await measure();
await browser.close();
host.close();
