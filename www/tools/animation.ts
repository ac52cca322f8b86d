// Films the front door for the README, and takes the picture that a shared link shows.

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

async function untilStill(): Promise<void> {
  await page.waitForSelector("#map[data-state=ready]", { timeout: 120_000 });
  await page.waitForTimeout(2000);
}

const frames: { picture: PNG; delay: number }[] = [];
async function shoot(delay: number): Promise<void> {
  await untilStill();
  frames.push({ picture: PNG.sync.read(await page.screenshot()), delay });
}

await page.goto(`${host.url}#lab=0&autoplay=0`);
const { steps } = await page.evaluate(() => window.cellwake.ready);
await untilStill();
await page.screenshot({ path: join(root, "assets/screenshot.png") });

// The answer comes first, for a viewer that shows only one frame.
await shoot(3000);
for (const by of [1 - steps.length, ...steps.slice(2).map(() => 1)]) {
  await page.evaluate((count) => window.cellwake.step(count), by);
  await shoot(1800);
}
await browser.close();
host.close();

// Loaders disagree on what this CommonJS package exports to an import.
const gifenc: typeof import("gifenc").default = createRequire(import.meta.url)("gifenc");
const gif = gifenc.GIFEncoder();
for (const { picture, delay } of frames) {
  const pixels = new Uint8Array(picture.data);
  const palette = gifenc.quantize(pixels, 256);
  gif.writeFrame(gifenc.applyPalette(pixels, palette), picture.width, picture.height, { palette, delay });
}
gif.finish();
writeFileSync(join(root, "assets/animation.gif"), gif.bytes());
