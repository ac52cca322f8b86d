import { firstScreen } from "./first-screen";
import { current, drag, expect, expectNoViolations, native, node, phone, set, test } from "./support";

const [sentence, total] = [(page) => page.locator("#door .sentence"), (page) => page.locator("#door .meter b")];
const isLive = (page) => expect(page.locator("#door [data-built]:not(.slider), body[data-loading]")).toHaveCount(0);

async function openDoor(page, host, keys = "#lab=0&autoplay=0") {
  await page.goto(host.url + keys);
  await isLive(page);
}

/** Resolves with what lets the solver through. */
function holdSolver(page) {
  const held = new Promise((resolve) => page.route("**/solver.*", resolve));
  return async () => (await held).continue();
}

test.describe("on a laptop", () => {
  test.use({ viewport: { width: 1366, height: 768 } });

  test("the bare address plays, and keeps within its counts at every step", { tag: "@quick" }, async ({ page, host }) => {
    await openDoor(page, host, "");
    await expect(sentence(page)).toContainText("Each user wakes");
    await page.evaluate(() => window.cellwake.pause());
    for (const keys of [{}, { target_se: 6 }, { target_se: 1.5, small_cells: true, pilots: 3 }]) {
      const { steps } = await set(page, keys);
      await page.evaluate(() => window.cellwake.step(-99));
      for (const _ of steps) {
        const seen = await firstScreen(page);
        expect(seen.controls).toBeLessThanOrEqual(20);
        expect(seen.words).toBeLessThanOrEqual(100);
        expect(seen.numbers).toBeLessThanOrEqual(20);
        await page.evaluate(() => window.cellwake.step());
      }
    }
    await expect(page.getByRole("link", { name: /Why does this work/ })).toBeInViewport();
  });

  for (const theme of ["dark", "light"]) {
    test(`it has no violations in the ${theme} theme`, async ({ page, host }) => {
      await openDoor(page, host, `#lab=0&autoplay=0&theme=${theme}&select=ap:4`);
      await expect(page.locator("#card")).toContainText("Awake: without it");
      await expectNoViolations(page);
    });
  }
});

test("the opening picture comes within 200 kB, and a slider that is moved early is obeyed", async ({ page, host }) => {
  const release = holdSolver(page);
  await page.goto(host.url);
  await expect(page.locator("#map svg")).toBeVisible();
  await expect(total(page)).toHaveText(`${native({ target_se: 2, seed: 3437 }).total_power_w.toFixed(1)} W`);
  expect(host.log.reduce((bytes, sent) => bytes + sent.bytes, 0)).toBeLessThan(200_000);

  await expect(page.locator('#map g > path[fill="var(--serving)"]')).toHaveCount(5);

  await page.locator("#users").focus();
  for (const _ of "123") await page.keyboard.press("ArrowLeft");
  await expect(page.locator('#door [data-control="users"] b')).toHaveText("4");
  await expect(page.locator("#door .meter")).not.toHaveCSS("opacity", "1");
  await release();
  expect((await current(page)).scenario).toMatchObject({ users: 4, seed: 3437 });
  await expect(page.locator("#users")).toBeFocused();
  await page.keyboard.press("ArrowLeft");
  await expect.poll(async () => (await current(page)).scenario.users).toBe(3);
});

test("a link to another scene never shows the opening picture as its answer", async ({ page, host }) => {
  await page.route("**/solver.*", () => undefined);
  for (const link of ["lab=0&users=3", "lab=0&method=optimal", "seed=2", "show=map&users=3"]) {
    await page.goto("about:blank");
    await page.goto(`${host.url}#${link}`);
    await expect(page.locator("#loading-text")).toBeVisible();
    for (const built of [total(page), sentence(page), page.locator("#map svg")]) await expect(built).toBeHidden();
  }
});

test("each slider that leaves the plan as it was says why", async ({ page, host }) => {
  await openDoor(page, host);
  for (const [id, key, said] of [
    ["delta", "ArrowRight", /^The same 5 serve\. Amplifiers draw 1\.2 W/],
    ["p-bb", "ArrowRight", /^The same 5 serve: none can sleep/],
    ["aps", "ArrowLeft", /^The same 5 serve: those that went were asleep/],
  ]) {
    await page.locator(`#${id}`).press(key);
    await expect(sentence(page)).toHaveText(said);
  }
});

test("an impossible target says so, and the highest that it offers can be met", async ({ page, host }) => {
  await openDoor(page, host);
  await page.locator("#target-se").press("End");
  await expect(total(page)).toHaveText("Impossible");
  await page.getByRole("button", { name: /Use the highest, \d/ }).click();
  await expect(total(page)).toHaveText(/\d W/);
  expect((await current(page)).scenario.target_se).toBeGreaterThan(3);
});

test("the lab opens on the same scene, and nothing is lost either way or by Back", async ({ page, host }) => {
  await openDoor(page, host, "");
  await drag(page, node(page, "users", 2), -60, 40);
  await page.locator("#antennas").press("ArrowRight");
  const made = (await current(page)).scenario;
  expect(made).toMatchObject({ antennas: 5, users: expect.any(Array) });

  await page.getByRole("link", { name: "Open the lab" }).click();
  await expect(page.locator("#lab #antennas")).toHaveValue("5");
  await page.locator("#small-cells").check();
  await page.locator("#views [value=table]").click();
  await page.getByRole("link", { name: "Front door" }).click();
  await expect(page.locator("#door #map")).toBeVisible();
  expect((await current(page)).scenario).toEqual({ ...made, small_cells: true });
  const ids = await page.locator("[id]").evaluateAll((all) => all.map(({ id }) => id));
  expect(ids.filter((id, i) => ids.indexOf(id) !== i)).toEqual([]);

  await page.reload();
  await expect(page.locator("#door #antennas")).toHaveValue("5");
  await page.goBack();
  await expect(page.locator("#table-users")).toBeVisible();
  expect((await current(page)).scenario).toEqual({ ...made, small_cells: true });
});

test("the switch goes to the city and back", async ({ page, host }) => {
  await openDoor(page, host);
  for (const [name, area_m] of [
    ["City", 1000],
    ["Paper’s setting", 500],
  ]) {
    await page.locator("#door").getByRole("button", { name }).click();
    await expect(page.locator("#door").getByRole("button", { name })).toHaveAttribute("aria-pressed", "true");
    expect((await current(page)).scenario.area_m).toBe(area_m);
  }
});

test.describe("on a phone", () => {
  test.use({ ...phone, viewport: { width: 390, height: 664 } });

  test("the map, the watts and two sliders come first, and the first two stay in sight", async ({ page, host }) => {
    await openDoor(page, host);
    const inSight = (locator) => expect(locator).toBeInViewport({ ratio: 0.99 });
    for (const id of ["map", "target-se", "users"]) await inSight(page.locator(`#${id}`));
    await page.locator("#delta").evaluate((slider) => slider.scrollIntoView({ block: "center" }));
    for (const part of [page.locator("#map"), total(page)]) await inSight(part);
    await page.locator("#delta").tap();
    expect((await current(page)).scenario.delta).toBeGreaterThan(4);
    expect((await firstScreen(page)).scrollsSideways).toBe(false);
  });
});
