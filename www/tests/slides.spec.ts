import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { PNG } from "pngjs";
import { scan } from "./codes";
import { exhibitIsDone } from "./decks";
import { expect, native, saved, test, withoutWebGL } from "./support";

test.beforeEach(({ page }) => withoutWebGL(page));

async function save(page, what) {
  if (!(await page.locator("#export").isVisible())) await page.locator("#open-export").click();
  return saved(page, page.locator(`#save-${what}`));
}

const run = (program, ...args) => execFileSync(program, args, { maxBuffer: 1e8, stdio: "pipe" });
const tidy = (text) => text.replaceAll(/\s+/g, " ").trim();

/** Saves the slides, and reads them as LibreOffice shows them. */
async function slidesOf(page) {
  const { path } = await save(page, "slides");
  const [folder, pdf] = [dirname(path), path.replace(/pptx$/, "pdf")];
  run(
    "soffice",
    `-env:UserInstallation=file://${join(folder, "profile")}`,
    "--headless",
    "--convert-to",
    "pdf",
    "--outdir",
    folder,
    path,
  );
  const links = [...String(run("pdfinfo", "-url", pdf)).matchAll(/http\S+/g)].map(([link]) => link);
  const texts = String(run("pdftotext", pdf, "-"))
    .split("\f")
    .slice(0, -1)
    .map(tidy);
  const codeOn = (i) =>
    scan(run("pdftoppm", "-png", "-r", "200", "-x", "2150", "-y", "700", "-f", `${i + 1}`, "-l", `${i + 1}`, pdf));
  return { texts, links, codeOn };
}

async function openExhibit(page, host, link) {
  await page.goto(`${host.url}#${link}`);
  await exhibitIsDone(page);
}

test("the lab saves a slide for each step, whose link and code open that step", async ({ page, open }) => {
  await open("users=4&seed=2&autoplay=0");
  const { length } = native({ users: 4, seed: 2 }).steps;
  const { texts, links, codeOn } = await slidesOf(page);
  expect([texts.length, links.length]).toEqual([length, length]);
  expect(codeOn(1)).toBe(links[1]);
  await page.keyboard.press("Escape");
  for (const [i, link] of links.entries()) {
    await page.goto(link);
    await expect(page.locator("#step-count")).toHaveText(`Step ${i + 1} of ${length}`);
    expect(texts[i]).toContain(tidy(await page.locator("#sentence").textContent()));
  }
});

for (const [link, count] of Object.entries({
  "show=map": 5,
  "show=louder": 4,
  "show=pair&controls=precoder": 3,
  "show=puzzle": 2,
  "show=steps": 7,
  "show=curve": 5,
  "show=rivals&networks=3": 3,
  "show=day&users=2&aps=3&interval_s=300&controls=warm_start": 2,
})) {
  test(`each slide of ${link} says what its live scene says`, async ({ page, host }) => {
    await openExhibit(page, host, link);
    const before = page.url();
    const { texts, links, codeOn } = await slidesOf(page);
    expect([texts.length, new Set(links).size, page.url()]).toEqual([count, count, before]);
    expect(codeOn(0)).toBe(links[0]);
    expect(links.join()).not.toMatch(/\bstart=/);
    for (const [i, live] of links.entries()) {
      await page.goto("about:blank");
      await page.goto(live);
      await exhibitIsDone(page);
      const isOnSlide = async (part) => texts[i].includes(tidy(await page.locator(`#exhibit ${part}`).textContent()));
      await expect
        .poll(async () => [await isOnSlide("h1"), await isOnSlide(".sentence")], { message: texts[i] })
        .toEqual([true, true]);
    }
  });
}

test("the lecturer gives the values, and bad ones are refused by name", async ({ page, host }) => {
  await openExhibit(page, host, "show=map&controls=users");
  await page.locator("#open-export").click();
  for (const [values, refusal] of [
    ["", "from 1 to 12 values"],
    ["2, 2.5", "whole number"],
  ]) {
    await page.locator("#slides-values").fill(values);
    await page.locator("#save-slides").click();
    await expect(page.locator("#export-status")).toContainText(refusal);
  }
  await page.locator("#slides-values").fill("9, 2");
  expect((await slidesOf(page)).links.map((link) => /users=(\d+)/.exec(link)[1])).toEqual(["9", "2"]);
});

test("an exhibit fetches the library only for slides, and closing Export ends them", async ({ page, host }) => {
  await openExhibit(page, host, "show=rivals&networks=1");
  const fetched = (name) => host.log.some(({ path }) => path.includes(`/${name}.`));
  await page.goto(`${host.url}#show=rivals&networks=10000`);
  await save(page, "scenario");
  expect(fetched("slides")).toBe(false);
  await page.locator("#save-slides").click();
  await expect(page.locator(".offstage")).toHaveCount(1);
  await expect.poll(() => fetched("slides")).toBe(true);
  await page.keyboard.press("Escape");
  await expect(page.locator(".offstage")).toHaveCount(0);
  await expect(page.locator("#export-status")).toHaveText("Not saved: the dialog was closed.");
});

/** The pairs of a drawing's texts that lie over each other, and the texts that leave it. */
const clashes = (page) =>
  page.evaluate(() => {
    const texts = [...document.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
    const whole = document.documentElement.getBoundingClientRect();
    const shared = (a, b) =>
      Math.min(
        Math.min(a.right, b.right) - Math.max(a.left, b.left),
        Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) - 0.2 * a.height,
      );
    return texts.flatMap(([words, box], i) => [
      ...(box.left < -1 || box.right > whole.right + 1 || box.bottom > whole.bottom + 1 ? [words] : []),
      ...texts.slice(0, i).flatMap(([others, other]) => (shared(box, other) > 2 ? [`${words} / ${others}`] : [])),
    ]);
  });

for (const [i, link] of [
  "map",
  "louder",
  "pair",
  "puzzle",
  "steps",
  "curve",
  "rivals&networks=3",
  "day&users=2&aps=3&interval_s=300",
].entries()) {
  const theme = i % 2 ? "light" : "dark";
  test(`show=${link} saves as PNG and SVG, with its words and its link`, async ({ page, host }) => {
    await openExhibit(page, host, `show=${link}&theme=${theme}`);
    const words = await page.locator("#exhibit :is(h1, .sentence)").allTextContents();
    const { width, data } = PNG.sync.read((await save(page, "picture")).data);
    expect([width, data[0] > 200]).toEqual([2560, theme === "light"]);
    await page.goto(`file://${(await save(page, "svg")).path}`);
    const drawn = (await page.locator("text").allTextContents()).join("").replaceAll(/\s/g, "");
    for (const text of words) expect(drawn).toContain(text.replaceAll(/\s/g, ""));
    await expect(page.locator("desc")).toHaveText(/^cellwake \S+: http(?!.*\bstart=).*show=/);
    expect(await clashes(page)).toEqual([]);
  });
}

test("saved figures have keys only for their own marks, no text over another, and their link", async ({ page, host }) => {
  await page.goto(`${host.url}#view=figures&users=3&aps=5&values=0.5,1&rivals=drop,random`);
  await expect(page.locator("#sweep-status")).toHaveText(/^200 of 200/);
  const files = {};
  for (const name of ["APs", "Power", "Served"])
    files[name] = await saved(page, page.getByRole("button", { name: `${name} SVG` }));
  files.all = await save(page, "svg");
  expect((await slidesOf(page)).texts).toEqual([expect.stringContaining("Means over up to 200 networks")]);
  const keys = {};
  for (const [name, { path }] of Object.entries(files)) {
    await page.goto(`file://${path}`);
    expect(await clashes(page)).toEqual([]);
    await expect(page.locator("desc")).toHaveText(/^cellwake \S+: http.*view=figures/);
    const text = (await page.locator("text").allTextContents()).join(" ");
    keys[name] = ["Grey band", "Predictive", "Total power", "can be served"].filter((key) => text.includes(key));
  }
  expect(keys).toEqual({
    APs: ["Grey band", "Predictive"],
    Power: ["Predictive", "Total power"],
    Served: ["can be served"],
    all: ["Grey band", "Predictive", "Total power", "can be served"],
  });
});
