import jsQR from "jsqr";
import { PNG } from "pngjs";
import { centreOf, current, expect, expectNoViolations, expectSameResult, native, node, phone, set, test } from "./support";

/** Wins the puzzle, and plays the paper's method, with only the given way to press. */
async function winThePuzzle(page, open, press) {
  await open("target_se=1.5&seed=171568&autoplay=0");
  await press(page.locator("#methods [value=manual]"), "ArrowLeft");
  for (const ap of native((await current(page)).scenario, "optimal").serving) await press(node(page, "aps", ap));
  await press(page.locator("#reveal"));
  await expect(page.locator("#turn-sentence")).toHaveText(/^You win: that is the optimum, 3 APs/);
  await expectNoViolations(page);
  await press(page.locator("#methods [value=paper]"), "ArrowRight");
  await expect(page.locator("#step-count")).toHaveText(/^Step [2-9] of/);
}

test("the puzzle can be won by keyboard alone", async ({ page, open }) => {
  await winThePuzzle(page, open, async (target, key = "Enter") => {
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
    await page.keyboard.press(key);
  });
});

test.describe("on a phone", () => {
  test.use(phone);

  test("the puzzle can be won by touch", async ({ page, open }) => {
    // In a crowd the map takes the nearest node, whichever button is on top.
    await winThePuzzle(page, open, async (target) => target.tap({ force: Boolean(await target.getAttribute("data-kind")) }));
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
  await page.locator("#compare-title").click();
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
    "target_se=1.5&seed=171568&method=manual&reveal=1&controls=none",
    "seed=3&warm_start=true&method=predictive&view=day&controls=interval_s",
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
