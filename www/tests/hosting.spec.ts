import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../tools/paths";
import { linkPreview, previewImage } from "../tools/link-preview";
import { brightness, centreOf, current, expect, expectSameResult, mapIsReady, native, node, saved, set, test } from "./support";

const singleFile = join(dist, "cellwake.html");

test("numbers come within 1.9 MB and before the canvas; every view within 4.4 MB", { tag: "@quick" }, async ({ page, host }) => {
  const transferred = (counts = () => true) => host.log.reduce((total, { path, bytes }) => total + (counts(path) ? bytes : 0), 0);
  const held = new Promise((resolve) => page.route("**/canvas.*", resolve));
  await page.goto(host.url);
  await expect(page.locator("#figure-total")).toHaveText(/\d W/);
  await expect(page.locator("#map-progress")).toBeVisible();
  expect(transferred()).toBeGreaterThan(1e6);
  expect(transferred()).toBeLessThan(1.9e6);
  await (await held).continue();
  await mapIsReady(page);
  await page.getByRole("button", { name: "Figures" }).click();
  await expect(page.locator(".chart svg")).toHaveCount(3);
  expect(transferred((path) => !path.includes("tables"))).toBeLessThan(4.4e6);
  for (const { path } of host.log.slice(1)) expect(path).toMatch(/\.[0-9a-f]{12}\./);
});

test("the single file runs from disk and in a sandbox", async ({ page, elsewhere }) => {
  await page.goto(`file://${singleFile}#seed=3&autoplay=0`);
  await mapIsReady(page);
  expectSameResult(await set(page, { users: 5 }), native({ seed: 3, users: 5 }));

  elsewhere.pages.set("one.html", readFileSync(singleFile, "utf8"));
  elsewhere.pages.set(
    "host.html",
    '<link rel="icon" href="data:,"><iframe sandbox="allow-scripts" src="one.html#embed=1&seed=3" width="900" height="500"></iframe>',
  );
  await page.goto(`${elsewhere.url}host.html`);
  await mapIsReady(page.frameLocator("iframe"));
  await page.frameLocator("iframe").locator("#users").fill("5");
  expectSameResult((await current(page.frames()[1])).result, native({ seed: 3, users: 5 }));
});

test("the offline file has the scene inside, and can save itself again", async ({ page, open }) => {
  await open();
  for (const name of ["</script><!--", '"&amp;']) {
    await set(page, { users: [{ x: 10, y: 20, name }], method: "optimal" });
    const { scenario } = await current(page);
    await page.locator("#open-export").click();
    const file = await saved(page, page.locator("#save-offline"));
    await page.goto("about:blank");
    await page.goto(`file://${file.path}`);
    await mapIsReady(page);
    expect(await current(page)).toMatchObject({ scenario, result: { method: "optimal" } });
  }
});

test("without WebGL2 the numbers still work", async ({ page, host }) => {
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(host.url);
  await expect(page.locator("#map-message")).toContainText("no WebGL2");
  await page.locator("#aps").fill("20");
  await expect(page.locator("#figure-serving")).toHaveText(/of 20/);
  expect(host.log.filter(({ path }) => path.includes("canvas"))).toEqual([]);
});

test("a context that is lost during loading is tried again", async ({ page, host }) => {
  const held = new Promise((resolve) => page.route("**/canvas.*", resolve));
  await page.goto(`${host.url}#autoplay=0`);
  const route = await held;
  await page
    .locator("#map canvas")
    .evaluate((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await route.continue();
  await mapIsReady(page);
  const serving = await centreOf(node(page, "aps", (await current(page)).result.serving[0]));
  await expect.poll(async () => (await brightness(page, await page.screenshot(), [serving]))[0]).toBeGreaterThan(200);
});

test("Export claims nothing that a sandbox may have forbidden", async ({ page, host }) => {
  host.pages.set("one.html", readFileSync(singleFile, "utf8"));
  for (const [sandbox, said] of [
    ["allow-scripts", /^Handed to the browser\. If no file/],
    ["allow-scripts allow-same-origin", /^Not saved: .* forbids/],
  ]) {
    host.pages.set(
      "host.html",
      `<link rel="icon" href="data:,"><iframe sandbox="${sandbox}" src="one.html#autoplay=0" width="1200" height="650"></iframe>`,
    );
    await page.goto(`${host.url}host.html`);
    const app = page.frameLocator("iframe");
    await app.locator("#open-export").click();
    await app.locator("#save-scenario").click();
    await expect(app.locator("#export-status")).toHaveText(said);
  }
});

test("a shared link has a preview, with a picture where the site's address is known", () => {
  expect(readFileSync(join(dist, "site/index.html"), "utf8")).toMatch(/og:title.*og:description/);
  expect(
    readFileSync(join(dist, "site", previewImage))
      .subarray(1, 4)
      .toString(),
  ).toBe("PNG");
  expect(linkPreview("https://example.org/talk")).toContain('property="og:image" content="https://example.org/talk/preview.png"');
  expect(linkPreview(undefined)).not.toContain("og:image");
});

test("a solver that cannot load says so", async ({ page, host }) => {
  await page.route("**/solver.*", (route) => route.fulfill({ body: "not wasm" }));
  await page.goto(host.url);
  await expect(page.locator("#loading-text")).toContainText("cellwake could not start");
});

for (const [death, kill] of Object.entries({
  throws: () =>
    void setTimeout(() => {
      throw new RangeError("out of memory");
    }),
  vanishes: () => void setTimeout(() => self.close()),
})) {
  test(`a worker that ${death} is restarted, and the scene kept`, async ({ page, open, errors }) => {
    await open("seed=8&users=5&autoplay=0");
    await page.workers()[0].evaluate(kill);
    await page.waitForTimeout(200);
    expectSameResult(await set(page, { aps: 9 }), native({ seed: 8, users: 5, aps: 9 }));
    await expect(page.getByRole("alert")).toContainText("was restarted");
    errors.splice(0, Infinity, ...errors.filter((error) => !error.includes("out of memory")));
  });
}
