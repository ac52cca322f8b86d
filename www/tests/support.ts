import { test as base, expect } from "@playwright/test";
import axe from "axe-core";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startHost } from "../tools/host";
import { dist } from "../tools/paths";

export { expect };

/** Every test also fails on a console error, or on a request that leaves the test's own hosts. */
export const test = base.extend({
  host: async ({}, use) => {
    const host = await startHost();
    await use(host);
    host.close();
  },
  // Another site, as a lecturer's deck would be.
  elsewhere: async ({}, use) => {
    const host = await startHost("127.0.0.1");
    await use(host);
    host.close();
  },
  errors: [
    async ({ context, host, elsewhere }, use) => {
      const errors = [];
      context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      context.on("weberror", (error) => errors.push(error.error().stack));
      context.on("request", (request) => {
        if (![host.url, elsewhere.url, "blob:", "data:", "file:"].some((own) => request.url().startsWith(own)))
          errors.push(request.url());
      });
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
  open: async ({ page, host }, use) => {
    await use(async (fragment = "autoplay=0") => {
      await page.goto(`${host.url}#${fragment}`);
      await mapIsReady(page);
    });
  },
});

export const mapIsReady = (page) => expect(page.locator("#map")).toHaveAttribute("data-state", "ready", { timeout: 60_000 });
/** ebiten has taken over from the SVG. */
export const canvasIsIn = (page) => expect(page.locator("#map canvas")).toBeAttached({ timeout: 120_000 });
export const current = (page) => page.evaluate(() => window.cellwake.get());
export const set = (page, keys) => page.evaluate((k) => window.cellwake.set(k), keys);
export const node = (page, kind, index) => page.locator(`#nodes [data-kind=${kind}][data-index="${index}"]`);

export const file = (name, text, encoding = "utf8") => ({ name, mimeType: "text/plain", buffer: Buffer.from(text, encoding) });

export async function choose(page, which, chosen) {
  if (!(await page.locator("#import").isVisible())) await page.locator("#open-import").click();
  await page.locator(`#import-${which}`).setInputFiles(chosen);
}

export async function importFile(page, which, chosen) {
  await choose(page, which, chosen);
  await page.locator("#import-accept").click();
}

export async function dropFiles(page, files) {
  const dataTransfer = await page.evaluateHandle((texts) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(texts)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent("#map", "drop", { dataTransfer });
}

export async function expectNoViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map((n) => `${n.target} ${n.failureSummary}`)}`)).toEqual([]);
}

export const phone = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };

export function command(input, ...args) {
  return execFileSync(join(dist, "cellwake"), args, { input, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
}

export function native(scenario, method = "paper", serve = []) {
  const how = method === "manual" ? ["--serve", serve.join(",")] : ["--method", method];
  return JSON.parse(command(JSON.stringify(scenario), "solve", "-", "--json", ...how));
}

/** Equal but for the time taken, and for the last bits in which platforms differ. */
export function expectSameResult(got, want) {
  const near = (value) => {
    if (typeof value === "number") return expect.closeTo(value, -Math.log10(2e-7 * Math.abs(value) + 1e-300));
    if (Array.isArray(value)) return value.map(near);
    return typeof value === "object" ? Object.fromEntries(Object.entries(value).map(([key, v]) => [key, near(v)])) : value;
  };
  expect(got).toEqual({ ...near(want), seconds: expect.anything() });
}

export async function centreOf(locator) {
  const box = await locator.boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

export async function drag(page, locator, dx, dy) {
  const [x, y] = await centreOf(locator);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 3 });
  await page.mouse.up();
}

export async function saved(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download", { timeout: 60_000 }), locator.click()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return { path, data: readFileSync(path), text: readFileSync(path, "utf8") };
}

/** The brightness, from 0 to 255, of a PNG at each point. */
export function brightness(page, png, points) {
  return page.evaluate(
    async ([base64, where]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d", { willReadFrequently: true });
      pen.drawImage(image, 0, 0);
      return where.map(([x, y]) => Math.max(...pen.getImageData(x, y, 1, 1).data.slice(0, 3)));
    },
    [png.toString("base64"), points],
  );
}

/** Resolves once the page has been told. */
export const loseContext = (page) =>
  page.locator("#map canvas").evaluate(
    (canvas) =>
      new Promise((resolve) => {
        canvas.addEventListener("webglcontextlost", () => resolve(true));
        canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
      }),
  );

/** The map's own canvas has an amber AP on it. */
export const mapIsLit = (page) =>
  expect
    .poll(() =>
      page.locator("#map canvas").evaluate((canvas) => {
        const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        pen.drawImage(canvas, 0, 0);
        const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
        return data.some((red, i) => i % 4 === 0 && red > 230 && data[i + 2] < 120);
      }),
    )
    .toBe(true);

export const sample = (name) => new URL(`../../core/cmd/cellwake/testdata/channels/${name}`, import.meta.url).pathname;
export const tab = (page, name) => page.locator(`#views [value=${name}]`).click();
export const awake = (page) =>
  page.locator("#nodes [aria-pressed=true]").evaluateAll((all) => all.map((e) => Number(e.dataset.index)));
export const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** The SVG painter then stays. */
export const withoutWebGL = (page) =>
  page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith("webgl") ? null : getContext.call(this, kind, ...rest);
    };
  });
