import { readFileSync } from "node:fs";
import {
  brightness,
  canvasIsIn,
  centreOf,
  current,
  drag,
  expect,
  expectSameResult,
  native,
  node,
  set,
  test,
  withoutWebGL,
} from "./support";

test("opens on a replay with a wake and a sleep, and plays it", async ({ page, open }) => {
  await open("lab=1");
  const { scenario, result } = await current(page);
  expect(scenario).toMatchObject({ users: 7, aps: 15, antennas: 4, p_bb_w: 5, delta: 2 });
  expect(result.steps.map((step) => step.kind)).toEqual(expect.arrayContaining(["wake", "sleep"]));
  await expect(page.locator("#sentence")).toHaveText(
    /^User \d lacks the most signal for its target: waking AP \d+, \d+ m away\.$/,
  );
  await expect(page.locator("#figure-serving")).toHaveText(`${result.serving.length} of 15`);
  await expect(page.locator("#figure-allOn")).toHaveText("75 W");
  await expect(page.locator("#figure-saving")).toHaveText(`${(100 * (1 - result.total_power_w / 75)).toFixed(1)}%`);
});

test("each slider changes the result as it should, and as the command does", async ({ page, open }) => {
  await open("target_se=1&autoplay=0");
  let before = (await current(page)).result;
  for (const [id, position, key, value, check] of [
    ["users", "9", "users", 9, (r) => expect(r.achieved_se).toHaveLength(9)],
    ["aps", "30", "aps", 30, (r) => expect(r.rho_w).toHaveLength(30)],
    ["target-se", "2", "target_se", 2, (r) => expect(r.serving.length).toBeGreaterThan(before.serving.length)],
    ["antennas", "16", "antennas", 16, (r) => expect(r.serving.length).toBeLessThan(before.serving.length)],
    ["p-bb", "47", "p_bb_w", 50, (r) => expect(r.fixed_power_w).toBe(10 * before.fixed_power_w)],
    ["delta", "8", "delta", 8, (r) => expect(r.amplifier_power_w).toBeCloseTo(4 * before.amplifier_power_w, 12)],
    ["p-bb", "0", "p_bb_w", 0.001, (r) => expect(r.serving.length).toBeGreaterThan(before.serving.length)],
    ["p-bb", "37", "p_bb_w", 5, (r) => expect(r.fixed_power_w).toBe(5 * r.serving.length)],
  ]) {
    await page.locator(`#${id}`).fill(position);
    const { scenario, result } = await current(page);
    expect(scenario[key]).toBe(value);
    check(result);
    expectSameResult(result, native(scenario));
    before = result;
  }
});

test("every method equals the command, and they stand side by side", { tag: "@quick" }, async ({ page, open }) => {
  await open("target_se=1.5&seed=171568&autoplay=0");
  for (const method of ["predictive", "optimal", "paper"]) {
    await page.locator(`#methods [value=${method}]`).check();
    const { scenario, result } = await current(page);
    expectSameResult(result, native(scenario, method));
    await expect(page.locator(`td[data-method=${method}]`).nth(1)).toHaveText(String(result.serving.length));
    const withWakingW = Number((result.total_power_w + result.waking_power_w).toPrecision(3));
    await expect(page.locator(`#compare-bars .chosen[data-method=${method}] b`)).toHaveText(`${withWakingW} W`);
  }
  await expect(page.locator("td[data-method=paper]").nth(3)).toHaveText("66.2%");
  await set(page, { method: "predictive" });
  await page.locator("#scrub").fill("1");
  await expect(page.locator("#sentence")).toContainText("From locations alone");
});

for (const painter of ["canvas", "SVG"])
  test(
    `the ${painter} lights serving APs, leaves sleeping ones dark, and frames the optimum`,
    { tag: "@quick" },
    async ({ page, open }) => {
      if (painter === "SVG") await withoutWebGL(page);
      await open("target_se=1.5&seed=171568&autoplay=0");
      if (painter === "canvas") await canvasIsIn(page);
      await expect(page.locator("#map > svg.picture")).toHaveCount(Number(painter === "SVG"));
      await expect(page.locator("#field-key")).toHaveAttribute("aria-busy", "false");
      const { scenario, result } = await current(page);
      const centres = await Promise.all(result.rho_w.map((_, l) => centreOf(node(page, "aps", l))));
      const levels = await brightness(page, await page.screenshot(), centres);
      expect(levels.flatMap((level, l) => (level > 200 ? [l] : []))).toEqual(result.serving);
      expect(Math.max(...levels.filter((_, l) => !result.measured.includes(l)))).toBeLessThan(70);

      const [x, y] = centres[native(scenario, "optimal").serving.find((l) => !result.measured.includes(l))];
      const edge = Array.from({ length: 8 }, (_, i) => [x - 16 - i, y]);
      expect(Math.max(...(await brightness(page, await page.screenshot(), edge)))).toBeLessThan(150);
      await page.locator("#compare-title").click();
      await page.locator("#outline").check();
      await expect.poll(async () => Math.max(...(await brightness(page, await page.screenshot(), edge)))).toBeGreaterThan(180);
    },
  );

test("a dragged slider shows the final answer, and plays on release", async ({ page, open }) => {
  await open();
  const [x, y] = await centreOf(page.locator("#target-se"));
  await page.mouse.move(x - 60, y);
  await page.mouse.down();
  await page.mouse.move(x - 70, y);
  await current(page);
  await expect(page.locator("#step-count")).toHaveText(/Step (\d+) of \1/);
  await expect(page.locator("#play")).toHaveAccessibleName("Play");
  await page.mouse.up();
  await expect(page.locator("#play")).toHaveAccessibleName("Pause");
});

test("the steps can be paused, stepped and scrubbed, and light their line", async ({ page, open }) => {
  await open("view=how&step=1");
  const lit = page.locator(".algorithm [aria-current]");
  await expect(lit).toContainText("Wake each user’s nearest AP");
  await page.locator("#step-forward").click();
  await expect(lit).toContainText("largest slack");
  await page.locator("#scrub").fill("5");
  await expect(page.locator("#sentence")).toContainText("goes back to sleep");
  await page.locator("#step-back").click();
  await expect(page.locator("#step-count")).toHaveText("Step 4 of 7");
  await page.locator("#play").click();
  await expect(page.locator("#step-count")).toHaveText("Step 7 of 7");
});

test("an impossible target names who misses its target, and offers the highest", async ({ page, open }) => {
  await open();
  expect((await set(page, { target_se: 6 })).status).toBe("infeasible");
  await expect(page.locator("#impossible")).toContainText("users 0, 1, 2, 3, 4, 5 and 6 miss their targets");
  await page.locator("#use-highest").click();
  const { scenario, result } = await current(page);
  expect(result.status).toBe("ok");
  await expect(page.locator("#max-min")).toHaveText(`highest possible: ${scenario.target_se}`);
  expect((await set(page, { target_se: scenario.target_se + 0.01 })).status).toBe("infeasible");
});

test("a bad typed value gets one message, and changes nothing", async ({ page, open }) => {
  await open();
  await page.locator("#advanced summary").click();
  const before = await current(page);
  for (const [key, text, message] of [
    ["users", "41", '“Users” must be a whole number from 1 to 40, not "41"'],
    ["delta", "<b>", '“Amplifier inefficiency” must be a number from 1 to 10, not "<b>"'],
    ["area_m", "-5", "“Side of the area” must be a number from 1 to 1e+07, not -5"],
  ]) {
    const field = page.locator(`[data-key=${key}]`);
    await field.fill(text);
    await field.press("Enter");
    await expect(page.getByRole("alert")).toHaveText(message);
    await expect(field).toHaveValue(String(before.scenario[key]));
  }
  expect(await current(page)).toEqual(before);
  await page.locator("[data-key=target_se]").fill("1,25");
  await page.keyboard.press("Enter");
  expect((await current(page)).scenario.target_se).toBe(1.25);
  await expect(page.locator("#notice-text")).toHaveText("");
});

test("nodes can be inspected, dragged, added, retargeted and removed, and all of it undone", async ({ page, open }) => {
  await open();
  const start = await current(page);
  await node(page, "users", 2).hover();
  await expect(page.locator("#card")).toContainText("2 bit/s/Hz");
  const [x, y] = await centreOf(node(page, "aps", 4));
  await drag(page, node(page, "aps", 4), 30, -20);
  const dragged = await current(page);
  expectSameResult(dragged.result, native(dragged.scenario));
  expect(dragged.result.total_power_w).not.toBe(start.result.total_power_w);
  expect(await centreOf(node(page, "aps", 4))).toEqual([expect.closeTo(x + 30, -0.5), expect.closeTo(y - 20, -0.5)]);

  await page.locator("#add-users").click();
  await page.locator("#card-target").fill("0.5");
  await page.keyboard.press("Enter");
  expect((await current(page)).result.achieved_se[7]).toBeCloseTo(0.5, 6);
  await page.locator("#card-close").click();
  await node(page, "aps", 0).click();
  await page.locator("#card-remove").click();
  expect((await current(page)).scenario.aps).toHaveLength(14);
  await page.locator("#new-layout").click();
  expect((await current(page)).scenario).toMatchObject({ aps: 14, users: 8, seed: start.scenario.seed + 1 });

  for (let i = 0; i < 5; i++) await page.locator("#undo").click();
  expect((await current(page)).scenario).toEqual(start.scenario);
});

test("a preset says its point, until the scene is changed", async ({ page, open }) => {
  const lobes = JSON.parse(readFileSync("../assets/presets.json", "utf8")).find(({ id }) => id === "lobes");
  await open("users=3&method=optimal&autoplay=0");
  await page.locator("#preset").selectOption(lobes.id);
  await expect(page.locator("#preset-point")).toContainText(lobes.point);
  await expect(page.locator("#methods [value=paper]")).toBeChecked();
  expectSameResult((await current(page)).result, native(lobes.scenario));
  await page.locator("#users").fill("20");
  await expect(page.locator("#preset")).toHaveValue("");
  await expect(page.locator("#preset-point")).not.toContainText(lobes.point);
});

test("a long exact solve shows its bound, and gives way to the newest value", async ({ page, open }) => {
  await open();
  await page.evaluate(() => void window.cellwake.set({ users: 30, aps: 100, seed: 1, method: "optimal" }));
  await expect(page.locator("#bound-text")).toHaveText(
    /^Searching: the optimum is from [\d.]+ W to [\d.]+ W, so the best found is within \d\d(\.\d)?%\.$/,
  );
  await expect(page.locator("#compare-head [data-method=optimal]")).toHaveText("Best found");
  await expect(page.locator("#bound-text")).toContainText("the best found is within");
  await page.locator("#compare-title").click();
  await page.locator("#outline").check();
  await expect(page.locator("#legend")).toContainText("In the best found");
  await page.locator("#bound-stop").click();
  expect((await current(page)).result.status).toBe("time_limit");

  const outcome = await page.evaluate(async () => {
    const announced = [];
    addEventListener("cellwake:result", ({ detail }) => announced.push(detail.result.rho_w.length));
    const long = window.cellwake.set({ seed: 2 });
    const busy = await Promise.resolve().then(() => document.getElementById("results").ariaBusy);
    await new Promise((resolve) => setTimeout(resolve, 300));
    const results = await Promise.all([long, window.cellwake.set({ users: 3, aps: 5 })]);
    return { busy, announced, sizes: results.map((result) => result.rho_w.length) };
  });
  expect(outcome).toEqual({ busy: "true", announced: [5], sizes: [5, 5] });
});
