import { readFileSync } from "node:fs";
import {
  brightness,
  canvasIsIn,
  centreOf,
  choose,
  current,
  expect,
  file,
  importFile,
  loseContext,
  mapIsLit,
  mapIsReady,
  node,
  saved,
  set,
  test,
} from "./support";

test("after a rest, everything but the workbook reader works with no network", async ({ page, context, host, open, errors }) => {
  await open("users=2&aps=4&autoplay=0");
  await expect.poll(() => host.log.some(({ path }) => path.includes("tables"))).toBe(true);
  await choose(page, "aps", file("aps.csv", "x,y\n1,2\n30,40")); // by its preview, the last download is whole
  await expect(page.locator("#import-status")).toContainText("Ready");
  await page.keyboard.press("Escape");
  await context.setOffline(true);

  await loseContext(page);
  await mapIsLit(page);
  await importFile(page, "aps", file("aps.csv", "x,y\n1,2\n30,40\n90,9"));
  for (const [name, shows] of Object.entries({
    Table: "#table-aps td",
    Figures: ".chart svg",
    Day: "#day-chart path",
    Map: "#sentence",
  })) {
    await page.getByRole("button", { name, exact: true }).click();
    await expect(page.locator(shows).first()).toBeAttached();
  }
  await page.locator("#open-share").click();
  await page.locator("#qr-enlarge").click();
  await expect(page.locator("#qr svg")).toBeInViewport({ ratio: 1 });
  await expect(page.locator("#share-local")).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("Escape");
  await page.locator("#open-export").click();
  expect((await saved(page, page.locator("#save-picture"))).data.length).toBeGreaterThan(10_000);
  const copy = await saved(page, page.locator("#save-offline"));
  await expect(page.locator("#export-status")).toContainText("cannot import workbooks");
  await page.keyboard.press("Escape");

  await choose(page, "aps", {
    name: "sites.kmz",
    mimeType: "application/zip",
    buffer: readFileSync("../core/sites/testdata/earth.kmz"),
  });
  await expect(page.locator("#import-status")).toContainText(/reader of workbooks.* the network cannot be reached/);
  await context.setOffline(false);
  await expect(page.locator("#import-status")).toContainText("Ready: 4 APs");
  errors.splice(0, Infinity, ...errors.filter((error) => !error.includes("ERR_INTERNET_DISCONNECTED")));

  await page.goto(`file://${copy.path}`);
  await mapIsReady(page);
  expect((await current(page)).scenario.aps).toHaveLength(3);
});

test("a context that is lost again and again neither reloads the page nor loses the scene", async ({ page, open }) => {
  await open();
  const result = await set(page, { users: 4 });
  await page.evaluate(() => (window.isSameLoad = true));
  await canvasIsIn(page);
  for (let loss = 0; loss < 4; loss++) {
    await mapIsLit(page);
    await loseContext(page);
  }
  // The canvas gives up, and SVG paints from then on.
  await expect(page.locator("#map > svg.picture")).toBeAttached();
  await expect(page.locator("#map canvas")).toHaveCount(0);
  await page.evaluate(() => window.cellwake.step(99));
  const serving = await Promise.all(result.serving.map((ap) => centreOf(node(page, "aps", ap))));
  await expect.poll(async () => Math.min(...(await brightness(page, await page.screenshot(), serving)))).toBeGreaterThan(200);
  expect([await page.evaluate(() => window.isSameLoad), (await current(page)).result]).toEqual([true, result]);
});
