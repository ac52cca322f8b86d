import ownScenes from "../../assets/exhibits.json" with { type: "json" };
import { firstScreen } from "./first-screen";
import { command, current, expect, expectNoViolations, native, node, phone, test } from "./support";

test.use({ viewport: { width: 960, height: 540 } });

const sentence = (page) => page.locator("#exhibit .sentence");
const isSettled = (page) => expect(page.locator("#exhibit .exhibit")).toHaveAttribute("aria-busy", "false");

async function show(page, host, link) {
  await page.goto(`${host.url}#${link}`);
  await isSettled(page);
}

for (const name of Object.keys(ownScenes)) {
  test(`${name} keeps within its counts in both themes, and fits a phone`, async ({ page, host }) => {
    await show(page, host, `show=${name}${name === "rivals" ? "&networks=20" : ""}`);
    for (const theme of ["dark", "light"]) {
      await page.evaluate((chosen) => (document.documentElement.dataset.theme = chosen), theme);
      const seen = await firstScreen(page);
      expect(seen).toMatchObject({ scrollsSideways: false, scrollsDown: false });
      expect(seen.controls).toBeLessThanOrEqual(8);
      expect(seen.words).toBeLessThanOrEqual(name === "steps" ? 100 : 60);
      expect(seen.leastPx).toBeGreaterThanOrEqual(18);
      await expectNoViolations(page);
    }
    if (!["map", "puzzle", "steps"].includes(name)) {
      expect(host.log.filter(({ path }) => path.includes("canvas"))).toEqual([]);
      await expect(page.locator("canvas")).toHaveCount(0);
    }
    await page.setViewportSize(phone.viewport);
    await expect(sentence(page)).toBeInViewport({ ratio: 1 });
    expect(await firstScreen(page)).toMatchObject({ scrollsSideways: false, scrollsDown: false });
  });
}

test("louder stalls under the target, and a second AP passes it", { tag: "@quick" }, async ({ page, host }) => {
  await show(page, host, "show=louder&transmit_dbm=-10");
  await expect(page.locator("#map")).toContainText("0.47");
  await page.locator("#transmit").press("End");
  await expect(page.locator("#map")).toContainText("1.29");
  await expect(sentence(page)).toContainText("never reaches the target");
  await page.locator("#transmit").fill("0");
  await node(page, "aps", 1).click();
  await expect(sentence(page)).toContainText("everyone passes");
  for (const ap of [0, 1]) await node(page, "aps", ap).click();
  await expect(sentence(page)).toContainText("Every access point is asleep");
  await expect(page).toHaveURL(/serve=none/);
  await page.reload();
  await expect(sentence(page)).toContainText("Every access point is asleep");
  await page.getByRole("button", { name: "Reset" }).click();
  await expect(page.locator("#map")).toContainText("0.47");
  await show(page, host, "show=louder&small_cells=true");
  await expect(sentence(page)).toContainText("cannot be shown: a small cell");
});

test("Reset brings back the lecturer's scene after a reload, and the lab opens on the present one", async ({ page, host }) => {
  await show(page, host, "show=map&seed=8&users=5&autoplay=0&controls=users,sleep_share,small_cells");
  await page.locator("#users").fill("9");
  await page.locator("#sleep-share").fill("0.5");
  await page.getByRole("checkbox", { name: "Small cells" }).check();
  await expect(page).toHaveURL(/small_cells=true/);
  await page.reload();
  expect((await current(page)).scenario).toMatchObject({ users: 9, sleep_share: 0.5, small_cells: true });
  await page.getByRole("button", { name: "Reset" }).click();
  await expect(page.locator("#users")).toHaveValue("5");
  await page.locator("#users").fill("6");
  await expect(page.getByRole("link", { name: "Open in the lab" })).toHaveAttribute("href", /users=6/);
  await page.getByRole("link", { name: "Open in the lab" }).click();
  await expect(page.locator("#lab #users")).toHaveValue("6");
  expect((await current(page)).scenario).toMatchObject({ seed: 8, sleep_share: 0, small_cells: false });
  await page.goBack();
  await expect(page.locator("#exhibit #users")).toHaveValue("6");
});

test("pair has the command's two answers, or says why it cannot", async ({ page, host }) => {
  for (const [against, keys, method] of [
    ["pilots:3", { pilots: 3 }, "paper"],
    ["method:optimal", {}, "optimal"],
    ["area_m:900", { area_m: 900 }, "paper"],
  ]) {
    await show(page, host, `show=pair&seed=5&against=${against}`);
    const caption = ({ serving, total_power_w }) =>
      new RegExp(`${serving.length} awake, ${Number(total_power_w.toPrecision(3))} W$`);
    await expect(page.locator(".caption").filter({ visible: true })).toHaveText([
      caption(native({ seed: 5 })),
      caption(native({ seed: 5, ...keys }, method)),
    ]);
  }
  await show(page, host, "show=pair&against=users:0");
  await expect(sentence(page)).toHaveText(/cannot be compared: “Users” must/);
  await show(page, host, "show=pair&small_cells=true");
  await expect(sentence(page)).toContainText("nothing differs");
});

test("rivals has the means of the command's sweep", async ({ page, host }) => {
  await show(page, host, "show=rivals&seed=11&target_se=3.55&networks=12&rivals=drop");
  const methods = "paper,predictive,optimal,random,drop";
  const csv = command("", "sweep", "--seed", "11", "--se", "3.55", "--drops", "12", "--methods", methods, "--csv");
  const [titles, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(rows).toHaveLength(5);
  const cell = (row, title) => row[titles.indexOf(title)];
  for (const row of rows) {
    const withWakingW = Number(cell(row, "total_power_w")) + Number(cell(row, "waking_power_w"));
    await expect(page.locator(`#exhibit [data-method=${cell(row, "method")}] b`)).toHaveText(
      `${Number(withWakingW.toPrecision(3))} W`,
    );
  }
  await expect(sentence(page)).toContainText(
    `Means of the ${12 - cell(rows[0], "infeasible")} networks of 12 that can be served.`,
  );
});

test("the day's saving and outage are the command's", async ({ page, host }) => {
  await show(page, host, "show=day&seed=4&users=4&aps=8&warm_start=true&method=paper");
  const day = JSON.parse(command("", "day", "--seed", "4", "-K", "4", "-L", "8", "--warm-start", "--json"));
  const { kwh, short_share: outage_share } = day.methods.paper;
  await expect(page.locator("#exhibit .headline")).toHaveText(`${Math.round(100 * (1 - kwh / day.always_on_kwh))}% less`);
  await expect(sentence(page)).toContainText(`${Number((100 * outage_share).toFixed(outage_share < 0.01 ? 2 : 1))}% of the time`);
});

test("the puzzle scores against the method, and reveals the optimum", async ({ page, host }) => {
  await show(page, host, "show=puzzle");
  const { serving } = native({ target_se: 1.5, seed: 171568 }, "optimal");
  for (const ap of serving) await node(page, "aps", ap).click();
  await expect(sentence(page)).toContainText("You beat the method’s");
  await page.getByRole("button", { name: "Reveal" }).click();
  await expect(sentence(page)).toContainText("You win: that is the optimum");
});

test("steps lights one line at each step, and a reload keeps the step", async ({ page, host }) => {
  await show(page, host, "show=steps");
  for (const line of ["nearest", "neediest", "neediest", "least power"]) {
    await expect(page.locator("#exhibit [aria-current]")).toContainText(line);
    await page.getByRole("button", { name: "Step forward" }).click();
  }
  await expect(page).toHaveURL(/step=5/);
  await page.reload();
  await expect(page.locator("#exhibit [aria-current]")).toContainText("quietest");
});
