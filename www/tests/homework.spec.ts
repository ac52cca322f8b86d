// A score means one thing, and code is never lost.

import { execFileSync, execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { dist, root } from "../tools/paths";
import {
  command,
  current,
  drag,
  dropFiles,
  expect,
  expectNoViolations,
  file,
  importFile,
  node,
  sample,
  saved,
  set,
  tab,
  test,
} from "./support";

const status = (page) => page.locator("#code-status");
const editor = (page) => page.locator("#code-editor .cm-content");
const allOn = "def decide(net): return range(len(net.aps))";
const central = readFileSync(`${root}/assets/examples/central.py`, "utf8");

async function type(page, text) {
  await editor(page).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

async function score(page) {
  await page.locator("#code-score").click();
  await expect(status(page)).toHaveText(/^Yours is number|files ranked/);
  const { text } = await saved(page, page.getByRole("button", { name: "Save the ranking as CSV" }));
  return text;
}

/** Runs the ranking's own command beside the files that it names, and compares each method's score. */
async function expectItsCommandRepeats(page, csv, files) {
  const cwd = dirname(test.info().outputPath("any"));
  for (const [name, content] of Object.entries(files)) writeFileSync(test.info().outputPath(name), content);
  const line = await page.locator("#code-command").textContent();
  expect(csv).toContain(line.split(" ").at(-1));
  const [titles, ...rows] = execSync(`${dist}/${line} --csv`, { cwd, stdio: "pipe" })
    .toString()
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  const scores = rows.map((row) => Number(row[titles.indexOf("total_power_w")]) + Number(row[titles.indexOf("waking_power_w")]));
  const shown = csv
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => Number(row.split(",")[4]));
  expect(shown).toEqual(scores.toSorted((a, b) => a - b).map((mean) => expect.closeTo(mean, 5)));
}

test("Enter never takes a completion", async ({ page, open }) => {
  await open("view=code&autoplay=0");
  await type(page, "");
  await page.keyboard.type("break", { delay: 30 });
  await expect(page.locator(".cm-tooltip-autocomplete")).toContainText("breakpoint");
  await page.waitForTimeout(300); // the list takes no key as it opens
  await page.keyboard.press("Enter");
  await page.keyboard.type("x");
  await expect(page.locator("#code-editor .cm-line")).toHaveText(["break", "x"]);
});

test("a score does not depend on the map, and a look at a loss leaves the day alone", async ({ page, open }) => {
  await open("view=code&autoplay=0&users=4&aps=9&target_se=2.25&seed=7");
  const first = await score(page);
  await expectItsCommandRepeats(page, first, { "mine.py": central });
  await expectNoViolations(page);
  await page.locator("#new-layout").click();
  await current(page);
  await drag(page, node(page, "users", 0), 30, 10);
  const home = (await current(page)).scenario;
  await expect(page.locator("#code-outdated")).toBeHidden();
  const look = () => page.getByRole("button", { name: /^Seed/ }).first().click();
  await look();
  await expect(page.locator("#detour")).toBeVisible();
  expect(await score(page)).toBe(first);
  await page.locator("#detour-back").click();
  expect((await current(page)).scenario).toEqual(home);

  await look();
  await expect(page.locator("#detour")).toBeVisible();
  await page.locator("#target-se").fill("1.5");
  await expect(page.locator("#code-outdated")).toContainText("other settings");
  await tab(page, "day");
  expect((await current(page)).scenario).toEqual({ ...home, target_se: 1.5, warm_start: true });
});

test("imported APs and setups are scored from the seed chosen, as the ranking's command does", async ({ page, open }) => {
  await open("view=code&autoplay=0&users=2&target_se=0.75&p_bb_w=2");
  await importFile(page, "aps", file("sites.csv", "x,y\n0,0\n300,40\n100,250\n220,200"));
  await page.locator("#code-tabs [value=ranking]").click();
  await page.locator("#code-first-seed").fill("5000");
  await page.keyboard.press("Enter");
  const csv = await score(page);
  await expect(page.locator("#code-ranking caption")).toContainText("5000 to 5199, with your imported APs");
  await saved(page, page.getByRole("button", { name: "Save cellwake-score.json" }));
  await expectItsCommandRepeats(page, csv, { "mine.py": central });

  await importFile(page, "channel", sample("train.npz"));
  await page.locator("#setup-forward").click();
  await expectItsCommandRepeats(page, await score(page), { "train.npz": readFileSync(sample("train.npz")) });
});

test("Yours is one code in the ranking and beside it", async ({ page, open }) => {
  await open("view=code&autoplay=0&users=2&aps=4&target_se=0.5");
  await page.locator("#code-run").click();
  const measured = page.locator("#compare td[data-method=yours]").first();
  await expect(measured).toHaveText("1");
  await type(page, allOn);
  await expect(status(page)).toContainText("still the code that last ran");
  await score(page);
  await expect(measured).toHaveText("4");
  await type(page, central);
  await expect(page.locator("#code-outdated")).toContainText("other code");
});

test("drops add up to a class that outlasts a reload, ties share a rank, and failures have causes", async ({ page, open }) => {
  await open("autoplay=0&users=2&aps=4&target_se=0.5");
  await dropFiles(page, { "a.py": allOn });
  await expect(editor(page)).toContainText("return range");
  await dropFiles(page, { "b.py": `# the same\n${allOn}`, "c.py": "def decide(net): return []" });
  await dropFiles(page, { "d.py": "def decide(net): return 1 / 0" });
  await expect(page.locator("#code-files summary")).toHaveText(["a.py", "b.py", "c.py", "d.py"]);
  await expect(page).toHaveURL(/kept=entrants/);
  await page.locator("#open-share").click();
  expect(await page.getByRole("textbox", { name: "Link" }).inputValue()).not.toContain("entrants");
  await page.reload();
  await expect(page.locator("#code-files summary")).toHaveCount(4);
  const rows = (await score(page)).trim().split("\n").slice(-4);
  expect(new Set(rows.map((row) => row.split(",")[0])).size).toBe(1);
  expect(rows.join("\n")).toMatch(/c\.py.*it gave up \(200 seeds: 1 2 3[^]*d\.py, line 1: ZeroDivisionError/);
});

test("no other tab, Back or Ctrl+Z loses code", async ({ page, context, host, open }) => {
  await open("view=code&autoplay=0&seed=1");
  await type(page, "# old");
  await page.locator("#users").fill("3");
  await expect(page).toHaveURL(/users=3/);
  await type(page, "# new");
  await page.goBack();
  await expect(page.locator("#users")).toHaveValue("7");
  await expect(editor(page)).toHaveText("# new");
  await page.reload();
  await page.goForward();
  await expect(page.locator("#users")).toHaveValue("3");
  await expect(editor(page)).toHaveText("# new");

  await page.locator("#code-examples").focus();
  await page.locator("#code-examples").selectOption({ label: "The paper’s method" });
  await expect(editor(page)).toContainText("Beerten");
  await page.keyboard.press("Control+z");
  await expect(editor(page)).toHaveText("# new");
  await expect(page.locator("#users")).toHaveValue("3");

  const other = await context.newPage();
  await other.goto(`${host.url}#view=code`);
  await editor(other).click();
  await other.keyboard.type("x");
  const drafts = await other.evaluate(() => JSON.parse(localStorage.getItem("cellwake-drafts")).map(({ text }) => text));
  expect(drafts).toEqual(["# newx", "# new"]);

  await other.keyboard.press("Control+z");
  await expect(editor(other)).toHaveText("# new");
  await other.keyboard.type("y");
  await other.locator("#code-examples").focus();
  await expect(other.locator("#code-examples [label='Your drafts'] option")).toHaveText([/^# newy · /, /^# new · /]);
  await expect(other.locator("#code-examples")).toContainText("Safari deletes");
});

test("the exercise's last link opens the command's day, and what a method says in it reaches Output", async ({ page, open }) => {
  const links = [...readFileSync(`${root}/docs/teach.md`, "utf8").matchAll(/localhost:8080\/#([^)]*warm_start[^)]*)\)/g)];
  await open(`${links[0][1]}&autoplay=0`);
  await page.evaluate((source) => window.cellwake.run(source), readFileSync(`${root}/docs/answers/third.py`, "utf8"));
  await tab(page, "day");
  await page.locator("#day-scrub").fill("24");
  const { methods } = JSON.parse(command("", "day", "--warm-start", "--json", "--python", `${root}/docs/answers/third.py`));
  await expect(page.locator("#bill-total")).toHaveText(`${methods.third.kwh.toPrecision(4)} kWh`);

  await set(page, { users: 2, aps: 3 });
  const noisy =
    "def decide(net):\n  if net.decision == 9: print('nine')\n  return range(3) if net.decision != 360 else {}['noon']";
  await page.evaluate((source) => window.cellwake.run(source), noisy);
  await tab(page, "day");
  await expect(page.locator("#day-caveats")).toContainText("Yours fails at 1 moment");
  await tab(page, "code");
  await expect(page.locator("#code-tab-output")).toContainText(/nine\s+At 12:00, mine.py, line 3: KeyError: 'noon'/);
});

test("the saved command repeats a class with twins, a random.py and Windows' encodings", async ({ page, open }) => {
  await open("view=code&autoplay=0&users=2&aps=5&target_se=0.5");
  const first = (n, letter) =>
    `import random\r\ndef decide(net):\r\n  assert ord("${letter}") == 0xe9\r\n  return range(${n})\r\n`;
  const originals = [
    file("wide.py", `\ufeff${first(3, "é")}`, "utf16le"),
    file("windows.py", first(4, "é"), "latin1"),
    file("random.py", "import random\ndef decide(net): return random.sample(range(5), random.randint(2, 5))"),
  ];
  await page.locator("#code-file").setInputFiles(originals);
  await expect(page.locator("#code-files")).toContainText("Safari deletes");
  await expectItsCommandRepeats(page, await score(page), Object.fromEntries(originals.map(({ name, buffer }) => [name, buffer])));
  await expect(page.locator("#code-ranking")).toContainText("This command repeats it: ");
  await expect(page.locator("#code-ranking .mistake")).toHaveCount(0);

  await page.getByRole("button", { name: "Put these files away" }).click();
  await page
    .locator("#code-file")
    .setInputFiles([file("mine.py", first(2, "é")), file("mine.py", central), file("张.py", "import absent")]);
  const csv = await score(page);
  await expect(page.locator("#code-ranking")).toContainText(/unpack it.*except that 张.py may do better/);
  const { path } = await saved(page, page.getByRole("button", { name: "Save cellwake-class.zip" }));
  execFileSync("python3", ["-m", "zipfile", "-e", path, dirname(path)]);
  await expectItsCommandRepeats(page, csv, {});
});

test("a method that draws at random scores the same, whatever the map and the day ask of it", async ({ page, open }) => {
  await open("view=code&autoplay=0&users=2&aps=6&target_se=1");
  const draws = `import random, time
def decide(net):
  end = time.time() + (0.5 if net.decision else 0.02)
  while time.time() < end: pass
  return random.sample(range(6), random.randint(2, 6))`;
  await page.evaluate((source) => window.cellwake.run(source), draws);
  const alone = await score(page);

  await tab(page, "day");
  await expect(page.locator("#day-own-text")).toHaveText(/^Yours has made [1-9]\d* of 720 decisions/);
  await tab(page, "code");
  await page.locator("#code-score").click();
  while (!/^Yours is number/.test(await status(page).textContent())) {
    await page.locator("#new-layout").click();
    await current(page);
  }
  const { text } = await saved(page, page.getByRole("button", { name: "Save the ranking as CSV" }));
  expect(text).toBe(alone);

  await tab(page, "day");
  await expect(page.locator("#day-own")).toBeVisible();
  await expectNoViolations(page);
  await page.locator("#day-own-stop").click();
  await expect(page.locator("#day-own")).toBeHidden();
  await expect(page.locator("#notice-text")).toContainText("Yours was stopped");
  await expect(page.locator("#day-sentence")).toContainText("with waking");
  await expect(page.locator("iframe[title=Python]")).toHaveCount(0);
});

test("a score's interpreter knows nothing of the map's, and lasts though it is large", async ({ page, open }) => {
  await open("view=code&autoplay=0&users=2&aps=4&target_se=0.5");
  await page.evaluate((source) => window.cellwake.run(source), `import sys\nsys.learnt = True\n${allOn}`);
  await type(page, `import sys\nassert not hasattr(sys, "learnt")\nweights = bytes(300 << 20)\n${allOn}`);
  await score(page);
  await expect(page.locator("#code-ranking tr.chosen td").last()).toHaveText("0", { timeout: 5000 });
});
