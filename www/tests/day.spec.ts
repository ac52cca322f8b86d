import { PNG } from "pngjs";
import { brightness, centreOf, command, current, expect, node, saved, set, test } from "./support";

const dayIsIn = (page) => expect(page.locator("#bill")).toHaveAttribute("aria-busy", "false");
const cells = (csv) => csv.split(/[,\n]/).map((cell) => (cell && !Number.isNaN(Number(cell)) ? Number(cell) : cell));

test("a link's hour shows the command's day, and that moment opens on the map", { tag: "@quick" }, async ({ page, open }) => {
  await open("seed=2&view=day&hour=18.5&method=optimal");
  await dayIsIn(page);
  await expect(page.locator("#clock")).toHaveText("18:30");
  await expect(page.locator("#day-winner")).toHaveText(
    /^So far, Predictive uses .* less than the paper’s method, with an outage of /,
  );
  await expect(page.locator("#day-caveats")).toContainText("no warm start");
  await expect(page.locator("#field-high")).toContainText("dBm");
  const picture = await page.screenshot();

  await page.locator("#open-export").click();
  const want = cells(command("", "day", "--seed", "2", "--csv"));
  expect(cells((await saved(page, page.locator("#save-day"))).text)).toEqual(
    want.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 5) : cell)),
  );
  expect(PNG.sync.read((await saved(page, page.locator("#save-picture"))).data).width).toBe(2560);
  await page.locator("#export .close").click();

  const { plans } = JSON.parse(command("", "day", "--seed", "2", "--trace").split("\n")[555]);
  const lit = await Promise.all(
    plans.optimal.serving.map((ap) =>
      node(page, "aps", ap).evaluate(({ style }) => [parseFloat(style.left), parseFloat(style.top)]),
    ),
  );
  const { x, y } = await page.locator("#map").boundingBox();
  expect(
    Math.min(
      ...(await brightness(
        page,
        picture,
        lit.map(([left, top]) => [x + left, y + top]),
      )),
    ),
  ).toBeGreaterThan(200);
  await page.locator("#day-open").click();
  await expect(page.getByRole("alert")).toContainText("18:30");
  expect((await current(page)).result).toMatchObject({
    serving: plans.optimal.serving,
    total_power_w: expect.closeTo(plans.optimal.total_power_w, 6),
  });
  await page.getByRole("button", { name: "Day", exact: true }).click();
  await expect(page).toHaveURL(/users=7.*seed=2.*hour=18.5/);

  await page.locator("#day-scrub").fill("24");
  const { kwh, wakes_per_day, short_share } = JSON.parse(command("", "day", "--seed", "2", "--json")).methods.predictive;
  await expect(page.locator("#bill-body [data-method=predictive]")).toContainText([
    kwh.toPrecision(4),
    `${(100 * short_share).toFixed(1)}%`,
    String(wakes_per_day),
  ]);
});

test("the day plays, follows its sliders, shows what is impossible, and is filmed", async ({ page, open }) => {
  await open();
  await page.locator("#preset").selectOption("day");
  await page.locator("#day-play").click();
  await expect(page.locator("#clock")).toHaveText(/^0[0-9]:[1-5]/);
  await page.locator("#interval").fill("13");
  await page.locator("#aps").fill("6");
  await page.locator("#traffic").selectOption("office");
  await expect(page).toHaveURL(/interval_s=180/);
  await expect(page.locator("#day-winner")).toContainText("So far");
  await expect(page.locator("#day-play")).toHaveAccessibleName("Pause");
  await page.mouse.click(...(await centreOf(page.locator("#day-chart"))));
  await expect(page.locator("#clock")).toHaveText("12:00");
  await expect(page).toHaveURL(/traffic=office.*hour=12/);

  await set(page, { target_se: 3 });
  await dayIsIn(page);
  await expect(page.locator("#day-caveats")).toHaveText(/^\d+ of 720 moments are impossible/);
  await expect(page.locator("#day-chart .impossible").first()).toBeVisible();
  await page.evaluate(() => window.cellwake.pause());
  await page.locator("#day-speed").selectOption("4");
  await page.locator("#open-export").click();
  expect((await saved(page, page.locator("#save-video"))).data.length).toBeGreaterThan(100_000);
});

test("a hidden day stops computing, and the clicker steps through one", async ({ page, open }) => {
  await open("view=day&users=20&aps=60&clicker=steps");
  await page.keyboard.press("PageDown");
  await expect(page.locator("#clock")).toHaveText("03:00");
  // By now the workers have started, so no request waits for one.
  await expect(page.locator("#day-sentence")).toContainText("with waking");
  await page.evaluate(() => {
    window.asked = 0;
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      window.asked += Number(message.operation === "day");
      post.call(this, message);
    };
  });
  const setHidden = (value) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
      window.asked = 0;
    }, value);
  await setHidden(true);
  await page.waitForTimeout(2000);
  expect(await page.evaluate(() => window.asked)).toBe(0);
  await setHidden(false);
  await expect.poll(() => page.evaluate(() => window.asked)).toBeGreaterThan(1);
});

test("the Day tab starts warm, marks the outage, and plots the command's trade-off on any number of cores", async ({
  page,
  open,
}) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 }));
  await open("users=3&aps=5&target_se=1.5&seed=4&interval_s=60&autoplay=0");
  await page.getByRole("button", { name: "Day", exact: true }).click();
  await expect(page.locator("#warm-start")).toBeChecked();
  await page.locator("#bill .rivals [value=drop]").check();
  await page.locator("#margins").check();
  await expect(page).toHaveURL(/warm_start=true.*margins=1.*rivals=drop/);
  await dayIsIn(page);
  const flags = "day -K 3 -L 5 --target-se 1.5 --seed 4 --interval-s 60 --warm-start --methods all --json".split(" ");
  for (const [method, { kwh, short_share }] of Object.entries(JSON.parse(command("", ...flags)).methods)) {
    const cellsShown = page.locator(`#bill-body [data-method=${method}]`);
    if (["ranked", "sparse", "random", "all-on"].includes(method)) await expect(cellsShown).toHaveCount(0);
    else await expect(cellsShown).toContainText([kwh.toPrecision(4), `${(100 * short_share).toFixed(1)}%`]);
  }
  await expect(page.locator("#day-chart .outage").first()).toHaveAttribute("d", /M/);
  await expect(page.locator("#trade-off text[data-method]")).toHaveCount(4 * (6 + 1));
  await page.locator("#warm-start").uncheck();
  await expect(page.locator("#day-caveats")).toContainText("no warm start");
});
