import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dist, root } from "../tools/paths";
import { command, current, expect, expectNoViolations, phone, test } from "./support";

const folder = join(dist, "site/manual");
const pages = () => readdirSync(folder).filter((name) => name.endsWith(".html"));

test("a teacher goes from the front door to the exercise, and on to its scene", { tag: "@quick" }, async ({ page, host }) => {
  await page.goto(host.url);
  await page.getByRole("link", { name: "For teachers" }).click();
  await expect(page.locator("h1")).toHaveText("For teachers");
  await expect(page.locator("main")).not.toContainText(/make run|example\.org/);
  await expect(page.locator("pre").first()).toContainText(host.url);
  await page.getByRole("link", { name: "the city", exact: true }).click();
  await page.waitForFunction(() => window.cellwake?.ready);
  const { scenario, result } = await current(page);
  expect([scenario.seed, result.method, result.serving.length]).toEqual([44, "optimal", 4]);
});

test("every link and picture of the manual leads somewhere on any host", async ({ page, host, request }) => {
  expect(pages()).toHaveLength(readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md")).length + 1);
  const addresses = new Set<string>();
  for (const name of pages()) {
    await page.goto(`${host.url}manual/${name}`);
    const found = await page.$$eval("a, img", (all) => all.map((one) => one.getAttribute("href") ?? one.getAttribute("src")));
    expect(found.filter((address) => /localhost|^\//.test(address))).toEqual([]);
    for (const address of found) if (!address.startsWith("https:")) addresses.add(new URL(address, page.url()).href);
  }
  expect(addresses.size).toBeGreaterThan(80);
  for (const address of addresses) {
    const [response, { pathname, hash }] = [await request.get(address), new URL(address)];
    expect(response.status(), address).toBe(200);
    if (!hash) continue;
    if (pathname.includes("/manual/")) expect((await response.text()).includes(` id="${hash.slice(1)}"`), address).toBe(true);
    else {
      await page.goto("about:blank");
      await page.goto(address);
      await page.evaluate(() => window.cellwake.ready);
      expect(await page.locator("#notice-text").textContent(), address).toBe("");
    }
  }
});

test("the manual's links work where a host strips the slash, and from a disk", async ({ page, host }) => {
  await page.route(`${host.url}manual`, (route) => route.fulfill({ path: join(folder, "index.html") }));
  await page.goto(`${host.url}manual`);
  await expect(page.locator("main img")).not.toHaveJSProperty("naturalWidth", 0);
  await page.locator("nav").getByRole("link", { name: "For teachers" }).click();
  await expect(page).toHaveURL(`${host.url}manual/teach.html`);

  await page.goto(`file://${folder}/teach.html`);
  await page.getByRole("link", { name: "the scene", exact: true }).first().click();
  await page.waitForFunction(() => window.cellwake?.ready);
  expect((await current(page)).result.serving).toHaveLength(5);
});

test.describe("on a phone", () => {
  test.use(phone);

  test("the manual fits, can be read in both themes, and keeps the one chosen", async ({ page, host }) => {
    for (const theme of ["dark", "light"]) {
      for (const name of pages()) {
        await page.goto(`${host.url}manual/${name}`);
        await expect(page.locator("html")).toHaveAttribute("data-theme", theme);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(phone.viewport.width);
        await expectNoViolations(page);
      }
      await page.locator("#theme").click();
    }
  });
});

test("the story and the lab give the command's version, and the BibTeX of CITATION.cff", async ({ page, host }) => {
  const [version] = /\d+\.\d+\.\d+/.exec(command("", "--version"));
  const cff = readFileSync(join(root, "CITATION.cff"), "utf8");
  const authors = [...cff.matchAll(/family-names: (.*)\n +given-names: (.*)/g)].map(([, family, given]) => `${given} ${family}`);
  for (const [link, place] of Object.entries({ "story=recap": "#story footer", "view=how": "#how" })) {
    await page.goto(`${host.url}#${link}`);
    await expect(page.locator(place)).toContainText(`This is cellwake ${version}.`);
    const bibtex = page.locator(place).locator(".cite pre");
    await expect(bibtex).toBeHidden();
    await page.locator(place).getByText("Cite the paper and cellwake").click();
    await expect(bibtex).toBeVisible();
    await expect(bibtex).toContainText(`author = {${authors.join(" and ")}}`);
    await expect(bibtex).toContainText(`Version ${version}`);
  }
});
