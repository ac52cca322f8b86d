import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { dist } from "../tools/paths";
import { appOn, deckOf, exhibitIsDone, expectSlide, goTo, slideOf, withoutScript } from "./decks";
import { centreOf, expect, mapIsReady, native, test, withoutWebGL } from "./support";

// long-deck.spec.ts has the canvases.
test.beforeEach(({ context }) => withoutWebGL(context));

const [sliding, stepped] = [
  "target_se=2&seed=3437&embed=1&controls=target_se,users,method",
  "target_se=1&seed=441&embed=1&controls=none&clicker=steps",
];

/** Opens a deck on another site than the app's, at a slide. Its first and last have only words. */
async function openDeck(page, host, elsewhere, slide, change = (deck) => deck, links = [sliding, stepped]) {
  const words = "<section>Words</section>";
  elsewhere.pages.set("deck.html", change(deckOf([words, ...links.map((link) => slideOf(host, link)), words])));
  await page.goto(`${elsewhere.url}deck.html#/${slide}`);
  return page.frameLocator("section.present iframe");
}

/** Playwright's own click misses in a frame that the deck has scaled. */
async function clickInSlide(page, locator) {
  // The browser aims clicks by its last painted frame, which a busy machine is late with.
  await expect(async () => {
    const frame = await page.locator("section.present iframe").boundingBox();
    const [x, y] = await locator.evaluate((element) => {
      window.clicked = false;
      element.addEventListener("pointerdown", () => (window.clicked = true));
      const { left, top, width, height } = element.getBoundingClientRect();
      return [(left + width / 2) / innerWidth, (top + height / 2) / innerHeight];
    });
    await page.mouse.click(frame.x + x * frame.width, frame.y + y * frame.height);
    await expect.poll(() => locator.evaluate(() => window.clicked), { timeout: 5000 }).toBe(true);
  }).toPass({ timeout: 60_000 });
}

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
  await expect(page.locator("section.present .fragment")).toHaveCount(8);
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
        await expect(app.locator(`#lab .slider[data-control=${key}]`)).toBeInViewport({ ratio: 0.99 });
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

test("the steps do not wait for a slow canvas", async ({ page, host, elsewhere }) => {
  await page.route("**/canvas.*", () => undefined);
  const app = await openDeck(page, host, elsewhere, 1);
  await expect(app.locator("#step-count")).toHaveText("Step 2 of 7");
  await expect(app.locator("#map svg.picture")).toBeVisible();
});

for (const [how, change] of Object.entries({ "with the script": (deck) => deck, "in a bare iframe": withoutScript })) {
  for (const link of ["view=figures&users=2&aps=3&embed=1", "show=pair", "show=puzzle", "show=rivals&networks=1"]) {
    test(`one press leaves ${link}, which has no steps, ${how}`, async ({ page, host, elsewhere }) => {
      const app = await openDeck(page, host, elsewhere, 1, change, [`${link}&clicker=steps`]);
      await expect(app.locator("#lab")).toBeAttached();
      await app.locator("body").evaluate(() => window.cellwake.ready.then(() => undefined));
      if (link.startsWith("show")) await exhibitIsDone(app);
      await page.keyboard.press("PageDown");
      await expectSlide(page, 2);
    });
  }

  test(`one press leaves the Python slide, also from its editor, ${how}`, async ({ page, host, elsewhere }) => {
    const app = await openDeck(page, host, elsewhere, 1, change, ["target_se=1.5&seed=3437&view=code&autoplay=0&embed=1"]);
    for (const [key, slide, isEditing] of [
      ["PageDown", 2, false],
      ["PageDown", 2, true],
      ["PageUp", 0, true],
    ]) {
      await goTo(page, 1);
      await expectSlide(page, 1);
      await expect(app.locator(".cm-line").nth(2)).toBeVisible();
      if (isEditing) await clickInSlide(page, app.locator(".cm-line").nth(2));
      await page.keyboard.press(key);
      await expectSlide(page, slide);
    }
  });
}

test("a reload keeps the step of the slide on show, and the clicker goes on from there", async ({ page, host, elsewhere }) => {
  const app = await openDeck(page, host, elsewhere, 2);
  const expectStep = (step) => expect(app.locator("#step-count")).toHaveText(`Step ${step} of 9`);
  await expect(page.locator("section.present .fragment")).toHaveCount(8);
  for (let press = 0; press < 3; press++) await page.keyboard.press("PageDown");
  await expectStep(4);
  await page.reload();
  await expectStep(4);
  await page.keyboard.press("PageDown");
  await expectStep(5);
  await app.locator("body").evaluate(() => window.cellwake.step(9));
  await expect(page.locator("section.present .fragment.visible")).toHaveCount(8);
  await page.reload();
  await expectStep(9);
  await page.keyboard.press("PageUp");
  await expectStep(8);
});

test("a slide waits on its first step after a search that reports plans on its way", async ({ page, host, elsewhere }) => {
  const app = await openDeck(page, host, elsewhere, 1, undefined, ["users=10&aps=50&method=optimal&clicker=steps"]);
  await mapIsReady(app);
  const { steps } = await app.locator("body").evaluate(() => window.cellwake.ready);
  await expect(page.locator("section.present .fragment")).toHaveCount(steps.length - 1);
  await expect(app.locator("#step-count")).toHaveText(`Step 1 of ${steps.length}`);
  await page.keyboard.press("PageDown");
  await expect(app.locator("#step-count")).toHaveText(`Step 2 of ${steps.length}`);
});

test("outside a deck, a reload keeps the clicker's last step too", async ({ page, open }) => {
  await open(stepped);
  await expect(page.locator("#step-count")).toHaveText("Step 1 of 9");
  for (let press = 0; press < 8; press++) await page.keyboard.press("PageDown");
  await expect(page).toHaveURL(/step=9/);
  await page.reload();
  await page.evaluate(() => window.cellwake.ready);
  await page.keyboard.press("PageUp");
  await expect(page.locator("#step-count")).toHaveText("Step 8 of 9");
});

for (const [how, change] of Object.entries({
  "with preventIframeAutoFocus": (deck) => deck.replace("hash:!0", "hash:!0,preventIframeAutoFocus:true"),
  "in a bare iframe": (deck) => withoutScript(deck).replace("hash:!0", "hash:!0,preventIframeAutoFocus:false"),
})) {
  test(`the deck's other keys work beside clicker=steps, ${how}`, async ({ page, host, elsewhere }) => {
    const app = await openDeck(page, host, elsewhere, 2, change);
    await mapIsReady(app);
    await expect(app.locator("#step-count")).toHaveText("Step 1 of 9");
    await expect(page.locator("section.present .fragment")).toHaveCount(how.includes("bare") ? 0 : 8);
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

test("the lecture's speaker window has the notes, and steps the slide", async ({ page, context, host }) => {
  await page.goto(`${host.url}deck/#/8`);
  const app = page.frameLocator("section.present iframe");
  await exhibitIsDone(app);
  const [speaker] = await Promise.all([context.waitForEvent("page"), page.keyboard.press("s")]);
  await expect(speaker.locator(".speaker-controls-notes")).toContainText("wake 6 APs and keep 5");
  await expect(speaker.frameLocator("#current-slide iframe").locator("section.present .fragment")).toHaveCount(6);
  for (const watts of ["25 W", "30 W"]) {
    await speaker.keyboard.press("PageDown");
    await expect(app.locator("#exhibit .meter b")).toHaveText(watts);
  }
});

test("the lecture takes 45 minutes, has every exhibit with its notes, and prints whole", async ({ page, host }) => {
  test.slow();
  await page.goto(`${host.url}deck/?print-pdf`);
  // The slides are out of the document while they are laid out as pages.
  await expect(page.locator(".pdf-page")).toHaveCount(15);
  const slides = await page.locator(".slides section").evaluateAll((all) =>
    all.map((slide) => ({
      minutes: parseInt(slide.querySelector(".notes").textContent),
      link: slide.querySelector("iframe")?.dataset.link ?? "",
      notes: slide.querySelector(".notes").textContent,
    })),
  );
  expect(slides.reduce((sum, { minutes }) => sum + minutes, 0)).toBe(45);
  expect(new Set(slides.flatMap(({ link }) => /show=(\w+)/.exec(link)?.[1] ?? [])).size).toBe(8);
  const sentences = new Map();
  for (const [i, { link, notes }] of slides.entries()) {
    if (link) expect(notes).toMatch(/Ask.*Move.*They should see/s);
    if (!link.includes("show=")) continue;
    await exhibitIsDone(appOn(page, i));
    await expect(appOn(page, i).locator("#notice-text")).toHaveText("");
    sentences.set(i, await appOn(page, i).locator("#exhibit .sentence").textContent());
  }
  expect(sentences.get(8)).toMatch(/^5 access points serve everyone/);
  const path = test.info().outputPath("deck.pdf");
  await page.pdf({ path, preferCSSPageSize: true, printBackground: true });
  const pages = execFileSync("pdftotext", ["-raw", path, "-"], { encoding: "utf8" }).split("\f").slice(0, -1);
  expect(pages).toHaveLength(15);
  const letters = (text) => text.replaceAll(/\s/g, "");
  for (const [i, sentence] of sentences) {
    expect(letters(pages[i])).toContain(letters(sentence));
    // Somewhere in each picture an AP is lit, or a bar is drawn. The puzzle's are all asleep.
    const sheet = ["-f", `${i + 1}`, "-l", `${i + 1}`, "-scale-to-x", "640", "-scale-to-y", "360"];
    const { data } = PNG.sync.read(execFileSync("pdftoppm", ["-png", ...sheet, path]));
    const isAmber = (x, y) => data[4 * (640 * y + x)] > 230 && data[4 * (640 * y + x) + 2] < 120;
    const hasAmber = Array.from({ length: 240 * 200 }, (_, n) => isAmber(50 + (n % 240), 60 + Math.floor(n / 240))).includes(
      true,
    );
    expect(hasAmber, slides[i].link).toBe(!slides[i].link.includes("puzzle"));
  }
});

test("the lecture opened from a disk uses the single file", async ({ page }) => {
  await page.goto(`file://${join(dist, "site/deck/index.html")}#/2`);
  await expect(page.frameLocator("section.present iframe").locator("#exhibit .meter b")).toHaveText("75 W");
  await page.goto(`file://${join(dist, "site/index.html")}`);
  await expect(page.locator("#loading-text")).toContainText("open cellwake.html");
});

test("the docs' snippet drives an embed", async ({ page, host, elsewhere }) => {
  const [, snippet] = /```js\n(.*?)```/s.exec(readFileSync(new URL("../../docs/keys.md", import.meta.url), "utf8"));
  elsewhere.pages.set(
    "talk.html",
    `<link rel="icon" href="data:,"><iframe width="960" height="540" src="${host.url}#embed=1&seed=1"></iframe><script>${snippet}</script>`,
  );
  const logged = [];
  page.on("console", (message) => logged.push(Number(message.text()).toFixed(6)));
  await page.goto(`${elsewhere.url}talk.html`);
  await expect.poll(() => logged).toContain(native({ users: 12 }).total_power_w.toFixed(6));
});
