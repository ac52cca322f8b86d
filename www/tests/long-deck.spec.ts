import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../tools/paths";
import { expect, loseContext, mapIsLit, mapIsReady, mapIsStill, test } from "./support";

/** The example deck, with a slide for each of some links. */
function deckOf(host, links, script) {
  const deck = readFileSync(join(dist, "site/deck/index.html"), "utf8");
  const [frame, own] = /(<iframe .*?<\/iframe>)\s*(<script>.*?<\/script>)/s.exec(deck).slice(1);
  const slides = links.map(
    (link) =>
      `<section>${frame.replace(/data-src=".*?"/, `data-src="${host.url}#embed=1&${link}" data-preload`)}${script ?? own}</section>`,
  );
  return deck.replace(/(<div class="slides">).*(<\/div>\s*<\/main>)/s, (_, open, close) => open + slides.join("") + close);
}

const scenes = (count) => Array.from({ length: count }, (_, i) => `users=2&aps=3&seed=${i + 1}&autoplay=0&controls=users`);
const appOn = (page, slide) => page.locator(".slides section").nth(slide).frameLocator("iframe");
const goTo = (page, slide) => page.evaluate((to) => postMessage(JSON.stringify({ method: "slide", args: [to] }), "*"), slide);

test("40 scenes flip both ways with at most 6 loaded, and keep the lecturer's changes", async ({ page, host, elsewhere }) => {
  elsewhere.pages.set("deck.html", deckOf(host, scenes(40)));
  await page.goto(`${elsewhere.url}deck.html`);
  await page.evaluate(() => {
    const count = () => (window.mostLoaded = Math.max(window.mostLoaded ?? 0, document.querySelectorAll("iframe[src]").length));
    new MutationObserver(count).observe(document.body, { attributeFilter: ["src"], subtree: true });
  });
  await appOn(page, 0).locator("#users").fill("5");
  await expect(appOn(page, 0).locator("#nodes [data-kind=users]")).toHaveCount(5);
  await page.locator("body").evaluate(() => window.focus());
  const entries = await page.evaluate(() => history.length);
  for (let slide = 1; slide < 40; slide++) await page.keyboard.press("PageDown", { delay: 30 });
  await mapIsLit(appOn(page, 39));
  await goTo(page, 20);
  await expect(page.locator("iframe").nth(21)).toHaveAttribute("src");
  await goTo(page, 10);
  await expect(page.locator("iframe").first()).not.toHaveAttribute("src");
  for (let slide = 10; slide > 0; slide--) await page.keyboard.press("PageUp", { delay: 30 });
  await mapIsLit(appOn(page, 0));
  await expect(appOn(page, 0).locator("#users")).toHaveValue("5");
  expect(await page.evaluate(() => [window.mostLoaded, history.length])).toEqual([6, entries]);
});

test("scenes print a few at a time, each with its picture and no context", async ({ page, host, elsewhere }) => {
  elsewhere.pages.set("deck.html", deckOf(host, scenes(5)));
  await page.goto(`${elsewhere.url}deck.html?print-pdf`);
  await expect(page.locator("iframe[src]")).toHaveCount(3);
  for (let slide = 0; slide < 5; slide++) {
    await mapIsStill(appOn(page, slide));
    await mapIsLit(appOn(page, slide));
  }
  await expect.poll(() => page.workers().length).toBe(0);
});

test("with the released snippet, a hidden scene that loses its context waits for its slide", async ({
  page,
  host,
  elsewhere,
}) => {
  const script = `<script>${readFileSync("tests/released-slide-script.txt", "utf8")}</script>`;
  elsewhere.pages.set("deck.html", deckOf(host, scenes(2), script));
  await page.goto(`${elsewhere.url}deck.html`);
  const app = appOn(page, 0);
  await mapIsLit(app);
  await app.locator("body").evaluate(() => (window.isSameLoad = true));
  await goTo(page, 1);
  await mapIsLit(appOn(page, 1));
  await loseContext(app);
  await page.waitForTimeout(1000);
  expect(await app.locator("#map canvas").evaluate((canvas) => "wasmMemory" in canvas)).toBe(false);
  await goTo(page, 0);
  await mapIsLit(app);
  expect(await app.locator("body").evaluate(() => window.isSameLoad)).toBe(true);
});

test("a scene and its clicker survive the scroll view, and the way back", async ({ page, host, elsewhere }) => {
  elsewhere.pages.set("deck.html", deckOf(host, ["target_se=1&seed=441&controls=p_bb_w&clicker=steps", ...scenes(1)]));
  await page.goto(`${elsewhere.url}deck.html`);
  const app = appOn(page, 0);
  await mapIsReady(app);
  await app.locator("[data-key=p_bb_w]").fill("9");
  await app.locator("[data-key=p_bb_w]").press("Enter");
  await expect(app.locator("#figure-total")).not.toHaveText(/^1\d\./);
  for (const [width, height, isScrolling] of [
    [390, 844, 1],
    [844, 390, 0],
  ]) {
    await page.setViewportSize({ width, height });
    await expect(page.locator(".reveal-scroll")).toHaveCount(isScrolling);
    await mapIsReady(app);
    await expect(app.locator("[data-key=p_bb_w]")).toHaveValue("9");
    await expect(page.locator("section.present .fragment")).toHaveCount(8);
    const step = Number(/\d/.exec(await app.locator("#step-count").textContent()));
    await page.evaluate(() => postMessage(JSON.stringify({ method: "next", args: [] }), "*"));
    await expect(app.locator("#step-count")).toHaveText(`Step ${step + 1} of 9`);
  }
});
