import { choose, command, current, dropFiles, expect, expectSameResult, file, native, set, test } from "./support";

test("the page opens with three methods, and plays each rival that is chosen", async ({ page, open }) => {
  await open("seed=5&autoplay=0");
  await expect(page.locator("#compare-head th")).toHaveCount(3);
  await page.locator("#chooser summary").click();
  for (const rival of ["drop", "ranked", "sparse"]) {
    await page.locator(`#chooser [value=${rival}]`).check();
    await page.locator(`#methods [value=${rival}]`).check();
    const { result } = await current(page);
    expectSameResult(result, native({ seed: 5 }, rival));
    for (let step = 1; step <= result.steps.length; step++) {
      await page.locator("#scrub").fill(String(step));
      await expect(page.locator("#sentence")).toHaveText(/^\w(?!.*(undefined|NaN)).*\.$/);
    }
  }
  await expect(page).toHaveURL(/rivals=drop,ranked,sparse/);
  await page.reload();
  await expect(page.locator("#compare-body")).not.toContainText("…");
  await expect(page.locator("#methods label:visible")).toHaveCount(7);
});

test("the precoder is one control, and the target's range follows it", async ({ page, open }) => {
  await open("seed=5&embed=1&controls=precoder,target_se&autoplay=0");
  const highest = async () => Number(await page.locator("#target-se").getAttribute("max"));
  const underMR = await highest();
  await page.locator("#precoder").selectOption("l-mmse");
  await expect.poll(highest).toBeGreaterThan(Math.max(underMR, 5.9));
  expectSameResult((await current(page)).result, native({ seed: 5, precoder: "l-mmse" }));
});

test("a long solve shows its progress, and can be cancelled", async ({ page, open }) => {
  await open();
  void set(page, { precoder: "l-mmse", channel_draws: 200_000, users: 20, aps: 60 }).catch(() => undefined);
  await page.locator("#solving-cancel").click();
  await expect(page.locator("#solving")).toBeHidden();
  expectSameResult(
    await set(page, { channel_draws: 64, users: 2, aps: 3, seed: 1, target_se: 1 }),
    native({ precoder: "l-mmse", channel_draws: 64, users: 2, aps: 3, seed: 1, target_se: 1 }),
  );
});

test("dropped statistics replace the channel, and a method that needs places says so", async ({ page, open }) => {
  await open("seed=1&target_se=1&autoplay=0");
  const statistics = command("", "stats", "-K", "3", "-L", "6", "--seed", "9");
  await dropFiles(page, { "s.json": statistics });
  await expect(page.locator("#import-status")).toContainText("6 APs and 3 users");
  await page.locator("#import-accept").click();
  await expect(page.locator("#methods [value=optimal]")).toBeChecked();
  expect((await current(page)).result.total_power_w).toBeCloseTo(
    native({ users: 3, aps: 6, seed: 9, target_se: 1 }, "optimal").total_power_w,
    6,
  );
  await expect(set(page, { method: "paper" })).rejects.toThrow(/places/);
  await choose(page, "aps", file("bad.json", '{"b":[[1,2]],"v":[[[1,2],[3,-4]]]}'));
  await expect(page.locator("#import-status")).toContainText("v[0][1][1]");
});
