import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { dist, www } from "../tools/paths";
import { centreOf, expect, mapIsReady, mapIsStill, native, test } from "./support";

/** Opens the example deck on another site than the app's, at a slide. */
async function openDeck(page, host, elsewhere, slide, change = (deck) => deck) {
  const deck = readFileSync(join(dist, "site/deck/index.html"), "utf8");
  elsewhere.pages.set("deck.html", change(deck.replaceAll("../index.html#", `${host.url}index.html#`)));
  await page.goto(`${elsewhere.url}deck.html#/${slide}`);
  return page.frameLocator("section.present iframe");
}

/** Playwright's own click misses in a frame that the deck has scaled. */
async function clickInSlide(page, locator) {
  const frame = await page.locator("section.present iframe").boundingBox();
  const [x, y] = await locator.evaluate((element) => {
    window.clicked = new Promise((resolve) => element.addEventListener("pointerdown", () => resolve(true)));
    const { left, top, width, height } = element.getBoundingClientRect();
    return [(left + width / 2) / innerWidth, (top + height / 2) / innerHeight];
  });
  await page.mouse.click(frame.x + x * frame.width, frame.y + y * frame.height);
  expect(await locator.evaluate(() => window.clicked)).toBe(true);
}

const expectSlide = (page, index) => expect(page.locator(".slides > section").nth(index)).toHaveClass(/present/);
const deckHasKeys = (page) => expect.poll(() => page.evaluate(() => document.activeElement.tagName)).toBe("BODY");

for (const [selector, key, slide] of [
  ["#map", "PageDown", 2],
  ["#target-se", "ArrowLeft", 0],
  ["#nodes [data-kind=aps]", "PageUp", 0],
  ["[data-key=users]", "PageDown", 2],
]) {
  test(`${key} still moves the slides after a click on ${selector}`, async ({ page, host, elsewhere }) => {
    const app = await openDeck(page, host, elsewhere, 1);
    await mapIsReady(app);
    await deckHasKeys(page);
    await clickInSlide(page, app.locator(selector).first());
    // A box that is being typed in keeps the focus, and passes the key on.
    if (!selector.includes("data-key")) await deckHasKeys(page);
    await page.keyboard.press(key);
    await expectSlide(page, slide);
  });
}

test("the clicker can step through the algorithm, and then moves on", async ({ page, host, elsewhere }) => {
  const app = await openDeck(page, host, elsewhere, 2);
  await mapIsReady(app);
  for (let step = 1; step <= 9; step++) {
    await expect(app.locator("#step-count")).toHaveText(`Step ${step} of 9`);
    await page.keyboard.press("PageDown");
  }
  await expectSlide(page, 3);
  await deckHasKeys(page);
  await page.keyboard.press("Home");
  await expectSlide(page, 0);
});

test("leaving a slide while it loads shows no error", async ({ page, host, elsewhere }) => {
  await page.route("**/solver.*", () => undefined);
  const app = await openDeck(page, host, elsewhere, 1);
  await expect(app.locator("#loading-progress")).toBeVisible();
  await page.keyboard.press("PageUp");
  await expectSlide(page, 0);
  await page.unroute("**/solver.*");
  await page.keyboard.press("PageDown");
  await mapIsReady(app);
  await expect(app.locator("#notice-text")).toHaveText("");
});

async function embed(page, host, elsewhere, fragment, size = 'width="480" height="320"') {
  elsewhere.pages.set(
    "host.html",
    `<link rel="icon" href="data:,"><input autofocus><iframe src="${host.url}#embed=1&${fragment}" ${size} style="border: 0"></iframe>
     <button>after</button><div style="height: 300vh"></div>
     <script>heard = []; addEventListener("message", ({ data }) => heard.push(data)); tell = (data) => frames[0].postMessage(data, "*")</script>`,
  );
  await page.goto(`${elsewhere.url}host.html`);
  const app = page.frameLocator("iframe");
  await mapIsReady(app);
  return app;
}

test("the steps rest while the slide is hidden, and start when it shows", async ({ page, host, elsewhere }) => {
  const app = await embed(page, host, elsewhere, "");
  await expect(app.locator("#step-count")).toHaveText("Step 2 of 7");
  await page.evaluate(() => window.tell("slide:stop"));
  await page.waitForTimeout(500);
  const resting = await app.locator("#step-count").textContent();
  await page.waitForTimeout(3000);
  await expect(app.locator("#step-count")).toHaveText(resting);
  await page.evaluate(() => window.tell("slide:start"));
  await expect(app.locator("#step-count")).toHaveText("Step 1 of 7");
});

test("a small embed fits, takes no focus, and traps neither wheel nor Tab", async ({ page, host, elsewhere }) => {
  const app = await embed(page, host, elsewhere, "users=2&aps=3&controls=target_se,users&autoplay=0");
  await expect(page.locator("input")).toBeFocused();
  for (const id of ["map", "sentence", "figure-total", "figure-serving", "target-se", "users", "legend", "play"]) {
    await expect(app.locator(`#${id}`)).toBeInViewport({ ratio: 0.99 });
  }
  await expect(app.locator("#aps")).toBeHidden();
  await page.locator("button").evaluate((after) => after.addEventListener("focus", () => (after.textContent = "reached")));
  for (let i = 0; i < 32; i++) await page.keyboard.press("Tab", { delay: 30 });
  await expect(page.locator("button")).toHaveText("reached");
  await page.mouse.move(...(await centreOf(app.locator("#map"))));
  await page.mouse.wheel(0, 200);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
});

for (const [methods, fragment] of [
  ["three methods", "autoplay=0"],
  ["every method", "autoplay=0&rivals=drop,ranked,sparse"],
]) {
  test(`an embed of 960×540 shows all six sliders beside ${methods}, also in a wide font`, async ({ page, host, elsewhere }) => {
    const app = await embed(page, host, elsewhere, fragment, 'width="960" height="540"');
    for (const font of ["", '"DejaVu Sans", Verdana']) {
      await app.locator("html").evaluate((html, family) => (html.style.fontFamily = family), font);
      for (const key of ["users", "aps", "antennas", "target_se", "p_bb_w", "delta"]) {
        await expect(app.locator(`.slider[data-control=${key}]`)).toBeInViewport({ ratio: 0.99 });
      }
    }
  });
}

test("messages mirror window.cellwake, and are checked like a file", async ({ page, host, elsewhere }) => {
  const app = await embed(page, host, elsewhere, "autoplay=0");
  let id = 0;
  const ask = async (message) => {
    await page.evaluate((m) => window.tell(m), { ...message, id: ++id });
    return (await page.waitForFunction((own) => window.heard.find((reply) => reply.id === own), id)).jsonValue();
  };
  const { value } = await ask({ type: "cellwake:set", keys: { users: 3, method: "predictive" } });
  expect(value).toMatchObject({ method: "predictive", status: "ok" });
  expect(await page.evaluate(() => window.heard.findLast(({ type }) => type === "cellwake:result").result)).toEqual(value);
  expect((await ask({ type: "cellwake:step", by: -1 })).value).toBe(value.steps.length - 1);
  await ask({ type: "cellwake:step", by: 9 });
  expect((await ask({ type: "cellwake:play" })).value).toBe(1);
  await ask({ type: "cellwake:pause" });
  await expect(app.locator("#play")).toHaveAccessibleName("Play");
  for (const [message, error] of [
    [{ type: "cellwake:set", keys: { users: 0 } }, "users must be a whole number from 1 to 128"],
    [{ type: "cellwake:set", keys: { usres: 2 } }, 'did you mean "users"'],
    [{ type: "cellwake:set", keys: { users: 2, method: "best" } }, "method must be"],
    [{ type: "cellwake:set", keys: [] }, "an object"],
    [{ type: "cellwake:step", by: "1" }, "whole number"],
    [{ type: "cellwake:constructor" }, "type must be"],
  ]) {
    expect(await ask(message)).toMatchObject({ type: "cellwake:error", message: expect.stringContaining(error) });
  }
  expect((await ask({ type: "cellwake:get" })).value.scenario.users).toBe(3);
});

test("Share gives snippets that work, with the chosen controls", async ({ page, open, elsewhere }) => {
  await open("users=4&autoplay=0");
  await page.locator("#open-share").click();
  await page.locator("#share-controls [value=delta]").check();
  await page.locator("#share-controls [value=users]").uncheck();
  await expect(page.getByRole("textbox", { name: "Link" })).toHaveValue(/#.*users=4/);
  await expect(page.getByRole("textbox", { name: "Quarto" })).toHaveValue(/```\{=html\}\n<iframe data-src=/);
  elsewhere.pages.set(
    "host.html",
    `<link rel="icon" href="data:,">${await page.getByRole("textbox", { name: "Plain iframe" }).inputValue()}`,
  );
  await page.goto(`${elsewhere.url}host.html`);
  const app = page.frameLocator("iframe");
  await expect(app.locator("#delta")).toBeVisible();
  await expect(app.locator("#users")).toBeHidden();
  await expect(app.locator("#users")).toHaveValue("4");
});

test("the steps wait for a slow map", async ({ page, host, elsewhere }) => {
  const held = [];
  await page.route("**/canvas.*", (route) => void held.push(route));
  const app = await openDeck(page, host, elsewhere, 1);
  await expect(app.locator("#figure-total")).toHaveText("26.14 W");
  await page.waitForTimeout(3000);
  await expect(app.locator("#step-count")).toHaveText("Step 7 of 7");
  await page.unroute("**/canvas.*");
  await Promise.all(held.map((route) => route.continue().catch(() => undefined)));
  await expect(app.locator("#step-count")).toHaveText("Step 2 of 7");
});

const withoutScripts = (deck) => deck.replace(/(<\/iframe>)\s*<script>.*?<\/script>/gs, "$1");
for (const [how, change] of Object.entries({
  "with preventIframeAutoFocus": (deck) => deck.replace("margin:.06", "margin:.06,preventIframeAutoFocus:true"),
  "in a bare iframe": (deck) => withoutScripts(deck).replace("margin:.06", "margin:.06,preventIframeAutoFocus:false"),
})) {
  test(`the deck's other keys work beside clicker=steps, ${how}`, async ({ page, host, elsewhere }) => {
    const app = await openDeck(page, host, elsewhere, 2, change);
    await mapIsReady(app);
    for (const [key, step] of [
      ["Space", 2],
      ["Space", 3],
      ["Shift+Space", 2],
    ]) {
      await page.keyboard.press(key);
      await expect(app.locator("#step-count")).toHaveText(`Step ${step} of 9`);
    }
    for (const [key, state] of [
      ["b", "paused"],
      [".", "paused"],
      ["Escape", "overview"],
    ]) {
      for (const count of [1, 0]) {
        await page.keyboard.press(key);
        await expect(page.locator(`.reveal.${state}`)).toHaveCount(count);
      }
    }
  });
}

test("the speaker window steps the slide", async ({ page, context, host }) => {
  await page.goto(`${host.url}deck/#/2`);
  const app = page.frameLocator("section.present iframe");
  await mapIsReady(app);
  const [speaker] = await Promise.all([context.waitForEvent("page"), page.keyboard.press("s")]);
  await expect(speaker.frameLocator("#current-slide iframe").locator("section.present .fragment")).toHaveCount(8);
  for (const step of [2, 3]) {
    await speaker.keyboard.press("PageDown");
    await expect(app.locator("#step-count")).toHaveText(`Step ${step} of 9`);
  }
});

test("the deck prints each scene at its final step", async ({ page, host }) => {
  await page.goto(`${host.url}deck/?print-pdf`);
  for (const i of [0, 1, 2]) await mapIsReady(page.frameLocator("iframe >> nth=" + i));
  await expect(page.frameLocator("iframe >> nth=2").locator("#day-winner")).toContainText("Over the day");
  for (const i of [0, 1, 2]) await mapIsStill(page.frameLocator("iframe >> nth=" + i));
  const path = test.info().outputPath("deck.pdf");
  await page.pdf({ path, preferCSSPageSize: true, printBackground: true });
  const pages = execFileSync("pdftotext", [path, "-"], { encoding: "utf8" }).split("\f");
  expect(pages.slice(1)).toEqual([
    ...["7 of 7", "9 of 9", "24:00", "in Python", "one more AP", "small cells", "share pilots", "Make your own"].map((text) =>
      expect.stringContaining(text),
    ),
    "",
  ]);
  // Somewhere on each map an AP is lit.
  for (const sheet of ["2", "3", "4"]) {
    const png = execFileSync("pdftoppm", ["-png", "-f", sheet, "-l", sheet, "-scale-to-x", "640", "-scale-to-y", "360", path]);
    const { data } = PNG.sync.read(png);
    const isAmber = (x, y) => data[4 * (640 * y + x)] > 230 && data[4 * (640 * y + x) + 2] < 120;
    expect(Array.from({ length: 300 * 160 }, (_, i) => isAmber(80 + (i % 300), 60 + Math.floor(i / 300)))).toContain(true);
  }
});

test("the deck opened from a disk uses the single file", async ({ page }) => {
  await page.goto(`file://${join(dist, "site/deck/index.html")}#/1`);
  await expect(page.frameLocator("section.present iframe").locator("#figure-measured")).toHaveText(/of 15/);
  await page.goto(`file://${join(dist, "site/index.html")}`);
  await expect(page.locator("#loading-text")).toContainText("open cellwake.html");
});

test("the Quarto snippet survives pandoc's embedding of resources", async ({ page, open, elsewhere }) => {
  await open("users=4&autoplay=0");
  await page.locator("#open-share").click();
  await page.locator("#share-clicker").check();
  const folder = test.info().outputPath("talk");
  mkdirSync(folder, { recursive: true });
  const reveal = (name) => join(www, "node_modules/reveal.js/dist", name);
  const template = `<!doctype html><link rel="icon" href="data:,"><link rel="stylesheet" href="${reveal("reveal.css")}">
    <div class="reveal"><div class="slides">$body$</div></div><script src="${reveal("reveal.js")}"></script><script>Reveal.initialize()</script>`;
  writeFileSync(join(folder, "template.html"), template);
  const input = await page.getByRole("textbox", { name: "Quarto" }).inputValue();
  // Every release of pandoc knows this older name of --embed-resources.
  const options = ["-t", "revealjs", "--self-contained", "--quiet", "--template", join(folder, "template.html")];
  elsewhere.pages.set("talk.html", execFileSync("pandoc", options, { input, encoding: "utf8", maxBuffer: 1e8 }));
  await page.goto(`${elsewhere.url}talk.html`);
  const app = page.frameLocator("iframe");
  await mapIsReady(app);
  await expect(app.locator("#users")).toHaveValue("4");
  await page.keyboard.press("Space");
  await expect(app.locator("#step-count")).toHaveText(/^Step 2/);
});

test("the docs' snippet drives an embed", async ({ page, host, elsewhere }) => {
  const [, snippet] = /```js\n(.*?)```/s.exec(readFileSync(new URL("../../docs/embedding.md", import.meta.url), "utf8"));
  elsewhere.pages.set(
    "talk.html",
    `<link rel="icon" href="data:,"><iframe width="960" height="540" src="${host.url}#embed=1&seed=1"></iframe><script>${snippet}</script>`,
  );
  const logged = [];
  page.on("console", (message) => logged.push(Number(message.text()).toFixed(6)));
  await page.goto(`${elsewhere.url}talk.html`);
  await expect.poll(() => logged).toContain(native({ users: 12 }).total_power_w.toFixed(6));
});
