import { command, current, expect, expectNoViolations, mapIsReady, phone, saved, set, tab, test } from "./support";

const bars = (page) => page.locator("#curve g[data-aps]");
const bar = (page, aps) => page.locator(`#curve g[data-aps="${aps}"]`);
const least = (page) => page.locator("#curve .least");
const labelled = (page) => page.locator("#labels").getByText(/^AP \d+$/);
const curveOf = async (page) =>
  JSON.parse(command(JSON.stringify((await current(page)).scenario), "solve", "-", "--curve", "--json")).curve;

async function goToCity(page) {
  await page.locator("#other-setting").click();
  await expect(page.locator("#preset")).toHaveValue("city");
  await expect(least(page)).toHaveText("least: 8.143 W");
}

async function type(page, key, text) {
  await page.locator(`.slider [data-key=${key}]`).fill(text);
  await page.keyboard.press("Enter");
}

test("the chart has the command's numbers, and a price tilts it with no new search @quick", async ({ page, open }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    window.searches = 0;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.operation === "curve") window.searches++;
      return post.call(this, message, ...rest);
    };
  });
  await open();
  await goToCity(page);
  await expect(page.locator("#curve .wall-words")).toHaveText("no plan");
  const searches = await page.evaluate(() => window.searches);
  expect(searches).toBeGreaterThan(0);
  for (const keys of [{ p_bb_w: 20 }, { p_bb_w: 0.01, delta: 10 }]) {
    await set(page, keys);
    const curve = await curveOf(page);
    const best = curve.reduce((a, b) => (b.total_power_w < a.total_power_w ? b : a));
    await expect(least(page)).toHaveText(`least: ${Number(best.total_power_w.toPrecision(4))} W`);
    await expect(page.locator("#curve")).toHaveAttribute("aria-valuenow", String(best.aps));
    await expect(bars(page).first()).toHaveAttribute("data-aps", String(curve[0].aps));
  }
  expect(await page.evaluate(() => window.searches)).toBe(searches);
  await expectNoViolations(page);
});

test("pointing shows a plan and changes nothing; choosing opens it, and Undo leads back", async ({ page, open }) => {
  await open();
  await goToCity(page);
  const [curve, link] = [await curveOf(page), page.url()];
  await bar(page, 3).hover();
  await expect
    .poll(async () => (await labelled(page).allTextContents()).toSorted())
    .toEqual(curve[0].serving.map((ap) => `AP ${ap}`).toSorted());
  await page.locator(".logo").hover();
  await expect(labelled(page)).toHaveCount(6);
  expect(page.url().replace(/&step=\d+/, "")).toBe(link.replace(/&step=\d+/, ""));

  await page.locator("#curve").focus();
  await page.keyboard.press("ArrowRight");
  await expect(page.locator("#curve")).toHaveAttribute("aria-valuetext", /^5 APs: 8.548 W, of which staying awake/);
  await page.keyboard.press("Enter");
  await expect.poll(async () => (await current(page)).result).toMatchObject({ method: "manual", serving: curve[2].serving });
  await page.locator("#reveal").click();
  await expect(bars(page)).toHaveCount(0);
  await expect(page.locator("#curve")).toHaveAttribute("aria-valuetext", "Hidden until you press Reveal.");
  await page.locator("#undo").click();
  await expect.poll(async () => (await current(page)).result.method).toBe("paper");
});

test("a large network's chart is marked as not proven, and is saved as a picture of its own", async ({ page, open }) => {
  await open("users=20&aps=60&autoplay=0");
  await expect(page.locator("#curve-title")).toContainText("not proven");
  await expect(page.locator("#curve .wall-words")).toHaveText("none found");
  await page.locator("#open-export").click();
  const { text } = await saved(page, page.locator("#save-curve"));
  for (const part of ["Pale: the best found, not proven", "Staying awake", "least found", 'fill="rgb(255, 194, 75)"'])
    expect(text).toContain(part);
});

test("a slider that changes nothing says why, and offers the city", async ({ page, open }) => {
  await open();
  await type(page, "p_bb_w", "20");
  await expect(page.locator("#why")).toContainText(
    "The same 5 APs serve: none can sleep at any price, and one more would cost 20 W",
  );
  await type(page, "aps", "14");
  await expect(page.locator("#why")).toContainText("those that went were asleep. Interference calls for about 5,");
  await page.getByRole("button", { name: "Try the city" }).click();
  await expect(page.locator("#preset")).toHaveValue("city");
  await expect(page.locator("#why")).not.toContainText("The same");
  await expect(page.locator("#target-rate")).toHaveText("20 Mbit/s");
  await page.getByRole("button", { name: "Sources" }).click();
  await expect(page.locator("#tip")).toContainText("Ngo et al.");
  await page.locator("#other-setting").click();
  await expect(page.locator("#preset")).toHaveValue("paper");
});

test("a day's savings and wake-ups are the command's", async ({ page, open }) => {
  await open("seed=3&warm_start=true&view=day&hour=24");
  const day = JSON.parse(command("", "day", "--seed", "3", "--warm-start", "--json"));
  const row = (name) => page.locator("#bill-body tr", { hasText: name }).locator("td").first();
  await expect(row("vs fixed set")).toHaveText(`${Number((100 * (1 - day.methods.paper.kwh / day.fixed.kwh)).toFixed(1))}%`);
  await expect(row("Wake-ups")).toHaveText(String(day.methods.paper.wakes_per_day));
  await expect(page.locator("#bill-marks")).toContainText(`a fixed set of ${day.fixed.serving.length} APs`);
  await expect(page.locator("#bill-marks")).toContainText("An AP asleep draws 0 W");
  await tab(page, "how");
  await expect(page.locator("#rule-here")).toHaveText(/^Here it gives 3, and the optimum has \d APs.$/);
});

test("an embed shows the chart only if it is asked for", async ({ page, open }) => {
  await page.setViewportSize({ width: 960, height: 540 });
  await open("embed=1&controls=p_bb_w");
  await expect(page.locator("#curve")).toBeHidden();
  await open("embed=1&controls=p_bb_w,delta,curve");
  await expect(bars(page).first()).toBeInViewport({ ratio: 1 });
  await expect(page.locator("#delta")).toBeInViewport({ ratio: 1 });
});

test.describe("on a phone", () => {
  test.use(phone);
  test("the first tap points, and the second chooses", async ({ page, host }) => {
    await page.goto(`${host.url}#autoplay=0`);
    await mapIsReady(page);
    await bar(page, 7).tap();
    await expect(page.locator("#curve .readout")).toHaveText(/^On the map: 7 APs/);
    expect((await current(page)).result.method).toBe("paper");
    await bar(page, 7).tap();
    await expect.poll(async () => (await current(page)).result.serving.length).toBe(7);
  });
});
