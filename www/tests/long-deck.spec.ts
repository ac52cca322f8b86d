import { appOn, deckOf, goTo, slideOf } from "./decks";
import { expect, loseContext, mapIsLit, mapIsReady, test } from "./support";

const scenes = (count) => Array.from({ length: count }, (_, i) => `users=2&aps=3&seed=${i + 1}&autoplay=0&controls=users`);
const slidesOf = (host, links, script) => links.map((link) => slideOf(host, `embed=1&${link}`, script));

test("40 scenes flip both ways with at most 6 loaded, and keep the lecturer's changes", async ({ page, host, elsewhere }) => {
  elsewhere.pages.set("deck.html", deckOf(slidesOf(host, scenes(40))));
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
  elsewhere.pages.set("deck.html", deckOf(slidesOf(host, scenes(5))));
  await page.goto(`${elsewhere.url}deck.html?print-pdf`);
  await expect(page.locator("iframe[src]")).toHaveCount(3);
  for (let slide = 0; slide < 5; slide++) {
    await expect(appOn(page, slide).locator("#map svg.picture")).toBeVisible();
    await expect(appOn(page, slide).locator("#figure-total")).toHaveText(/W$/);
    await expect(appOn(page, slide).locator("canvas")).toHaveCount(0);
  }
  expect(host.log.filter(({ path }) => path.includes("/canvas."))).toEqual([]);
  await expect.poll(() => page.workers().length).toBe(0);
});

test("with the released snippet, a hidden scene that loses its context waits for its slide", async ({
  page,
  host,
  elsewhere,
}) => {
  elsewhere.pages.set("deck.html", deckOf(slidesOf(host, scenes(2), "released-slide-script.txt")));
  await page.goto(`${elsewhere.url}deck.html`);
  const app = appOn(page, 0);
  await mapIsLit(app);
  await app.locator("body").evaluate(() => (window.isSameLoad = true));
  await goTo(page, 1);
  await mapIsLit(appOn(page, 1));
  await loseContext(app);
  await page.waitForTimeout(1000);
  await expect(app.locator("#map canvas")).toHaveCount(0);
  await goTo(page, 0);
  await mapIsLit(app);
  expect(await app.locator("body").evaluate(() => window.isSameLoad)).toBe(true);
});

test("a scene and its clicker survive the scroll view, and the way back", async ({ page, host, elsewhere }) => {
  elsewhere.pages.set("deck.html", deckOf(slidesOf(host, ["target_se=1&seed=441&controls=p_bb_w&clicker=steps", ...scenes(1)])));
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

for (const script of ["released-slide-script.txt", "released-deck-script.txt"]) {
  test(`slides with ${script} step beside today's, in one deck`, async ({ page, host, elsewhere }) => {
    const link = "embed=1&target_se=1&seed=441&clicker=steps";
    elsewhere.pages.set("deck.html", deckOf([slideOf(host, link), slideOf(host, link, script), slideOf(host, link)]));
    await page.goto(`${elsewhere.url}deck.html`);
    for (const slide of [0, 1, 2]) {
      await expect(page.locator("section.present .fragment")).toHaveCount(8);
      for (let step = 1; step <= 9; step++) {
        await expect(appOn(page, slide).locator("#step-count")).toHaveText(`Step ${step} of 9`);
        await page.keyboard.press("PageDown");
      }
    }
  });
}
