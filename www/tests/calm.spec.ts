// In the lab nothing covers, crowds or outgrows anything else, on any screen.

import { centreOf, current, expect, mapIsReady, node, overlap, phone, set, test, withoutWebGL } from "./support";

/** Runs in the page, and names each fault. */
function faultsOfLayout() {
  const all = (selector) => [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
  const nameOf = (element) => element.id || element.textContent.trim().slice(0, 30) || element.className;
  const meet = (a, b, gap = 0) => a.left < b.right + gap && b.left < a.right + gap && a.top < b.bottom && b.top < a.bottom;
  const lettersOf = (element) => {
    const range = new Range();
    range.selectNodeContents(element);
    return range.getBoundingClientRect();
  };
  const notice = document.getElementById("notice").getBoundingClientRect();
  const covered = all("#views, #map, .lab .plot, .chart").filter(
    (one) => notice.height && meet(notice, one.getBoundingClientRect()),
  );
  const tooWide = all("html, header, .panel, #compare, #transport, #turn, #day, #legend, #sweep, #methods label, .slider").filter(
    (one) => one.scrollWidth > one.clientWidth + 1,
  );
  const crowded = all("tr > *, #tiles > *, .bars li > *, #day-chart text").filter(
    (one) =>
      one.textContent &&
      [...one.parentNode.children].some(
        (other) => other !== one && other.textContent && meet(lettersOf(one), lettersOf(other), one.matches("text") ? 0 : 5),
      ),
  );
  return Object.entries({ covered, tooWide, crowded }).flatMap(([fault, found]) =>
    found.map((one) => `${fault}: ${nameOf(one)}`),
  );
}

const rivals = "rivals=drop,ranked,sparse,random,all-on";
/** Each link, with what shows once it has all its figures. */
const scenes = {
  map: ["", "#curve .least"],
  rivals: [`${rivals}&target_se=2&seed=3437`, "#curve .least"],
  turn: ["seed=171568&method=manual&serve=1,4&reveal=1", "#curve .least"],
  cells: ["seed=2&small_cells=true&pilots=3&outline=1", "#curve .least"],
  impossible: ["target_se=9", "#use-highest"],
  how: ["view=how", "#curve .least"],
  table: ["view=table&pilots=3", "#curve .least"],
  code: ["view=code", ".cm-editor"],
  day: ["view=day&hour=24&users=3&aps=6&warm_start=true", "#bill[aria-busy=false]"],
  "day of rivals": [`view=day&hour=24&users=3&aps=6&warm_start=true&${rivals}`, "#bill[aria-busy=false]"],
  figures: ["view=figures&users=2&aps=4", ".chart svg"],
};

const screens = {
  "1366×768": [{ viewport: { width: 1366, height: 768 } }, "light"],
  "1280×720": [{ viewport: { width: 1280, height: 720 } }, "dark"],
  "a phone": [phone, "dark"],
};

for (const [screen, [device, theme]] of Object.entries(screens)) {
  test.describe(`on ${screen}`, () => {
    test.use(device);

    test("no notice covers anything, no columns run together, and nothing is too wide", async ({ page, open }) => {
      await withoutWebGL(page);
      for (const [name, [link, sign]] of Object.entries(scenes)) {
        await open(`${link}&autoplay=0&theme=${theme}&mistake=${encodeURIComponent(name)}`);
        await expect(page.getByRole("alert")).toContainText("ignored");
        await current(page);
        await expect(page.locator(sign).first()).toBeVisible();
        if (name === "rivals") await page.locator("#compare-title").dispatchEvent("click");
        expect.soft(await page.evaluate(faultsOfLayout), name).toEqual([]);
        if (name === "rivals") await page.locator("#compare-title").dispatchEvent("click");
      }
    });
  });
}

test.describe("on a phone", () => {
  test.use(phone);

  test("the notice of a value typed far down the page is in sight, and covers neither the map nor that box", async ({
    page,
    open,
  }) => {
    await open();
    const box = page.locator("[data-key=delta]");
    await box.fill("x");
    await box.press("Enter");
    await expect(page.locator("#notice-text")).toContainText("must be");
    await expect(page.locator("#notice")).toBeInViewport({ ratio: 1 });
    for (const other of [box, page.locator("#map")])
      expect(overlap(await page.locator("#notice").boundingBox(), await other.boundingBox())).toBe(false);
  });
});

test("an embed's table of methods fits beside the map", async ({ page, open }) => {
  await open(`embed=1&controls=none&${scenes.turn[0]}`);
  await expect(page.locator("#compare-body")).toContainText("15.04 W");
  for (const [width, height] of [
    [960, 540],
    [1000, 560],
    [1280, 720],
  ]) {
    await page.setViewportSize({ width, height });
    await expect.poll(() => page.evaluate(faultsOfLayout), `${width}×${height}`).toEqual([]);
  }
});

test("a tip never blocks a control", async ({ page, open }) => {
  await open();
  await page.getByRole("button", { name: "Sources" }).hover();
  const tip = await page.getByRole("tooltip").boundingBox();
  const under = await page.evaluate(
    ({ x, y, width, height }) => document.elementFromPoint(x + width / 2, y + height / 2).id,
    tip,
  );
  expect(under).not.toBe("tip");
  await page.mouse.click(...(await centreOf(page.locator("#other-setting"))));
  await expect(page.locator("#preset")).toHaveValue("city");
  await expect(page.getByRole("tooltip")).toBeHidden();
});

test("the legend has only the entries in use, and the field one scale", async ({ page, open }) => {
  const entries = page.locator("#legend > li:not(#field-key)");
  await open("step=1");
  await expect(entries).toHaveText(["Measuring", "Asleep", "User", "Under target"]);
  await page.evaluate(() => window.cellwake.step(99));
  await expect(entries).toHaveText(["Serving", "Asleep", "Back asleep", "User", "Signal"]);
  await expect(page.locator("#field-high")).toContainText("dBm");
  const scale = await page.locator("#field-scale").textContent();
  await set(page, { target_se: 0.25 });
  await expect(page.locator("#field-key")).toHaveAttribute("aria-busy", "false");
  await expect(page.locator("#field-scale")).toHaveText(scale);
});

test("a drag that is released outside a frame from another site ends", async ({ page, host, elsewhere }) => {
  elsewhere.pages.set(
    "index.html",
    `<link rel="icon" href="data:,"><iframe src="${host.url}#embed=1&autoplay=0" width="800" height="450"></iframe>`,
  );
  await page.goto(elsewhere.url);
  const frame = page.frames()[1];
  await mapIsReady(frame);
  const before = (await current(frame)).scenario;
  const [x, y] = await centreOf(node(frame, "users", 0));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 20, y + 20, { steps: 2 });
  await page.mouse.move(1000, 650, { steps: 2 });
  await page.mouse.up();
  const dropped = (await current(frame)).scenario;
  expect(dropped).not.toEqual(before);
  await page.mouse.move(200, 150, { steps: 4 });
  await page.mouse.move(260, 200, { steps: 4 });
  expect((await current(frame)).scenario).toEqual(dropped);
});
