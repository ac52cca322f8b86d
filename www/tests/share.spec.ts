import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { www } from "../tools/paths";
import { scan } from "./codes";
import { exhibitIsDone } from "./decks";
import { current, expect, mapIsReady, node, overlap, set, test, withoutWebGL } from "./support";

test.beforeEach(({ page }) => withoutWebGL(page));

const textOf = (page, name) => page.getByRole("textbox", { name }).inputValue();
const previewOf = (page) => page.frameLocator("#share-preview iframe");
const exhibits = ["map", "louder", "pair", "puzzle", "steps", "curve", "rivals", "day"];

test("from the front door Share is a link and its code, and the rest is folded away", async ({ page, open }) => {
  await open("lab=0&users=4");
  await page.locator("#open-share").click();
  await expect(page.locator("#qr svg")).toBeVisible();
  await expect(page.locator("#share textarea:visible")).toHaveCount(1);
  expect(await textOf(page, "Link")).toMatch(/users=4.*lab=0/);
  await expect(page.locator("#share iframe")).toHaveCount(0);
  await page.locator("#share-embed > summary").click();
  await expect(previewOf(page).locator("#lab #users")).toHaveValue("4");
  await page.keyboard.press("Escape");
  await expect(page.locator("#share iframe")).toHaveCount(0);
});

test("Share gives an iframe with the chosen controls", async ({ page, open, elsewhere }) => {
  await open("users=4&autoplay=0");
  await page.locator("#open-share").click();
  await page.locator("#share-controls [value=delta]").check();
  await page.locator("#share-controls [value=users]").uncheck();
  elsewhere.pages.set("host.html", `<link rel="icon" href="data:,">${await textOf(page, "Plain iframe")}`);
  await page.goto(`${elsewhere.url}host.html`);
  const app = page.frameLocator("iframe");
  await expect(app.locator("#delta")).toBeVisible();
  await expect(app.locator("#users")).toBeHidden();
  await expect(app.locator("#users")).toHaveValue("4");
});

test("a lecturer chooses an exhibit, any setting, a card and a code, and sees them at once", async ({ page, open }) => {
  await open("users=4&autoplay=0");
  await node(page, "users", 2).click();
  await page.locator("#open-share").click();
  await expect(page.locator("#share-select")).toHaveValue("user:2");
  await page.locator("#share-show").selectOption("map");
  await page.getByText("Every other setting").click();
  await page.locator("#share-controls [value=path_loss_exponent]").check();
  await page.locator("#share-qr").check();
  const preview = previewOf(page);
  await expect(preview.locator("#exhibit #scene-code svg")).toBeVisible();
  await expect(preview.locator("#exhibit .slider")).toHaveText([/Path loss exponent/]);
  await expect(preview.locator("#exhibit #card-title")).toHaveText("User 2");
  const address = await textOf(page, "Address");
  expect(await textOf(page, "Slidev")).toContain(`layout: iframe\nurl: "${address}"`);
  for (const tool of ["Plain iframe", "reveal.js", "Quarto", "Marp"]) {
    expect(await textOf(page, tool)).toContain(`src="${address.replaceAll("&", "&amp;")}"`);
    expect(await textOf(page, tool)).not.toContain("<script");
  }
  await expect(page).not.toHaveURL(/show=|qr=/);

  await page.locator("#share-show").selectOption("pair");
  await page.locator("#share-own").check();
  for (const [typed, status] of [
    ["pilots", /against must be/],
    ["pilots:3", ""],
  ]) {
    await page.locator("#share-against").fill(typed);
    await page.locator("#share-against").press("Enter");
    await expect(page.locator("#share-status")).toHaveText(status);
  }
  expect(await textOf(page, "Address")).toMatch(/#show=pair&against=pilots:3&qr=1$/);
  await expect(preview.locator("#exhibit .caption").last()).toContainText("3 pilots");
});

for (const from of [
  "method=manual&serve=1,2&reveal=1",
  "view=day&hour=6&margins=1&interval_s=300",
  "show=louder&transmit_dbm=9",
]) {
  test(`every exhibit that Share makes from ${from} opens with nothing ignored`, async ({ page, host }) => {
    await page.goto(`${host.url}#users=2&aps=3&${from}`);
    await page.locator("#open-share").click();
    const addresses = [];
    for (const name of [...exhibits, ""]) {
      await page.locator("#share-show").selectOption(name);
      addresses.push([name, await textOf(page, "Address")]);
    }
    await page.keyboard.press("Escape");
    for (const [name, address] of addresses) {
      expect(address).not.toMatch(/\bstart=/);
      await page.goto(address);
      await expect(page.locator(name ? `#exhibit [data-exhibit=${name}]` : "[data-embed='1'] #lab")).toBeVisible();
      await expect(page.locator("#notice-text")).toHaveText("");
      expect((await current(page)).scenario.users).toBe(2);
    }
  });
}

test("one Quarto source gives slides that step, and notes that are not blank", async ({ page, open, elsewhere }) => {
  await open("users=4&autoplay=0");
  await page.locator("#open-share").click();
  await page.locator("#share-clicker").check();
  const [slide, script] = [await textOf(page, "Quarto"), await textOf(page, "Slide script")];
  const template = join(test.info().outputPath("talk"), "template.html");
  mkdirSync(test.info().outputPath("talk"), { recursive: true });
  function render(input, body, ...options) {
    writeFileSync(template, `<!doctype html><link rel="icon" href="data:,">${body}`);
    // Every release of pandoc knows this older name of --embed-resources.
    const all = [...options, "--self-contained", "--quiet", "--template", template];
    const name = `${elsewhere.pages.size}.html`;
    elsewhere.pages.set(name, execFileSync("pandoc", all, { input, encoding: "utf8", maxBuffer: 1e8 }));
    return page.goto(`${elsewhere.url}${name}`);
  }
  const app = page.frameLocator("iframe");

  const reveal = (name) => join(www, "node_modules/reveal.js/dist", name);
  const deck = `<link rel="stylesheet" href="${reveal("reveal.css")}"><div class="reveal"><div class="slides">$body$</div></div>
    <script src="${reveal("reveal.js")}"></script><script>Reveal.initialize()</script>`;
  await render(`${slide}\n\n## More\n\n${script}\n\n${script}`, deck, "-t", "revealjs");
  await expect(app.locator("#users")).toHaveValue("4");
  await expect(page.locator(".fragment").first()).toBeAttached();
  await page.keyboard.press("Space");
  await expect(app.locator("#step-count")).toHaveText(/^Step 2/);

  for (const input of [slide, `${slide}\n\n${script}`]) {
    await render(input, "$body$", "-t", "html5", "--section-divs");
    await expect(page.locator("section iframe")).toBeVisible();
    await mapIsReady(app);
    await expect(app.locator("#users")).toHaveValue("4");
  }
});

/** Every word, control and mark in the window. */
const boxesOnShow = (page) =>
  page.evaluate(() => {
    const isShown = (element) =>
      element.checkVisibility({ visibilityProperty: true }) && !element.closest("#scene-code, .unseen");
    // What a panel has scrolled away is not on show.
    const clipped = (element, { x, y, width, bottom }) => ({
      x,
      y,
      width,
      height: Math.min(bottom, element.closest(".panel")?.getBoundingClientRect().bottom || bottom) - y,
    });
    const parts = [...document.querySelectorAll("#screen :is(button, input, select, a, .map, .plot)")].filter(isShown);
    const boxes = parts.map((element) => ({
      name: element.outerHTML.slice(0, 60),
      ...clipped(element, element.getBoundingClientRect()),
    }));
    const walker = document.createTreeWalker(document.getElementById("screen"), NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const [text, range] = [walker.currentNode, new Range()];
      range.selectNode(text);
      if (isShown(text.parentElement))
        for (const box of range.getClientRects()) boxes.push({ name: text.data, ...clipped(text.parentElement, box) });
    }
    return boxes.filter(({ width, height }) => width > 0 && height > 0);
  });

for (const link of [...exhibits.map((name) => `show=${name}`), "lab=0", "lab=1", "embed=1"]) {
  test(`qr=1 with ${link} can be scanned, and covers nothing`, async ({ page, host }) => {
    const quick = { "show=rivals": "&networks=2", "show=day": "&users=2&aps=3&interval_s=300" }[link] ?? "";
    await page.setViewportSize(link.startsWith("lab") ? { width: 1366, height: 768 } : { width: 960, height: 540 });
    await page.goto(`${host.url}#${link}${quick}&autoplay=0&qr=1`);
    await (link.startsWith("show") ? exhibitIsDone(page) : mapIsReady(page));
    const code = page.locator("#scene-code");
    await expect(code).toBeInViewport({ ratio: 1 });
    await expect.poll(async () => scan(await page.screenshot())).toContain(`${host.url}#`);
    expect(scan(await page.screenshot())).not.toMatch(/qr=|\bstart=|embed=/);
    for (const size of [page.viewportSize(), { width: 390, height: 844 }]) {
      await page.setViewportSize(size);
      const covered = async (box) => (await boxesOnShow(page)).filter((other) => overlap(box, other)).map(({ name }) => name);
      await expect.poll(async () => covered(await code.boundingBox()), { timeout: 20_000 }).toEqual([]);
    }
  });
}

test("the code can be clicked on an exhibit that came after it", async ({ page, host }) => {
  await page.goto(`${host.url}#show=pair&qr=1`);
  await exhibitIsDone(page);
  await expect(page.locator("#scene-code")).toBeVisible();
  await page.evaluate(() => (location.hash = "show=map&qr=1"));
  await expect(page.locator("#exhibit [data-exhibit=map] .legend")).toBeVisible();
  await page.locator("#scene-code").click();
  await expect(page.locator("#scene-code")).toHaveAttribute("aria-pressed", "true");
});

test("the code follows the scene, fills the screen, and says when it cannot", async ({ page, host }) => {
  await page.goto(`${host.url}#show=map&qr=1&clicker=steps`);
  await exhibitIsDone(page);
  await set(page, { target_se: 1.25 });
  await page.locator("#scene-code").click();
  // In one go, since the code is replaced when the scene has come to rest.
  const height = () => page.locator("#scene-code").evaluate((code) => code.querySelector("svg").getBoundingClientRect().height);
  await expect.poll(height).toBeGreaterThan(640);
  await expect.poll(async () => scan(await page.screenshot())).toMatch(/target_se=1\.25.*show=map/);
  expect(scan(await page.screenshot())).not.toContain("clicker");
  await page.keyboard.press("Escape");
  await expect(page.locator("#scene-code")).toHaveAttribute("aria-pressed", "false");
  await set(page, { aps: Array.from({ length: 200 }, (_, i) => ({ x: 500 * Math.abs(Math.sin(i)), y: i })) });
  await expect(page.locator("#scene-code")).toContainText("too long");
});
