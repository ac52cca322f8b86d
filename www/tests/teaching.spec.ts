import jsQR from "jsqr";
import { PNG } from "pngjs";
import {
  centreOf,
  current,
  expect,
  expectNoViolations,
  expectSameResult,
  mapIsReady,
  native,
  node,
  phone,
  set,
  test,
} from "./support";

/** Walks every stop with only the given ways to press, to move a node and to raise a slider. */
async function walkTheTour(page, host, { press, moveAway, raise }) {
  const by = (selector) => page.locator(selector);
  await page.goto(host.url);
  await mapIsReady(page);
  await press(by("#start-tour"));
  const tasks = [
    () => moveAway(node(page, "users", 0)),
    () => raise(by("#users"), 6),
    () => press(node(page, "aps", 1)),
    async () => {
      for (const ap of native((await current(page)).scenario, "optimal").serving) await press(node(page, "aps", ap));
      await press(by("#reveal"));
      await expect(by("#turn-sentence")).toHaveText(/^You win: that is the optimum, 3 APs/);
    },
    () => press(by("#methods [value=paper]")),
    async () => {
      for (let step = 1; step < 7; step++) await press(by("#step-forward"));
    },
    () => raise(by("#interval"), 4),
    () => press(by("#code-run")),
    () => raise(by("#p-bb"), 12),
  ];
  for (const [i, task] of tasks.entries()) {
    await expect(by("#tour-count")).toHaveText(`${i + 1} of 9`);
    await expect(page).toHaveURL(new RegExp(`tour=${i + 1}`));
    await expect(by("#tour-idea")).toContainText(/\d/);
    await expect(by("#tour-task")).not.toContainText("✓");
    await task();
    await expect(by("#tour-task")).toContainText("✓");
    expect((await by("#tour > :is(h2, p)").allTextContents()).join(" ").split(/\s+/).length).toBeLessThan(50);
    if (i % 3 === 0) await expectNoViolations(page);
    await press(by("#tour-next"));
  }
  await expect(by("#tour")).toBeHidden();
  await expect(by("#target-se")).toBeVisible();
}

test("the tour can be walked, and its puzzle won, by keyboard alone", async ({ page, host }) => {
  async function reach(target) {
    // A radio group is one stop for Tab.
    const isThere = () =>
      target.evaluate((e) => e === document.activeElement || (e.name && e.name === document.activeElement.name));
    for (let tabs = 0; !(await isThere()); tabs++) {
      expect(tabs).toBeLessThan(80);
      const isAhead = await target.evaluate(
        (e) => document.activeElement.compareDocumentPosition(e) & Node.DOCUMENT_POSITION_FOLLOWING,
      );
      await page.keyboard.press(isAhead ? "Tab" : "Shift+Tab");
    }
  }
  async function repeat(target, key, times) {
    await reach(target);
    for (let i = 0; i < times; i++) await page.keyboard.press(key);
  }
  await walkTheTour(page, host, {
    press: async (target) =>
      (await target.getAttribute("type")) === "radio" ? repeat(target, "ArrowLeft", 2) : repeat(target, "Enter", 1),
    moveAway: (target) => repeat(target, "Shift+ArrowRight", 3),
    raise: (target, by) => repeat(target, "ArrowRight", by),
  });
});

test.describe("on a phone", () => {
  test.use(phone);

  test("the tour can be walked, and its puzzle won, by touch", async ({ page, context, host }) => {
    const touch = await context.newCDPSession(page);
    await walkTheTour(page, host, {
      // In a crowd the map takes the nearest node, whichever button is on top.
      press: async (target) => target.tap({ force: Boolean(await target.getAttribute("data-kind")) }),
      async moveAway(target) {
        const [x, y] = await centreOf(target);
        await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
        await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: x + 90, y }] });
        await page.waitForTimeout(300); // or it is a fling, which the next tap would only stop
        await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      },
      async raise(target) {
        const { width, height } = await target.boundingBox();
        await target.tap({ position: { x: 0.7 * width, y: height / 2 } });
      },
    });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});

test(
  "on the visitor's turn the answers stay hidden, a hint names a move, and the link holds it all",
  { tag: "@quick" },
  async ({ page, open }) => {
    await open("seed=171568&outline=1&method=manual&serve=1,4,7");
    const { scenario, result } = await current(page);
    expectSameResult(result, native(scenario, "manual", [1, 4, 7]));
    await expect(page.locator("#turn-sentence")).toContainText("users 3 and 5 miss their targets");
    await expect(page.locator("#compare-body [data-method=optimal]")).toHaveText(Array(5).fill("?"));
    await expect(page.locator("#legend")).not.toContainText("optimum");
    await page.locator("#hint").click();
    await expect(page.locator("#turn-sentence")).toContainText(/would wake AP \d+, the nearest asleep to User 5/);
    await node(page, "aps", 13).click();
    await expect(node(page, "aps", 13)).toHaveAttribute("aria-pressed", "true");
    await expect(page).toHaveURL(/serve=1,4,7,13/);
    await page.locator("#reveal").click();
    await expect(page.locator("#compare-body tr").nth(1).locator("td")).toHaveText(["5", "3", "3", /4|misses/]);
    await expect(page.locator("#turn-sentence")).toContainText("wakes APs 5, 8 and 10 and lets APs 1, 4, 7 and 13 sleep");
    expect(await page.locator("#results").evaluate((e) => e.scrollWidth - e.clientWidth)).toBe(0);

    await page.locator("#another").click();
    await expect(page).not.toHaveURL(/seed=171568|serve=|reveal=/);
    const puzzle = (await current(page)).scenario;
    expect(native(puzzle).serving.length).toBeGreaterThan(native(puzzle, "optimal").serving.length);
    expect((await set(page, { serve: [2] })).serving).toEqual([2]);
    await expect(set(page, { serve: [15] })).rejects.toThrow("from 0 to 14");
  },
);

test("Share's QR code is the link, fills the screen, and says when it cannot", async ({ page, open }) => {
  await open("method=manual&serve=2");
  await page.locator("#open-share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.locator("#qr-enlarge").click();
  expect((await page.locator("#qr svg").boundingBox()).height).toBeGreaterThan(650);
  const { data, width, height } = PNG.sync.read(await page.screenshot());
  expect(jsQR(new Uint8ClampedArray(data), width, height).data).toBe(link);
  await set(page, { aps: Array.from({ length: 400 }, (_, i) => ({ x: 500 * Math.abs(Math.sin(i)), y: i })) });
  await expect(page.locator("#qr")).toContainText("too long for a QR code");
});

test("the figures follow the steps, and terms explain themselves", async ({ page, open }) => {
  await open("step=1");
  const figures = page.locator("#figure-measured, #figure-serving, #figure-total");
  await expect(figures).toHaveText(["20 W", "4 of 15", "4 of 15"]);
  await page.evaluate(() => window.cellwake.step(3));
  await expect(figures).toHaveText([/^30\./, "6 of 15", "6 of 15"]);
  for (const [term, part] of Object.entries({
    target_se: "Spectral efficiency",
    rate: "target",
    gap: "more power",
    delta: "amplifier",
  })) {
    await page.locator(`[data-term=${term}]:visible`).first()[term === "gap" ? "focus" : "hover"]();
    await expect(page.getByRole("tooltip")).toContainText(part);
  }
  for (const term of await page.locator("[data-term]").all()) {
    await term.dispatchEvent("click");
    await expect(page.locator("#tip")).toHaveText(/\w\.$/);
  }
});

test("an embed can be read from the back row", async ({ page, open }) => {
  await open("embed=1");
  for (const scene of [
    "step=2&controls=target_se,users,method",
    "users=40&aps=128&target_se=1.5&step=2",
    "view=day&hour=9&controls=interval_s",
    "tour=4&reveal=1",
    "tour=7",
  ]) {
    await page.evaluate((fragment) => (location.hash = `embed=1&${fragment}`), scene);
    await page.waitForTimeout(1000);
    await current(page);
    const found = await page.evaluate(() => {
      const small = [...document.querySelectorAll("main *")]
        .filter(
          (e) =>
            e.checkVisibility({ visibilityProperty: true }) && [...e.childNodes].some((n) => n.nodeType === 3 && n.data.trim()),
        )
        .filter((e) => parseFloat(getComputedStyle(e).fontSize) < 16);
      const map = document.getElementById("map").getBoundingClientRect();
      const boxes = [...document.querySelectorAll("#labels span, #zoom, #scale-bar")].map((e) => e.getBoundingClientRect());
      const clashes = boxes.filter(
        (a, i) =>
          a.left < map.left ||
          a.right > map.right ||
          a.top < map.top ||
          a.bottom > map.bottom ||
          boxes.slice(0, i).some((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
      );
      return { small: small.map((e) => e.outerHTML), clashes };
    });
    expect(found, scene).toEqual({ small: [], clashes: [] });
  }
});

test("a crowded map zooms and pans, and a plain wheel leaves it alone", async ({ page, open }) => {
  await open("aps=128&users=12&autoplay=0");
  const apart = async () => (await centreOf(node(page, "aps", 0)))[0] - (await centreOf(node(page, "aps", 1)))[0];
  const whole = await apart();
  await page.mouse.move(...(await centreOf(page.locator("#map"))));
  await page.mouse.wheel(0, -300);
  await page.locator("#zoom-in").click();
  await page.keyboard.press("+");
  await page.keyboard.press("+");
  expect((await apart()) / whole).toBeCloseTo(1.6 ** 3, 1);
  await expect(page.locator("#labels")).toContainText("AP ");
  const [x] = await centreOf(node(page, "aps", 0));
  await page.keyboard.press("ArrowLeft");
  expect((await centreOf(node(page, "aps", 0)))[0]).toBeCloseTo(x + 60, 0);
  await node(page, "aps", 77).focus();
  await node(page, "aps", 77).click();
  await expect(page.locator("#card-title")).toHaveText("AP 77");
  await page.locator("#zoom-whole").click();
  expect(await apart()).toBeCloseTo(whole, 0);
});
