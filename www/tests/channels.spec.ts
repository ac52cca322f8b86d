import { readFileSync } from "node:fs";
import {
  choose,
  command,
  current,
  dropFiles,
  expect,
  expectNoViolations,
  expectSameResult,
  importFile,
  native,
  sample,
  saved,
  test,
} from "./support";

const gainsOf = (name, ...flags) => JSON.parse(command("", "import", "--channel", sample(name), ...flags)).gain_db;
const near = (rows) => rows.map((row) => row.map((gain) => expect.closeTo(gain, 9)));

test("a workspace is read only when it is given, and all six methods run on it", async ({ page, open, host }) => {
  await open("target_se=0.75&autoplay=0");
  await choose(page, "channel", sample("workspace.mat"));
  await expect(page.locator("#import-settings [data-source=file]")).toContainText("pilotIndex");
  await expectNoViolations(page);
  expect(host.log.filter(({ path }) => path.includes("readers"))).toHaveLength(1);
  await page.locator("#import-accept").click();
  await expect(page.locator("#compare-title")).toContainText("Six methods");
  const { scenario, result } = await current(page);
  expect(scenario.gain_db).toEqual(near(gainsOf("workspace.mat")));
  expectSameResult(result, native(scenario));
  await page.locator("#new-layout").click();
  await expect(page.locator("#notice")).toContainText("no other layout");
  await page.reload();
  expect((await current(page)).scenario).toEqual(scenario);
});

test("a file's setups are stepped through, and Figures sweeps them as the command does", async ({ page, open }) => {
  await open("users=7&target_se=0.75&seed=1&autoplay=0");
  await choose(page, "channel", sample("train.npz"));
  await expect(page.locator("#import-status")).toContainText("5 setups of 6 APs and 3 users");
  await page.locator("#import-accept").click();
  for (const [button, setup] of [
    ["setup-forward", "1"],
    ["setup-back", "0"],
    ["setup-back", "4"],
    ["undo", "0"],
  ]) {
    await page.locator(`#${button}`).click();
    await expect(page.locator("#setup")).toHaveValue(setup);
    expect((await current(page)).scenario.gain_db).toEqual(near(gainsOf("train.npz", "--setup", setup)));
  }
  await page.locator("#setup").fill("9");
  await page.keyboard.press("Enter");
  await expect(page.locator("#notice")).toContainText("no setup 9");

  await page.getByRole("button", { name: "Figures" }).click();
  await expect(page.locator("#sweep-status")).toContainText("5 of 5 setups");
  const rounded = (csv) => csv.trim().replaceAll(/\d+\.\d+(e-\d+)?/g, (value) => Number(value).toPrecision(5));
  const methods = "paper,optimal,predictive,drop,ranked,sparse";
  const want = command("", "sweep", "--channel", sample("train.npz"), "--methods", methods, "--csv");
  expect(
    rounded((await saved(page, page.locator("#sweep-csv"))).text)
      .split(/\r?\n/)
      .toSorted(),
  ).toEqual(rounded(want).split(/\r?\n/).toSorted());
  await page.locator("#preset").selectOption({ index: 1 });
  await expect(page.locator("#setups")).toBeHidden();
});

test("the preview asks where two readings differ, and gains with no places open as a table", async ({ page, open }) => {
  await open("target_se=0.75&autoplay=0");
  await choose(page, "channel", sample("two-gains.npz"));
  await expect(page.locator("#import-status")).toContainText("could each be");
  await page.locator("#import-array-gain").selectOption({ index: 1 });
  await expect(page.locator("#import-status")).toContainText("Ready");
  await page.keyboard.press("Escape");

  await dropFiles(page, { "matrix.csv": readFileSync(sample("gains.csv"), "utf8") });
  await expect(page.locator("#import-status")).toContainText("6 APs and 3 users");
  await page.locator("#import-axes").fill("user, ap");
  await page.keyboard.press("Tab");
  await expect(page.locator("#import-status")).toContainText("3 APs and 6 users");
  await page.locator("#import-accept").click();
  await expect(page.locator("#table-users")).toBeVisible();
  expect((await current(page)).result.method).toBe("optimal");
  await expect(page.locator("#compare-body td[data-method=paper]").first()).toHaveText("not run");
});

const listed = (page, source) => page.locator(`#import-settings [data-source=${source}]`);
const workspace = (name) => sample(`../workspaces/${name}`);
const importedBy = (...flags) => JSON.parse(command("", "import", ...flags));
const radioOf = ({ antennas, noise_dl_dbm, pilots, pilot_power_w, p_max_w, p_bb_w, coherence_symbols }) => ({
  antennas,
  noise_dl_dbm,
  pilots,
  pilot_power_w,
  p_max_w,
  p_bb_w,
  coherence_symbols,
});

test("a file's unused numbers are shown, and a menu takes one for a setting", async ({ page, open }) => {
  await open("target_se=0.75&autoplay=0");
  await choose(page, "channel", workspace("trials.mat"));
  await expect(page.locator("#import-status")).toContainText("may count");
  await expect(listed(page, "unused")).toContainText("K = 4");
  await page.locator("#import-setting-antennas").fill("3");
  await page.locator("#import-setting-antennas").press("Enter");
  await expect(listed(page, "own")).toContainText("(N): 3");
  await page.locator("#import-array-antennas").selectOption("K");
  await expect(listed(page, "file")).toContainText("(N): 4 (from K)");
  await expect(page.locator("#import-setting-antennas")).toHaveValue("");
  await expect(listed(page, "unused")).not.toContainText("K = 4");
  await page.locator("#import-setting-another").selectOption("p_bb_w");
  await page.locator("#import-array-p_bb_w").selectOption("M");
  await expect(listed(page, "file")).toContainText("(from M)");
  await expectNoViolations(page);
  await page.locator("#import-accept").click();
  await expect(page.locator("#notice")).toContainText("Opened");
  const want = importedBy("--channel", workspace("trials.mat"), "--array", "antennas=K", "--array", "p_bb_w=M");
  expect(radioOf((await current(page)).scenario)).toEqual(radioOf(want));
});

test("the places' unit holds for a channel, and not for the next one", async ({ page, open }) => {
  await open("target_se=0.75&autoplay=0");
  await choose(page, "channel", sample("workspace.mat"));
  await page.locator("#import-unit").selectOption("km");
  await expect(page.locator("#import-notes")).toContainText("in km or another unit");
  await choose(page, "channel", sample("train.npz"));
  await expect(page.locator("#import-notes")).toContainText("places in metres");
  await page.locator("#import-unit").selectOption("ft");
  await expect(page.locator("#import-notes")).toContainText("places in feet");
  await page.locator("#import-accept").click();
  await page.locator("#setup-forward").click();
  await expect(page.locator("#setup")).toHaveValue("1");
  expect((await current(page)).scenario.aps).toEqual(
    importedBy("--channel", sample("train.npz"), "--setup", "1", "--unit", "ft").aps,
  );
});

test("a scenario file's radio goes with its gains", async ({ page, open }) => {
  await open("target_se=0.75&autoplay=0");
  await dropFiles(page, { "saved.json": command("", "import", "--channel", workspace("textbook.mat")) });
  await page.locator("#import-accept").click();
  await expect.poll(async () => (await current(page)).scenario.pilots).toBe(3);
  await page.reload();
  await importFile(page, "channel", sample("train.npz"));
  await expect(page.locator("#setups")).toBeVisible();
  expect(radioOf((await current(page)).scenario)).toEqual(radioOf(importedBy("--channel", sample("train.npz"))));
});

test("a figure's point that is being looked at leaves no setting to the next file", async ({ page, open }) => {
  await open("users=2&aps=3&view=figures&vary=antennas&values=1,2&autoplay=0");
  await expect(page.locator("#sweep-csv")).toBeEnabled();
  await page.locator("#chart-power [aria-label=dot] path").first().click({ force: true });
  await expect(page.locator("#detour-back")).toBeVisible();
  expect((await current(page)).scenario.antennas).not.toBe(4);
  await importFile(page, "channel", sample("train.npz"));
  await expect(page.locator("#setups")).toBeVisible();
  expect((await current(page)).scenario.antennas).toBe(4);
});
