import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../tools/paths";
import { current, expect, expectSameResult, mapIsReady, native, saved, set, test } from "./support";

const singleFile = join(dist, "cellwake.html");

test("numbers come within 1.6 MB and before the canvas; everything within 4.2 MB", async ({ page, host }) => {
  const transferred = () => host.log.reduce((total, { bytes }) => total + bytes, 0);
  const held = new Promise((resolve) => page.route("**/canvas.*", resolve));
  await page.goto(host.url);
  await expect(page.locator("#figure-total")).toHaveText(/\d W/);
  await expect(page.locator("#map-progress")).toBeVisible();
  expect(transferred()).toBeGreaterThan(1e6);
  expect(transferred()).toBeLessThan(1.6e6);
  await (await held).continue();
  await mapIsReady(page);
  await page.getByRole("button", { name: "Figures" }).click();
  await expect(page.locator(".chart svg")).toHaveCount(3);
  expect(transferred()).toBeLessThan(4.2e6);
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
