import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../tools/paths";
import {
  brightness,
  centreOf,
  choose,
  command,
  current,
  dropFiles,
  expect,
  expectSameResult,
  file,
  importFile,
  node,
  saved,
  set,
  test,
} from "./support";

const sample = (name) => join(root, "core/sites/testdata", name);
const apsOf = (...args) => JSON.parse(command("", "import", "--aps", ...args)).aps;

test("a preview comes before any change, and its choices overrule the reader", async ({ page, open, host }) => {
  await open();
  const before = await current(page);
  await choose(page, "aps", sample("epsg-titles.csv"));
  await expect(page.locator("#import-rows")).toContainText("Mast 1");
  await expect(page.locator("#import-notes")).toContainText("in degrees, spanning 274.1 m");
  await page.locator("#import-east").selectOption("geo_epgs_4326_y");
  await expect(page.locator("#import-accept")).toBeDisabled();
  await page.locator("#import-north").selectOption("geo_epgs_4326_x");
  await expect(page.locator("#import-notes")).toContainText("spanning 338.6 m");
  expect(await current(page)).toEqual(before);
  await page.locator("#import-accept").click();
  expect((await current(page)).scenario.aps).toEqual(
    apsOf(sample("four-sites.csv")).map((ap, i) => ({ ...ap, name: `Mast ${i + 1}` })),
  );

  await choose(page, "aps", sample("xy-state-plane-feet.csv"));
  await page.locator("#import-unit").selectOption("ft");
  await expect(page.locator("#import-notes")).toContainText("in feet");
  const fetchedReaders = () => host.log.filter(({ path }) => path.includes("readers")).length;
  expect(fetchedReaders()).toBe(0);
  for (const name of ["earth.kmz", "japanese-sjis.csv"]) {
    await importFile(page, "aps", sample(name));
    expect((await current(page)).scenario.aps).toEqual(apsOf(sample(name)));
  }
  expect(fetchedReaders()).toBeGreaterThan(0);
});

test("sites import as the command reads them, and names stay text", { tag: "@quick" }, async ({ page, open }) => {
  await open("target_se=0.5&autoplay=0");
  const aps = "Name;Lat;Long_\r\n<img src=x>;52,2001;0,1201\r\n=1+1;52,2020;0,1230\r\nCafé;52,2010;0,1190\r\nlost;;\r\n";
  await importFile(page, "aps", file("aps.csv", aps, "latin1"));
  await expect(page.getByRole("alert")).toContainText(/Opened 3 APs and 7 users.*Windows-1252.*aps.csv: skipped 1 row/);
  expect((await current(page)).scenario.aps).toEqual(JSON.parse(command(aps, "import", "--aps", "-")).aps);
  await expect(page.locator("#labels")).toContainText("<img src=x>");
  await expect(page.locator("img")).toHaveCount(0);

  await importFile(page, "users", file("people.csv", "\ufefflat,lon,target\n52.2020,0.1230,2", "utf16le"));
  await expect(page.getByRole("alert")).toContainText("Opened 3 APs and 1 user");
  const { scenario, result } = await current(page);
  expect(scenario.users).toEqual([{ x: scenario.aps[1].x, y: scenario.aps[1].y, target_se: 2 }]);

  await page.locator("#open-export").click();
  expect((await saved(page, page.locator("#save-aps"))).text).toContain("\n1,'=1+1,");
  expect((await saved(page, page.locator("#save-users"))).text).toMatch(/^user,name,x_m/);
  expect(JSON.parse((await saved(page, page.locator("#save-result"))).text)).toEqual(result);
  const { path } = await saved(page, page.locator("#save-scenario"));
  await page.locator("#export .close").click();
  await page.locator("#preset").selectOption("city");
  await importFile(page, "aps", path);
  await expect(page.locator("#aps")).toHaveValue("3");
  expectSameResult((await current(page)).result, result);
});

test("a dropped city-wide file offers a circle", async ({ page, open }) => {
  await open();
  const points = Array.from({ length: 1600 }, (_, i) => [10 + (i % 40) * 0.001, 60 + Math.floor(i / 40) * 0.0005]);
  const city = JSON.stringify({ type: "MultiPoint", coordinates: points });
  await dropFiles(page, { "city.geojson": city });
  await expect(page.locator("#import-status")).toContainText("1600 sites, over the limit of 1024");
  await page.locator("#crop-sketch").click({ position: { x: 400, y: 100 } });
  const [lat, lon] = [await page.locator("#crop-lat").inputValue(), await page.locator("#crop-lon").inputValue()];
  expect([Number(lat) > 60.011, Number(lon) > 10.021]).toEqual([true, true]);
  await page.locator("#crop-radius").fill("150");
  await page.locator("#crop-import").click();
  await expect(page.getByRole("alert")).toContainText("within 150 m");
  expect((await current(page)).scenario.aps).toEqual(
    JSON.parse(command(city, "import", "--aps", "-", "--around", `${lat},${lon}`, "--radius", "150")).aps,
  );
});

test("dropped files are traffic by what they hold, not by their names", async ({ page, open }) => {
  await open();
  const lights = "lat,lon\n50,4\n50.001,4\n50,4.001";
  const log = `time,clients\n${Array.from({ length: 24 }, (_, hour) => `${hour}:00,${hour + 1}`).join("\n")}`;
  await dropFiles(page, { "a.csv": log, "b.csv": log });
  await expect(page.locator("#import-status")).toContainText("None of these files was taken");
  await expect(page.locator("#import-accept")).toBeDisabled();

  await dropFiles(page, { "traffic-lights.csv": lights, "users-online.csv": log });
  await expect(page.locator("#import-aps-name")).toHaveText("traffic-lights.csv");
  await expect(page.locator("#import-traffic-name")).toHaveText("users-online.csv");
  await expect(page.locator("#import-status")).toContainText("Ready");
  await expect(page.locator("#import-accept")).toBeInViewport({ ratio: 0.99 });
  await page.locator("#import-accept").click();
  await expect(page.getByRole("alert")).toContainText("Opened 3 APs and 7 users, with their traffic");
});

test("the map fits sites that are far from the origin", async ({ page, open }) => {
  await open();
  await importFile(page, "aps", file("utm.csv", "easting,northing\n327000,4692000\n327900,4692300"));
  await expect(page.locator("#aps")).toHaveValue("2");
  const [west, east] = [await centreOf(node(page, "aps", 0)), await centreOf(node(page, "aps", 1))];
  expect(east[0] - west[0]).toBeGreaterThan(500);
  expect((west[1] - east[1]) / (east[0] - west[0])).toBeCloseTo(1 / 3, 2);
  await expect(node(page, "users", 6)).toBeInViewport();
});

test("a bad file leaves the scene as it was", async ({ page, open }) => {
  await open();
  const before = await current(page);
  for (const [text, message] of [
    ["lat,lon\n1,2\n95,2", "bad.csv: line 3: the latitude 95 is beyond ±90"],
    ['{"users": 900}', "users must be a whole number from 1 to 128"],
    ["", "the file is empty"],
    [" ".repeat(34 << 20), "over the limit of 32 MB"],
  ]) {
    const path = test.info().outputPath("bad.csv");
    writeFileSync(path, text);
    await choose(page, "aps", path);
    await expect(page.locator("#import-status")).toContainText(message);
  }
  expect(await current(page)).toEqual(before);
});

test("the picture shows the map, and the video plays the steps", async ({ page, open }) => {
  await open();
  await set(page, { aps: [{ x: 250, y: 250 }], users: 2, target_se: 0.5, method: "optimal" });
  await page.locator("#open-export").click();
  const picture = await saved(page, page.locator("#save-picture"));
  const [ap, ground] = await brightness(page, picture.data, [
    [860, 640],
    [30, 30],
  ]);
  expect([ap > 200, ground < 50]).toEqual([true, true]);

  const video = await saved(page, page.locator("#save-video"));
  const reds = await page.evaluate(async (base64) => {
    const player = document.createElement("video");
    player.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
    await new Promise((resolve) => player.addEventListener("loadeddata", resolve));
    const pen = new OffscreenCanvas(1280, 720).getContext("2d", { willReadFrequently: true });
    const found = [];
    for (const second of [1.8, player.duration - 0.2]) {
      player.currentTime = second;
      await new Promise((resolve) => player.addEventListener("seeked", resolve));
      pen.drawImage(player, 0, 0);
      found.push(pen.getImageData(430, 320, 1, 1).data[0]);
    }
    return found;
  }, video.data.toString("base64"));
  expect([reds[0] < 150, reds[1] > 200]).toEqual([true, true]); // measuring, then serving

  await page.locator("#export .close").click();
  expect((await brightness(page, await page.screenshot(), [await centreOf(node(page, "aps", 0))]))[0]).toBeGreaterThan(200);
});

test("traffic and workbooks are previewed with the command's choices", async ({ page, open }) => {
  const exported = (name) => `../core/cmd/cellwake/testdata/exports/${name}`;
  const imported = (...flags) => JSON.parse(command("", "import", ...flags));
  await open();
  await choose(page, "traffic", exported("bands.csv"));
  await expect(page.locator("#import-hours rect")).toHaveCount(24);
  await expect(page.locator("#import-counts")).toHaveValue("Total");
  await page.locator("#import-counts").selectOption("5 GHz");
  await expect(page.locator("#import-notes")).toContainText('from "5 GHz"');
  await choose(page, "aps", exported("site-book.xlsx"));
  await expect(page.locator("#import-aps-sheet")).toHaveValue("APs");
  await choose(page, "survey", exported("levels-floors.csv"));
  await expect(page.locator("#import-status")).toContainText("several floors");
  for (const [id, text] of Object.entries({ where: "floor=2", "not-heard": "-105" })) {
    await page.locator(`#import-${id}`).fill(text);
    await page.locator(`#import-${id}`).blur();
  }
  await expect(page.locator("#import-notes")).toContainText("the mark given");
  await page.locator("#import-accept").click();
  await expect(page.getByRole("alert")).toContainText("with their traffic");
  const { survey, traffic } = imported(
    "--aps",
    exported("site-book.xlsx#APs"),
    "--survey",
    exported("levels-floors.csv"),
    "--where",
    "floor=2",
    "--not-heard=-105",
    "--traffic",
    exported("bands.csv"),
    "--traffic-columns",
    "1,3",
  );
  await expect.poll(async () => (await current(page)).scenario).toMatchObject({ survey, traffic });
});
