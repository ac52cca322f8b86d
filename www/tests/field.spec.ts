import { brightness, command, current, expect, node, phone, saved, set, test } from "./support";

test("the map is at least 560 px high, beside all six sliders", async ({ page, open }) => {
  await open();
  await set(page, {
    aps: [
      { x: 0, y: 0 },
      { x: 500, y: 500 },
    ],
    users: [{ x: 40, y: 40 }],
    target_se: 0.5,
  });
  const [low, high] = [await node(page, "aps", 0).boundingBox(), await node(page, "aps", 1).boundingBox()];
  expect(Math.abs(low.y - high.y)).toBeGreaterThanOrEqual(560);
  const sliders = await page.locator("#sliders input[type=range]:visible").all();
  expect(sliders).toHaveLength(6);
  for (const slider of sliders) await expect(slider).toBeInViewport({ ratio: 1 });
});

test("the painted field is brighter where the command's is stronger, and can be switched off", async ({ page, open }) => {
  await open("theme=dark&autoplay=0");
  await set(page, {
    aps: [
      { x: 0, y: 0 },
      { x: 500, y: 500 },
    ],
    users: [{ x: 400, y: 100 }],
    antennas: 1,
    target_se: 0.3,
  });
  const { scenario, result } = await current(page);
  const { field } = JSON.parse(command(JSON.stringify(scenario), "solve", "-", "--json", "--field", "5"));
  const [a, b] = [await node(page, "aps", 0).boundingBox(), await node(page, "aps", 1).boundingBox()];
  const points = [0.1, 0.3, 0.7]
    .map((t) => (result.serving[0] ? 1 - t : t))
    .map((t) => ({
      at: [a.x + a.width / 2 + t * (b.x - a.x), a.y + a.height / 2 + t * (b.y - a.y)],
      dBm: field.dbm[Math.floor(5 * t)][Math.floor(5 * t)],
    }));
  const where = points.toSorted((p, q) => q.dBm - p.dBm).map(({ at }) => at);
  const painted = async () => brightness(page, await page.screenshot(), where);
  await expect.poll(async () => (await painted()).every((value, i, all) => i === 0 || value < all[i - 1])).toBe(true);
  await expect(page.locator("#field-high")).toContainText("dBm");
  await page.locator("#field").uncheck();
  await expect(page).toHaveURL(/field=0/);
  await expect.poll(async () => new Set(await painted()).size).toBe(1);
});

test("a user's card has its signal and interference, and an AP's says what if", async ({ page, open }) => {
  await open();
  const { result } = await current(page);
  await expect(page.locator("#why")).toContainText(/interference/i);
  await node(page, "users", 1).press("Enter");
  await expect(page.locator("#card-reasons")).toContainText(`User ${result.strongest_interferer[1]}, ringed`);
  await page.locator("#card-close").click();
  await node(page, "aps", result.serving[0]).press("Enter");
  await expect(page.locator("#card-reasons")).toContainText(/^Without it, .*may not have measured/);
});

const overlap = (a, b) =>
  a !== b && a.x < b.x + b.width - 1 && b.x < a.x + a.width - 1 && a.y < b.y + b.height - 1 && b.y < a.y + a.height - 1;

test("among 80 APs each user has a label, as has each AP that a sentence names, and none lies over another", async ({
  page,
  open,
}) => {
  await open("users=20&aps=80&autoplay=0");
  const labels = page.locator("#labels > :visible");
  await expect(page.locator("#why")).toContainText("APs 47, 56 and 64");
  await expect(labels.filter({ hasText: "AP" })).toHaveText(["AP 56", "AP 64", "AP 47"]);
  const { result } = await current(page);
  for (const step of result.steps.toReversed()) {
    const boxes = await labels.evaluateAll((all) => all.map((label) => label.getBoundingClientRect().toJSON()));
    expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
    await expect(labels.filter({ hasText: /✓| of / })).toHaveCount(20);
    if (step.ap !== undefined) await expect(labels.filter({ hasText: new RegExp(`^AP ${step.ap}$`) })).toHaveCount(1);
    await page.evaluate(() => window.cellwake.step(-1));
  }
});

test("a screen reader hears each user's rate, and which APs serve, at the step shown", async ({ page, open }) => {
  await open();
  const { result } = await current(page);
  await expect(node(page, "users", 1)).toHaveAccessibleDescription(/^2.0 of 2.0 bit\/s\/Hz\. Arrow/);
  await expect(node(page, "aps", result.serving[0])).toHaveAccessibleDescription(/^Serving\./);
  await page.evaluate(() => window.cellwake.step(-99));
  await expect(node(page, "users", 1)).toHaveAccessibleDescription(/^0.8 of 2.0 bit/);
  await expect(node(page, "aps", result.serving[0])).toHaveAccessibleDescription(/^Not serving\./);
});

test("an embed with all six sliders still says why, and a card leaves the field's scale in sight", async ({ page, open }) => {
  await page.setViewportSize({ width: 960, height: 540 });
  await open("embed=1&autoplay=0");
  await expect(page.locator("#why")).toContainText("interference");
  await expect(page.locator("#why")).toBeInViewport({ ratio: 1 });
  await node(page, "users", 1).press("Enter");
  await expect(page.locator("#field-title")).toHaveText("User 1’s beams");
  expect(overlap(await page.locator("#card").boundingBox(), await page.locator("#field-key").boundingBox())).toBe(false);
});

test("the exported picture says why no AP can sleep, or why it has no field", async ({ page, open }) => {
  const words = async () =>
    (await saved(page, page.locator("#save-svg"))).text.replaceAll(/<[^>]*>/g, " ").replaceAll(/\s+/g, " ");
  await open();
  await page.locator("#open-export").click();
  const first = await words();
  for (const part of [/User \d ✓/, /No serving AP can sleep: .*interference/, /Radio field.*dBm/]) expect(first).toMatch(part);
  await set(page, { aps: 2, users: 1, gain_db: [[-80], [-95]] });
  expect(await words()).toMatch(/No radio field.*your own gains/);
});

test.describe("on a phone", () => {
  test.use(phone);
  test("a user's card leaves the map free to show its beams", async ({ page, open }) => {
    await open();
    await node(page, "users", 1).tap();
    await expect(page.locator("#card")).toBeInViewport({ ratio: 1 });
    expect(overlap(await page.locator("#card").boundingBox(), await page.locator("#map").boundingBox())).toBe(false);
    await page.locator("#card-close").tap();
    await expect(page.locator("#card")).toBeHidden();
  });
});
