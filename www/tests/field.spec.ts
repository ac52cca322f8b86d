import { brightness, command, current, expect, node, set, test } from "./support";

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

test("no label lies over another, even among 80 APs", async ({ page, open }) => {
  await open("users=20&aps=80&target_se=1.25&autoplay=0");
  await current(page);
  const boxes = await page
    .locator("#labels > :visible")
    .evaluateAll((all) => all.map((label) => label.getBoundingClientRect().toJSON()));
  expect(boxes.length).toBeGreaterThan(15);
  expect(boxes.length).toBeLessThan(50);
  const overlap = (a, b) =>
    a !== b && a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
});
