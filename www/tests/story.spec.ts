import { current, expect, expectNoViolations, phone, test } from "./support";

const figures = (page) => page.locator("#story figure");
const live = (figure) => figure.locator(".exhibit:not([inert]):has(.ways button:enabled)");
const tops = (page) => page.locator("#story :is(figure, h2)").evaluateAll((all) => all.map((e) => e.offsetTop));

async function bringAlive(figure) {
  await figure.evaluate((element) => element.scrollIntoView({ block: "center" }));
  await expect(live(figure)).toHaveAttribute("aria-busy", "false");
  await expect(figure.locator(".exhibit")).toHaveCount(1);
}

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("the story has its text, and a still of each exhibit", async ({ page, host }) => {
    await page.goto(host.url);
    expect(await figures(page).count()).toBeGreaterThanOrEqual(7);
    for (const figure of await figures(page).all()) {
      await expect(figure.locator("svg[viewBox]:not(.glyph), .bars").first()).toBeVisible();
      await expect(figure.locator(".sentence")).toHaveText(/\w.*[.?]$/);
    }
    expect(String(await page.locator("#story :is(section > p, figure)").allTextContents())).not.toMatch(
      /\{\{|NaN|undefined|Solving|Computing/,
    );
  });
});

test("each exhibit comes alive as its still had it, shifts nothing, and ends when it is far away", async ({ page, host }) => {
  await page.goto(`${host.url}#lab=0&autoplay=0`);
  await current(page);
  const [before, stills] = [await tops(page), await figures(page).locator(".sentence").allTextContents()];
  // Shapes of one style share a path, and which are of one style depends on the picture's size.
  const shapesIn = (figure) =>
    figure
      .locator(".picture g > path")
      .evaluateAll((paths) => paths.flatMap((path) => path.getAttribute("d").match(/M/g)).length);
  const shapes = await Promise.all((await figures(page).all()).map(shapesIn));
  await expect(live(figures(page))).toHaveCount(0);
  for (const [i, figure] of (await figures(page).all()).entries()) {
    await bringAlive(figure);
    await expect(figure.locator(".sentence")).toHaveText(stills[i]);
    expect(await shapesIn(figure)).toBe(shapes[i]);
    expect(await live(figures(page)).count()).toBeLessThanOrEqual(3);
  }
  expect(await tops(page)).toEqual(before);
  await expectNoViolations(page);
});

test("touching an exhibit leaves the visitor's scene alone, and is remembered", async ({ page, host }) => {
  await page.goto(`${host.url}#users=5&story=pair`);
  const [own, address, pair] = [await current(page), page.url(), figures(page).filter({ hasText: "Small cells" })];
  await expect(page.getByRole("heading", { name: "What working together buys" })).toBeInViewport();
  await bringAlive(pair);
  await pair.getByRole("slider").fill("0.5");
  await expect(pair.locator(".sentence")).toContainText("the same power");
  await page.evaluate(() => scrollTo(0, 0));
  await expect(live(pair)).toHaveCount(0);
  await expect(pair.locator(".sentence")).toContainText("the same power");
  await bringAlive(pair);
  await expect(pair.getByRole("slider")).toHaveValue("0.5");
  await pair.getByRole("button", { name: "Reset" }).click();
  await expect(pair.getByRole("slider")).toHaveValue("1.5");
  expect([await current(page), page.url()]).toEqual([own, address]);

  await page.getByRole("link", { name: /Write a method/ }).click();
  await expect(page.locator("#code")).toBeVisible();
  expect((await current(page)).scenario).toEqual(own.scenario);
});

test("a slow solve in the story does not hold up the front door's slider", async ({ page, host }) => {
  await page.goto(`${host.url}#story=puzzle&autoplay=0`);
  const puzzle = page.locator('[id="story=puzzle"] figure');
  // Its exact search runs for the whole of its time limit.
  await puzzle.evaluate((figure) => (figure.dataset.link = "show=steps&users=40&aps=128&target_se=1&method=optimal"));
  await expect(puzzle.locator(".exhibit[data-exhibit=steps] .sentence")).toContainText(/serve/);
  const [result, isStillBusy] = await page.evaluate(async () => [
    await window.cellwake.set({ users: 3 }),
    document.querySelector('[id="story=puzzle"] [data-exhibit=steps]').ariaBusy,
  ]);
  expect([result.achieved_se.length, isStillBusy]).toEqual([3, "true"]);
});

test.describe("on a phone", () => {
  test.use(phone);

  test("nothing in an exhibit traps scrolling, or sticks out of it", async ({ page, host }) => {
    await page.goto(`${host.url}#lab=0&autoplay=0`);
    for (const figure of (await figures(page).all()).slice(0, 6)) {
      await bringAlive(figure);
      const faults = await figure.evaluate((root) => {
        const frame = root.getBoundingClientRect();
        const sticksOut = (box) => box.width > 0 && (box.bottom > frame.bottom || box.right > frame.right);
        const traps = (element) => !/auto|pan-y|manipulation/.test(getComputedStyle(element).touchAction);
        return (
          [...root.querySelectorAll(":not(svg *, .nodes *)")].filter((e) => traps(e) || sticksOut(e.getBoundingClientRect()))
            .length + [...root.querySelectorAll(".nodes *")].filter(traps).length
        );
      });
      expect(faults).toBe(0);
    }
  });
});
