import { writeFileSync } from "node:fs";
import { command, current, expect, expectNoViolations, saved, test } from "./support";

const cells = (csv) => csv.split(/[,\n]/).map((cell) => (cell && !Number.isNaN(Number(cell)) ? Number(cell) : cell));

test("the three figures fill in, answer a hover, and download what the command prints", async ({ page, host }) => {
  await page.goto(`${host.url}#users=5&aps=5&view=figures`);
  await expect(page.locator("#sweep-status")).toHaveText(/^200 of 200 networks\. Left out: [1-9]\d* infeasible\.$/);
  await expect(page.locator(".chart svg")).toHaveCount(3);
  await page.locator("#chart-power [aria-label=dot] path").first().hover({ force: true });
  await expect(page.locator("#chart-power [aria-label=tip]")).toContainText("200 networks");

  await expectCommandsCSV(page, "-K", "5", "-L", "5");
  const svg = await saved(page, page.getByRole("button", { name: "Power SVG" }));
  await page.goto(`file://${svg.path}`);
  await expect(page.locator("svg:root")).toContainText("Predictive (ours)");
});

test("a sweep can be stopped, and starts again for new values", async ({ page, host }) => {
  await page.goto(`${host.url}#users=9&aps=22&view=figures`);
  await expect(page.locator("#sweep-status")).toHaveText(/^[1-9]\d? of 200/);
  await page.locator("#sweep-toggle").click();
  await expect(page.locator("#sweep-toggle")).toHaveText("Run again");
  await expect.poll(() => page.workers().length).toBe(2);
  await page.locator("#aps").fill("2");
  await expect(page.locator("#sweep-toggle")).toHaveText("Stop");
  await expect(page.locator("#sweep-status")).toHaveText(/^[1-9]\d* of 200 networks\. Left out: [1-9]/);
});

const expectCommandsCSV = async (page, ...flags) =>
  expect(cells((await saved(page, page.locator("#sweep-csv"))).text)).toEqual(
    cells(command("", "sweep", "--csv", ...flags)).map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 6) : cell)),
  );
const isDone = (page) => expect(page.locator("#sweep-status")).toHaveText(/^200 of 200/);

test("any setting goes along the axis, and a point opens a typical network", async ({ page, host }) => {
  await page.goto(`${host.url}#users=3&aps=6&target_se=2&view=figures`);
  await expect(page.locator("#results")).toBeHidden();
  await page.locator("#sweep-vary").selectOption("users");
  await expect(page.locator("#sweep-values")).toHaveValue("1, 2, 3, 4, 5, 6");
  await page.locator("#sweep-values").fill("");
  await page.locator("#sweep-values").pressSequentially("3 4, 7\n");
  await expect(page).toHaveURL(/vary=users&values=3,4,7/);
  await page.reload();
  await isDone(page);
  await expectCommandsCSV(page, "-L", "6", "--target-se", "2", "--vary", "users=3,4,7");
  await expect(page.locator("#chart-power .partial circle")).toHaveCount(3);
  await expect(page.locator("#chart-aps .rule path")).toHaveCount(1);
  await expectNoViolations(page);

  await page.locator("#chart-power .partial circle").first().click({ force: true });
  await expect(page.locator("#detour-back")).toHaveText("Back to the figures");
  const { scenario, result } = await current(page);
  expect([scenario.users, result.status]).toEqual([7, "ok"]);
  await page.locator("#detour-back").click();
  await isDone(page);
  expect((await current(page)).scenario).toMatchObject({ users: 3, seed: 1 });

  await page.locator("#sweep-values").fill("3, 4.5");
  await page.locator("#sweep-values").press("Enter");
  await expect(page.locator("#sweep-status")).toContainText("must be a whole number");
  await expect(page.locator(".chart svg")).toHaveCount(0);
  await page.locator("#sweep-values").fill("3, 4");
  await page.locator("#sweep-values").press("Enter");
  await expect(page.locator(".chart svg")).toHaveCount(3);
});

test("a figure against listed targets has the command's columns, each once", async ({ page, host }) => {
  await page.goto(`${host.url}#users=3&aps=5&view=figures&vary=target_se&values=1,2`);
  await isDone(page);
  await expectCommandsCSV(page, "-K", "3", "-L", "5", "--vary", "target_se=1,2");
  expect((await saved(page, page.locator("#sweep-csv"))).text.match(/target_se/g)).toHaveLength(1);
});

test("an optimum that cannot be proven is left out, and an embed shows one figure", async ({ page, host }) => {
  await page.setViewportSize({ width: 960, height: 540 });
  await page.goto(`${host.url}#aps=100&target_se=1&view=figures&vary=users&values=2,30&figure=power&embed=1&controls=none`);
  await expect(page.locator("#sweep-status")).toContainText(
    "The optimum is left out at K = 30: it is unproven on some networks there.",
  );
  await expect(page.locator("#figures svg")).toHaveCount(1);
  expect((await page.locator("#chart-power svg").boundingBox()).width).toBeGreaterThan(900);
});

test("a rare hard network gets a long search, and stays in the optimum's mean", async ({ page, host }) => {
  const city = "aps=20&area_m=1000&path_loss_1m_db=30.5&path_loss_exponent=3.67&angular_spread_deg=15&pilot_power_w=0.1";
  const bill = "coherence_symbols=200&p_bb_w=0.825&antenna_w=0.2&fronthaul_w_per_gbps=0.25&delta=2.5";
  await page.goto(`${host.url}#${city}&${bill}&target_se=1&seed=44&view=figures&vary=pilots&values=3`);
  await isDone(page);
  await expect(page.locator("#sweep-status")).not.toContainText("The optimum is left out");
  await expectCommandsCSV(page, ..."--preset city --vary pilots=3 --time-limit 1h".split(" "));
});

test("the preset of antennas opens its figure", async ({ page, open }) => {
  await open("autoplay=0&seed=2");
  await page.locator("#preset").selectOption("antennas");
  await expect(page.locator("#chart-power svg")).toContainText("Antennas per AP, N");
  await expect(page.locator("#preset")).toHaveValue("antennas");
  await expect(page.locator("#preset-point")).toContainText("stop paying");
});

test("no interpreter is asked about a network twice, and the numbers are the command's", async ({ page, open }, info) => {
  const source = `import builtins, random
def decide(net):
    seen = builtins.__dict__.setdefault("seen", set())
    if net.aps[0] in seen:
        return []
    seen.add(net.aps[0])
    return random.sample(range(4), random.randint(3, 4))`;
  await open("users=2&aps=4&target_se=1&autoplay=0&vary=p_bb_w&values=1,2");
  await page.evaluate((text) => window.cellwake.run(text), source);
  await page.getByRole("button", { name: "Figures" }).click();
  await isDone(page);
  writeFileSync(info.outputPath("yours.py"), source);
  await expectCommandsCSV(page, ..."-K 2 -L 4 --target-se 1 --vary p_bb_w=1,2 --python".split(" "), info.outputPath("yours.py"));
});
