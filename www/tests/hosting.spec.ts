import { test as plainTest } from "@playwright/test";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { PNG } from "pngjs";
import { dist } from "../tools/paths";
import { linkPreview, previewImage } from "../tools/link-preview";
import {
  brightness,
  centreOf,
  current,
  expect,
  expectSameResult,
  loseContext,
  mapIsReady,
  native,
  node,
  saved,
  set,
  test,
} from "./support";

const singleFile = join(dist, "cellwake.html");

async function expectServingLit(page) {
  await page.evaluate(() => window.cellwake.step(99));
  const serving = await centreOf(node(page, "aps", (await current(page)).result.serving[0]));
  await expect.poll(async () => (await brightness(page, await page.screenshot(), [serving]))[0]).toBeGreaterThan(200);
}

test("numbers come within 1.9 MB and before the canvas; every view within 4.4 MB", { tag: "@quick" }, async ({ page, host }) => {
  const transferred = (counts = () => true) => host.log.reduce((total, { path, bytes }) => total + (counts(path) ? bytes : 0), 0);
  const held = new Promise((resolve) => page.route("**/canvas.*", resolve));
  await page.goto(`${host.url}#lab=1`);
  await expect(page.locator("#figure-total")).toHaveText(/\d W/);
  await expect(page.locator("#map svg.picture")).toBeVisible();
  const canvas = await held;
  expect(transferred()).toBeGreaterThan(1e6);
  expect(transferred()).toBeLessThan(1.9e6);
  await canvas.continue();
  await expect(page.locator("#map canvas")).toBeVisible();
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

test("without WebGL2 the map is SVG, and live", async ({ page, host }) => {
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(`${host.url}#autoplay=0`);
  await mapIsReady(page);
  await page.locator("#aps").fill("20");
  await expect(page.locator("#figure-serving")).toHaveText(/of 20/);
  await expectServingLit(page);
  expect(host.log.filter(({ path }) => path.includes("canvas"))).toEqual([]);
});

test("SVG stands in until the canvas is ready and while it is lost, and the picture does not jump", async ({ page, host }) => {
  const held = new Promise((resolve) => page.route("**/canvas.*", resolve));
  await page.goto(`${host.url}#autoplay=0`);
  const route = await held;
  await expect(page.locator("#field-key")).toHaveAttribute("aria-busy", "false");
  const shot = async () => PNG.sync.read(await page.locator("#map").screenshot()).data;
  const before = await shot();
  await route.continue();
  await expect(page.locator("#map canvas")).toBeVisible();
  await expect(page.locator("#map svg.picture")).toHaveCount(0);
  const after = await shot();
  expect(before.filter((level, i) => Math.abs(level - after[i]) > 40).length / before.length).toBeLessThan(0.002);

  // The canvas is started again three times, and then left.
  for (let loss = 0; loss < 4; loss++) {
    await expect(page.locator("#map canvas")).toBeVisible();
    await loseContext(page);
  }
  await expect(page.locator("#map svg.picture")).toBeVisible();
  await set(page, { users: 4 });
  await expectServingLit(page);
});

/** The site as another kind of host serves it: at a folder's name with no slash, and with some headers. */
async function oddHost(page, headers, path = "/talk/") {
  const server = createServer(({ url }, response) => {
    const name = url.split("?")[0].replace(/^\/talk\/?/, "") || "index.html";
    const exists = url.startsWith("/talk") && existsSync(join(dist, "site", name));
    response.writeHead(exists ? 200 : 404, { ...headers, "content-type": name.endsWith(".html") ? "text/html" : "text/plain" });
    response.end(exists ? readFileSync(join(dist, "site", name)) : "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  page.on("close", () => server.close().closeAllConnections());
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
}

// These have no check of the console, where the browser reports what the host has blocked.
plainTest("a host that drops the trailing slash works", async ({ page }) => {
  await oddHost(page, {}, "/talk#users=5&autoplay=0");
  expect((await current(page)).scenario.users).toBe(5);
  expect(page.url()).toContain("/talk/#users=5");
  await page.getByRole("button", { name: "Table" }).click();
  await expect(page.locator("#table-users tbody tr")).toHaveCount(5);
});

plainTest("a sandbox is named, with the file that works there", async ({ page }) => {
  await oddHost(page, { "content-security-policy": "sandbox allow-scripts" });
  await expect(page.locator("#loading-text")).toHaveText(/sandbox.*cellwake\.html/);
  await oddHost(page, { "content-security-policy": "sandbox allow-scripts" }, "/talk/cellwake.html#users=5");
  expect((await current(page)).scenario.users).toBe(5);
});

const working = "default-src 'self' 'unsafe-inline' 'wasm-unsafe-eval' data: blob:";
for (const policy of [
  "default-src 'self'",
  "default-src 'none'; style-src 'unsafe-inline'",
  working.replace(" 'wasm-unsafe-eval'", ""),
  working.replace(" blob:", ""),
  `${working}; connect-src 'none'`,
]) {
  plainTest(`the policy ${policy} is named as the cause`, async ({ page }) => {
    await oddHost(page, { "content-security-policy": policy }, "/talk/#seed=2");
    await expect(page.getByText(/content security policy blocks/).filter({ visible: true })).toBeInViewport();
  });
}

plainTest("the documented policy lets every kind of screen run", async ({ page }) => {
  await oddHost(page, { "content-security-policy": working }, "/talk/#show=rivals&networks=3");
  await expect(page.locator("#exhibit .sentence")).toContainText("Means of 3 networks.");
  await page.getByRole("link", { name: "Open in the lab" }).click();
  await expect(page.locator("#map canvas")).toBeVisible();
  await expect(page.getByText(/content security policy/).filter({ visible: true })).toHaveCount(0);
});

test("keys after ? are obeyed and moved, and a host's own are left", async ({ page, host }) => {
  await page.goto(`${host.url}?users=5&utm_source=talk&seed=9#seed=4`);
  expect((await current(page)).scenario).toMatchObject({ users: 5, seed: 4 });
  await expect(page.getByRole("alert")).toContainText("belong after #");
  expect(page.url()).toBe(`${host.url}?utm_source=talk#users=5&seed=4`);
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
