import { readFileSync, writeFileSync } from "node:fs";
import { allBlocked, tryToLeave } from "./containment";
import { command, current, dropFiles, expect, expectNoViolations, native, phone, saved, set, test } from "./support";

const examplePath = (name) => new URL(`../../assets/examples/${name}.py`, import.meta.url).pathname;
const example = (name) => readFileSync(examplePath(name), "utf8");
const run = (page, source) => page.evaluate((text) => window.cellwake.run(text), source);
const status = (page) => page.locator("#code-status");
const editor = (page) => page.locator("#code-editor .cm-content");
const allOn = "def decide(net): return range(len(net.aps))";

async function type(page, text) {
  await editor(page).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

test("Run lights each step's line, and Yours follows the sliders into Figures and Day", async ({ page, open }) => {
  await open("view=code&autoplay=0&seed=171568&target_se=1.5");
  await type(page, example("beerten"));
  await page.keyboard.press("Control+Enter");
  await expect(page.locator("#compare td[data-method=yours]").first()).toBeAttached();
  for (const keys of [{}, { users: 4, aps: 8, interval_s: 600 }]) {
    await set(page, keys);
    const { scenario, result } = await current(page);
    const { measured, serving } = native(scenario);
    expect(result).toMatchObject({ method: "yours", measured, serving });
  }
  await page.evaluate(() => window.cellwake.step(-99));
  await expect(page.locator(".cm-lit")).toContainText("now = net.check(on)");
  await expectNoViolations(page);

  await page.getByRole("button", { name: "Figures" }).click();
  await expect(page.locator("#sweep-key [data-method=yours]")).toBeVisible();
  await expect(page.locator("#sweep-status")).toHaveText(/^[1-9]\d* of 200 networks. Left out: \d+ infeasible.$/);
  await page.getByRole("button", { name: "Day", exact: true }).click();
  await page.evaluate(() => window.cellwake.step(9999));
  const { methods } = JSON.parse(
    command(JSON.stringify((await current(page)).scenario), "day", "-", "--json", "--python", examplePath("beerten")),
  );
  await expect(page.locator("#bill-body td[data-method=yours]").first()).toHaveText(methods.beerten.kwh.toPrecision(4));
});

test("a mistake is told and marked on its line, and printed text stays text", async ({ page, open }) => {
  await open("view=code&autoplay=0");
  for (const [source, told, line] of [
    ["def decide(net)\n  return []", /line 1.*SyntaxError/, "def decide(net)"],
    ["def decide(net):\n  return 1 / 0", /line 2.*ZeroDivisionError/, "return 1 / 0"],
    ["def decide(net):\n  return [99]", /99/, "return [99]"],
    ["def choose(net): return []", /no function decide/],
  ]) {
    await type(page, source);
    await page.locator("#code-run").click();
    await expect(status(page)).toHaveText(told);
    if (line) await expect(page.locator(".cm-mistaken")).toContainText(line);
  }
  await run(page, `print("<img src=x onerror=alert(1)>")\n${allOn}`);
  await expect(page.locator("#code-printed")).toHaveText("<img src=x onerror=alert(1)>");
  await type(page, "");
  await page.keyboard.type("net.ch");
  await expect(page.locator(".cm-tooltip-autocomplete")).toContainText("check");
});

test("runaway code ends with its limit, Stop works, and so does the next Run", async ({ page, open }) => {
  await open("view=code&autoplay=0");
  for (const [body, told, isStopped] of [
    ["while True: pass", "Stopped.", true],
    ["while True: pass", "limit of 10 s"],
    ["while True: print('x' * 999)", "100,000 characters"],
    ["held = [bytes(1 << 24) for _ in range(999)]", /memory/i],
  ]) {
    await type(page, `def decide(net):\n  print("began")\n  ${body}`);
    await page.locator("#code-run").click();
    await expect(page.locator("#code-printed")).toContainText("began");
    if (isStopped) await page.locator("#code-stop").click();
    await expect(status(page)).toContainText(told);
    expect((await run(page, allOn)).serving).toHaveLength(15);
  }
});

test("code has no network, no storage and no way to the page", async ({ page, open, host, errors }) => {
  await open("view=code&autoplay=0");
  expect(await page.evaluate(`(async () => { ${tryToLeave(host.url)} })()`)).toEqual(allBlocked);
  expect(host.log.filter(({ path }) => path.includes("escaped"))).toEqual([]);
  errors.length = 0; // the browser reports each refusal
});

test("code that forges its solver's answer gains nothing", async ({ page, open }) => {
  await open("view=code&autoplay=0");
  const forged = { script: [{ decision: 0, requests: [{ verb: "serve", aps: [0], total_power_w: 0.001, feasible: true }] }] };
  await run(
    page,
    `import js\njs.eval(${JSON.stringify(`container.record = () => ({ recording: '${JSON.stringify(forged)}' })`)})\n${allOn}`,
  );
  expect(await run(page, allOn)).toMatchObject({ status: "short" });
});

test("Score has the command's numbers, and a loss opens on the map", async ({ page, open }) => {
  await open("view=code&autoplay=0&users=4&aps=9&target_se=2.25&seed=99&first_seed=7");
  await page.locator("#code-score").click();
  await expect(status(page)).toHaveText(/^Yours is number \d of 9/);
  const flags = `sweep -K 4 -L 9 --se 2.25 --seed 7 --methods all --csv --python yours=${examplePath("central")}`;
  const [titles, ...lines] = command("", ...flags.split(" "))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const withWaking = lines.map(
    (line) => Number(line[titles.indexOf("total_power_w")]) + Number(line[titles.indexOf("waking_power_w")]),
  );
  await expect(page.locator("#code-ranking tbody td:nth-child(2)")).toContainText(
    withWaking.toSorted((a, b) => a - b).map((mean) => `${mean.toFixed(2)} ± `),
  );
  const loss = page.getByRole("button", { name: /^Seed/ }).first();
  const seed = /\d+/.exec(await loss.textContent())[0];
  await loss.click();
  await expect(page).toHaveURL(new RegExp(`seed=${seed}&.*method=yours`));
  await expect(page.locator("#legend")).toContainText("optimum");
});

test("a class's files are ranked together, each in a fresh interpreter", async ({ page, open }) => {
  await open("autoplay=0&users=2&aps=4&target_se=0.5");
  await dropFiles(page, {
    "=first.py": `import builtins\nbuiltins.range = None\ndef decide(net): return [0, 1, 2, 3]`,
    "second.py": allOn,
    "third.py": "def decide(net): raise ValueError('no')",
  });
  await expect(page.locator("#code-files")).toContainText("builtins.range");
  await page.locator("#code-score").click();
  await expect(status(page)).toHaveText("3 files ranked.");
  await expect(page.locator("#code-ranking tr", { hasText: "second.py" }).locator("td").last()).toHaveText("0");
  await expect(page.locator("#code-ranking tr", { hasText: "third.py" }).locator("td").last()).toHaveText(/^(200|19\d)$/);
  expect((await saved(page, page.getByRole("button", { name: "Save the ranking as CSV" }))).text).toContain("'=first.py");
});

test("typed code survives a reload, an example and a new tab, and a link's code waits for Run", async ({
  page,
  open,
  host,
  context,
}) => {
  await open("view=code&autoplay=0");
  await type(page, `print("mine")\n${allOn}`);
  await page.reload();
  await expect(editor(page)).toContainText('print("mine")');
  const link = page.url();
  await page.locator("#code-examples").selectOption({ label: "The paper’s method" });
  await expect(editor(page)).toContainText("Beerten");
  await page.locator("#code-examples").selectOption("4");
  await page.locator("#code-save").click();
  await page.keyboard.type("group 4");
  const file = await saved(page, page.locator("#code-name-save"));
  expect([file.path.split("/").at(-1), file.text]).toEqual(["group 4.py", `print("mine")\n${allOn}`]);

  const other = await context.newPage();
  await other.goto(`${host.url}#view=code`);
  await expect(editor(other)).toContainText('print("mine")');
  await other.goto("about:blank");
  await other.goto(`${link}&method=yours`);
  await expect(status(other)).toContainText("Read it, then press Run");
  expect((await current(other)).result.method).toBe("paper");
  await expect(other.locator("#code-printed")).toBeEmpty();
});

test("Python is fetched only for the Code view, and only its offline file carries it", async ({ page, open, host, context }) => {
  await open();
  await page.locator("#open-export").click();
  const plain = await saved(page, page.locator("#save-offline"));
  expect(host.log.filter(({ path }) => /python|stdlib|container|code/.test(path))).toEqual([]);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Code", exact: true }).click();
  await page.locator("#open-export").click();
  writeFileSync(`${plain.path}.plain.html`, plain.data);
  const whole = await saved(page, page.locator("#save-offline"));

  const other = await context.newPage();
  await other.goto(`file://${plain.path}.plain.html#view=code`);
  await expect(other.locator("body")).toContainText("does not carry Python", { useInnerText: true });
  await other.goto(`file://${whole.path}`);
  expect((await run(other, allOn)).serving).toHaveLength(15);
});

test("a deck's slide runs Python from another site", async ({ page, host, elsewhere }) => {
  elsewhere.pages.set(
    "talk.html",
    `<link rel="icon" href="data:,"><iframe width="960" height="540" src="${host.url}#embed=1&view=code"></iframe>`,
  );
  await page.goto(`${elsewhere.url}talk.html`);
  const slide = page.frameLocator("iframe");
  await slide.locator("#code-run").click();
  await expect(slide.locator(".cm-lit")).toBeAttached();
});

test.describe("on a phone", () => {
  test.use(phone);

  test("a shared method runs", async ({ page, open }) => {
    await open(`view=code&code=${encodeURIComponent(allOn)}`);
    await page.locator("#code-run").tap();
    await expect.poll(async () => (await current(page)).result.method).toBe("yours");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});
