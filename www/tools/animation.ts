// Films the built page for the README, and takes the picture that a shared link shows.

import { chromium } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { PNG } from "pngjs";
import { launchOptions } from "./chromium";
import { startHost } from "./host";
import { root } from "./paths";

const host = await startHost();
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });

async function open(fragment: string): Promise<void> {
  await page.goto("about:blank");
  await page.goto(`${host.url}#${fragment}`);
  await page.waitForSelector("#map[data-state=ready]", { timeout: 120_000 });
  await page.waitForTimeout(500);
}

const frames: { picture: PNG; delay: number }[] = [];
async function shoot(delay: number): Promise<void> {
  await page.waitForTimeout(900); // until the map is still
  frames.push({ picture: PNG.sync.read(await page.screenshot()), delay });
}

await open("autoplay=0");
await page.screenshot({ path: join(root, "assets/screenshot.png") });

await page.setViewportSize({ width: 880, height: 495 });
await open("embed=1&step=1&controls=target_se,users,method");
for (let step = 1; step <= 7; step++) {
  await shoot(step < 7 ? 1300 : 2200);
  await page.evaluate(() => window.cellwake.step(1));
  await page.waitForTimeout(600);
}
await open("embed=1&seed=3&warm_start=true&view=day&method=predictive&hour=6&controls=interval_s");
await page.waitForSelector("#bill[aria-busy=false]", { timeout: 120_000 });
for (let hour = 6; hour <= 22; hour += 2) {
  await page.locator("#day-scrub").fill(String(hour));
  await shoot(600);
}
await browser.close();
host.close();

// Loaders disagree on what this CommonJS package exports to an import.
const gifenc: typeof import("gifenc").default = createRequire(import.meta.url)("gifenc");
const gif = gifenc.GIFEncoder();
for (const { picture, delay } of frames) {
  const pixels = new Uint8Array(picture.data);
  const palette = gifenc.quantize(pixels, 128);
  gif.writeFrame(gifenc.applyPalette(pixels, palette), picture.width, picture.height, { palette, delay });
}
gif.finish();
writeFileSync(join(root, "assets/animation.gif"), gif.bytes());
