import {
  centreOf,
  command,
  current,
  expect,
  expectNoViolations,
  expectSameResult,
  native,
  node,
  saved,
  test,
  withoutWebGL,
} from "./support";

const firstOfEach = (values) => values.map((value) => values.indexOf(value));

/** The form and the ink of the SVG map's topmost shape around each point. */
const marksAt = (page, points) =>
  page.locator("#map > svg g > *").evaluateAll(
    (shapes, all) =>
      all.map(([x, y]) => {
        const shape = shapes.findLast((one) => {
          const { left, top, width, height } = one.getBoundingClientRect();
          return Math.hypot(left + width / 2 - x, top + height / 2 - y) < 1.5;
        });
        if (!shape) return `none at ${x}, ${y}`;
        const { fill, stroke } = getComputedStyle(shape);
        return `${shape.getAttribute("d").replaceAll(/[^a-z]/gi, "")} ${fill} ${stroke}`;
      }),
    points,
  );

test("one switch makes small cells of the same network, and Undo brings it back", async ({ page, open }) => {
  await open("target_se=1.5&seed=2&autoplay=0");
  await expect(page.locator("#max-min")).toContainText("highest possible: 3.");
  await page.locator("#small-cells").check();
  await expect(page.locator("#figure-serving")).toHaveText("5 of 15");
  await expect(page.locator("#max-min")).toContainText(/highest possible: [12]\./);
  await expect(page.locator("#legend")).toContainText("One tint, one cell");
  await page.reload();
  await expect(page.locator("#small-cells")).toBeChecked();
  const { scenario, result } = await current(page);
  expectSameResult(result, native(scenario));
  for (const user of result.achieved_se.keys()) expect(result.rho_w.filter((row) => row[user] > 0)).toHaveLength(1);
  await page.locator("#small-cells").uncheck();
  await expect(page.locator("#figure-serving")).toHaveText("4 of 15");
  await page.locator("#undo").click();
  await expect(page.locator("#small-cells")).toBeChecked();
});

test("users who share a pilot look alike, and a card shows that interference apart", async ({ page, open }) => {
  await withoutWebGL(page);
  await open("target_se=1.5&seed=5&autoplay=0");
  await page.locator("#pilots").selectOption("3");
  await expect(page.locator("#figure-serving")).toHaveText("6 of 15");
  const { result } = await current(page);
  const user = result.pilot_interference.indexOf(Math.max(...result.pilot_interference));
  const centres = await Promise.all(result.pilot_index.map((_, k) => centreOf(node(page, "users", k))));
  /** For each user, the first whose mark is like its own. */
  const alike = async () => firstOfEach(await marksAt(page, centres));
  await expect.poll(alike).toEqual(firstOfEach(result.pilot_index));
  await expect(page.locator("#legend")).toContainText("One shape, one pilot");
  await node(page, "users", user).press("Enter");
  await expect(page.locator("#card dt:text('From its shared pilot') + dd")).toHaveText(
    `${(10 * Math.log10(result.pilot_interference[user])).toFixed(1)} dB`,
  );
  await expectNoViolations(page);
  await page.keyboard.press("Escape");
  await page.locator("#pilots").selectOption("0");
  await expect.poll(alike).toEqual(centres.map(() => 0));
  await expect(page.locator("#legend")).not.toContainText("pilot");
});

test("Figures draws both side by side, with the command's numbers", async ({ page, open }) => {
  await open("users=3&aps=4&view=figures");
  await page.locator("#sweep-cells").check();
  await expect(page.locator("#sweep-marks")).toContainText("Dotted: small cells");
  await expect(page.locator("#sweep-status")).toHaveText(/^200 of 200/);
  await expect(page.locator("#chart-served [aria-label=line] path")).toHaveCount(2);
  const counts = (csv) => csv.split("\n").map((line) => [0, 1, 2, 12, 17].map((at) => line.split(",")[at]));
  const want = command("", ..."sweep -K 3 -L 4 --se 0.25:2.25:0.25 --vary small_cells=false,true --csv".split(" "));
  expect(counts((await saved(page, page.locator("#sweep-csv"))).text)).toEqual(counts(want));
});

test("a setting that a file leaves unclear is given in the preview, which names each one's source", async ({ page, open }) => {
  await open("autoplay=0");
  await page.locator("#open-import").click();
  await page.locator("#import-channel").setInputFiles("../core/cmd/cellwake/testdata/workspaces/trials.mat");
  await expect(page.locator("#import-status")).toContainText("give “Antennas per AP” below");
  await page.locator("#import-setting-antennas").pressSequentially("2\n");
  await expect(page.locator("#import-settings [data-source=file]")).toContainText("3 (from Phii_cf)");
  await expect(page.locator("#import-settings [data-source=own]")).toContainText("Antennas per AP (N): 2");
  await page.locator("#import-accept").click();
  await expect(page.locator("#pilots")).toHaveValue("3");
  expect((await current(page)).scenario).toMatchObject({ antennas: 2, pilot_index: [0, 1, 0, 2] });

  await page.locator("#open-import").click();
  await page.locator("#import-channel").setInputFiles("../core/cmd/cellwake/testdata/workspaces/last-places.mat");
  await page.locator("#import-accept").click();
  await expect(page.locator("#pilots")).toHaveValue("0");
  await page.locator("#setup-back").click();
  await page.locator("#methods [value=paper]").check();
  await expect.poll(async () => (await current(page)).result.method).toBe("paper");
  expect((await current(page)).scenario).toMatchObject({ antennas: 4, noise_dl_dbm: -94 });
});
