import {
  brightness,
  centreOf,
  current,
  drag,
  dropFiles,
  expect,
  expectSameResult,
  mapIsReady,
  native,
  node,
  saved,
  set,
  test,
} from "./support";

// Two rooms, with a wall at x = 20 that takes 25 dB.
const aps = [
  [4, 4],
  [16, 12],
  [24, 4],
  [36, 12],
];
const places = Array.from({ length: 50 }, (_, i) => [2 + 4 * (i % 10), 4 * Math.floor(i / 10)]);
const level = ([x, y], [apX, apY]) =>
  Math.round(-35 - 20 * Math.log10(2 + Math.hypot(x - apX, y - apY)) - (x < 20 === apX < 20 ? 0 : 25));
const files = {
  "aps.csv": `id,x,y\n${aps.map((ap, l) => `ap${l},${ap}`).join("\n")}`,
  "walk.csv": `x,y,ap0,ap1,ap2,ap3,other\n${places.map((place) => `${place},${aps.map((ap) => (level(place, ap) < -88 ? "" : level(place, ap)))},-70`).join("\n")}`,
};

test("a dropped survey is solved, shown, linked and saved, and refuses what it cannot do", async ({ page, context, open }) => {
  await open("users=3&target_se=1&method=predictive&autoplay=0");
  await dropFiles(page, files);
  await page.locator("#import-tx").fill("20");
  await page.locator("#import-tx").blur();
  await expect(page.locator("#import-notes")).toContainText(/no AP is named for: "other".*transmit power of 20 dBm/);
  await page.locator("#import-accept").click();
  expect((await current(page)).scenario.survey.gain_db[0][0]).toBe(level(places[0], aps[0]) - 20);

  await page.locator("#users").fill("5");
  await page.locator("#new-layout").click();
  await current(page);
  await drag(page, node(page, "users", 0), 25, 10);
  const { scenario, result } = await current(page);
  expect([scenario.users.length, scenario.aps.length, scenario.survey.places.length]).toEqual([5, 4, 50]);
  expectSameResult(result, native(scenario, "predictive"));
  await page.evaluate(() => window.cellwake.step(99).then(() => window.cellwake.step(-1)));
  await expect(page.locator("#sentence")).toHaveText(/^Signals fade .* It stops: /);

  for (const refused of [() => drag(page, node(page, "aps", 1), 30, 0), () => page.locator("#add-aps").click()]) {
    await refused();
    await expect(page.getByRole("alert")).toContainText("cannot be moved or added");
  }
  await expect(set(page, { shadowing_db: aps.map(() => [0, 0, 0, 0, 0]) })).rejects.toThrow("cannot stand beside a survey");
  expect((await current(page)).scenario).toEqual(scenario);

  // The place at 2,8 is beside AP 0, at 4,4; AP 2 is at 24,4.
  const [[x, y], [farX]] = [await centreOf(node(page, "aps", 0)), await centreOf(node(page, "aps", 2))];
  const beside = [x - (farX - x) / 10 + 4, y - (farX - x) / 5 + 4];
  const shine = async () => (await brightness(page, await page.screenshot(), [beside]))[0];
  const plain = await shine();
  await node(page, "aps", 0).hover();
  await expect(page.locator("#legend")).toContainText("Not heard");
  await expect.poll(shine).toBeGreaterThan(Math.max(200, plain));

  await page.locator("#open-export").click();
  expect(JSON.parse((await saved(page, page.locator("#save-scenario"))).text)).toEqual(scenario);
  const offline = await saved(page, page.locator("#save-offline"));
  for (const url of [`${page.url()}&view=figures`, `file://${offline.path}`]) {
    const other = await context.newPage();
    await other.goto(url);
    expect((await current(other)).scenario).toEqual(scenario);
    if (url.includes("figures")) await expect(other.locator("#sweep-status")).toHaveText(/^[1-9]\d* of 200/);
    else await mapIsReady(other);
    await other.close();
  }
});

test("waking has its row and its figure, and a location error its marks", async ({ page, open }) => {
  await open();
  await expect(page.locator("#compare-body tr").last()).toContainText(/With waking29.14 W27.51 W32.51 W/);
  await set(page, { wake_s: 0, location_error_m: 30 });
  const { result } = await current(page);
  await expect(page.locator("#compare-body tr").last()).toContainText(
    `With waking${Number(result.total_power_w.toPrecision(4))} W`,
  );
  await expect(page.locator("#legend")).toContainText("Thought to be");
  await page.getByRole("button", { name: "Table" }).click();
  await expect(page.locator("#solve-times")).toContainText(/Paper’s method .*ms, Predictive .*ms, Optimum .*ms/);
  await page.getByRole("button", { name: "Figures" }).click();
  await page.locator("#sweep-waking").check();
  await expect(page.locator("#chart-power")).toContainText("with waking");
});
