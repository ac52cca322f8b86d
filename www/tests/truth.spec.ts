// What the page says is true, and stays in sight.

import { brightness, current, expect, node, overlap, phone, saved, set, tab, test } from "./support";

test("the chart's dot and its key agree at every step", async ({ page, open }) => {
  for (const link of ["step=1", "method=predictive&step=1", "seed=171568&target_se=1.5&method=drop&step=1"]) {
    await open(link);
    await expect(page.locator("#curve")).toHaveAttribute("aria-busy", "false");
    const { result } = await current(page);
    const dots = [];
    for (let step = 1; step <= result.steps.length; step++) {
      await page.locator("#scrub").fill(String(step));
      const { key, awakeW, dot } = await page.evaluate(() => {
        const mark = document.querySelector("#curve .plan");
        const isUnder = (bar) => Math.abs(bar.getBBox().x + bar.getBBox().width / 2 - mark?.getAttribute("x")) < 1;
        return {
          key: document.getElementById("curve-key").textContent,
          awakeW: parseFloat(document.getElementById("figure-fixed").textContent),
          dot: mark && Number([...document.querySelectorAll("#curve g[data-aps]")].find(isUnder).dataset.aps),
        };
      });
      expect(key, `${link}: step ${step}`).toMatch(dot ? /This plan:$/ : /^This step:$/);
      if (dot) expect(awakeW, `${link}: step ${step}`).toBe(5 * dot);
      dots.push(dot);
    }
    expect([dots[0] === dots.at(-1), dots.at(-1)], link).toEqual([false, result.serving.length]);
  }
});

test("the steps towards an impossible target never quote an all-on power, and the last still has a field", async ({
  page,
  open,
}) => {
  await open("target_se=9&step=1");
  await expect(page.locator("#max-min")).toBeVisible();
  const { result } = await current(page);
  expect(result.steps.length).toBeGreaterThan(1);
  for (let step = 1; step <= result.steps.length; step++) {
    await page.locator("#scrub").fill(String(step));
    expect(await page.locator("#results").innerText()).not.toMatch(/All on draws|Saving/);
  }
  await expect(page.locator("#figure-served")).toHaveText("0 of 7");
  await expect(page.locator("#field-high")).toContainText("dBm");
  const { x, y, width, height } = await page.locator("#map").boundingBox();
  const points = Array.from({ length: 25 }, (_, i) => [x + width * (0.4 + 0.1 * (i % 5)), y + height * (0.2 + 0.03 * i)]);
  const median = async () => (await brightness(page, await page.screenshot(), points)).toSorted((a, b) => a - b)[12];
  await expect(page.locator("#field-key")).toHaveAttribute("aria-busy", "false");
  const lit = await median();
  await page.locator("#field").uncheck();
  await expect.poll(median).toBeLessThan(lit - 20);
});

test("Reveal goes off when City is pressed", async ({ page, open }) => {
  await open("seed=171568&method=manual&serve=5,8,10&reveal=1");
  await expect(page.locator("#turn-sentence")).toContainText("You win");
  await page.locator("#other-setting").click();
  await expect(page.locator("#preset")).toHaveValue("city");
  await expect(page.locator("#reveal")).toHaveAttribute("aria-pressed", "false");
  await expect(page.locator("#turn-sentence")).toContainText("Every AP is asleep");
  await expect(page.locator("#compare-body [data-method=optimal]")).toHaveText(Array(5).fill("?"));
  await expect(page.locator("#legend")).not.toContainText("optimum");
});

test("the map, the card and the Table show the same step", async ({ page, open }) => {
  const decibels = (text) => 10 ** (parseFloat(text.replace("−", "-")) / 10);
  for (const link of [
    "seed=171568&target_se=2&method=manual&serve=1,4",
    "step=1",
    "step=3",
    "method=sparse&step=3",
    "target_se=9&autoplay=0",
  ]) {
    await page.goto("about:blank"); // or the last link's table could be taken for this one's
    await open(`view=table&${link}`);
    await expect(page.locator("#table-step")).toContainText(/target is missed|At step/);
    await expect(page.locator("#table-users")).not.toContainText("…");
    const rows = await page
      .locator("#table-users tbody tr")
      .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
    for (const [user, [, , , gets, power, signal, others, own]] of rows.entries()) {
      const rate = Math.log2(1 + decibels(signal) / (decibels(others) + decibels(own) + 1));
      expect(Math.abs(rate - parseFloat(gets)), link).toBeLessThan(0.12);
      expect(power).not.toBe("0 W");
      expect(parseFloat(await page.locator(`#state-of-users-${user}`).textContent())).toBe(parseFloat(gets));
    }
    await tab(page, "map");
    await node(page, "users", 5).press("Enter");
    for (const cell of rows[5].slice(3, 8)) await expect(page.locator("#card")).toContainText(cell);
  }
});

async function expectCardsHideNothing(page) {
  const serving = (await current(page)).result.serving;
  for (let user = 0; user < 7; user++) {
    await node(page, "users", user).press("Enter");
    await expect(page.locator("#card .terms")).toBeVisible();
    const card = await page.locator("#card").boundingBox();
    for (const explained of [node(page, "users", user), ...serving.map((ap) => node(page, "aps", ap))])
      expect(overlap(card, await explained.boundingBox())).toBe(false);
    await page.keyboard.press("Escape");
  }
  for (const button of ["#add-users", "#add-aps"]) {
    await page.locator(button).click();
    await expect(page.locator("#card")).toBeVisible();
    await expect(page.locator("#card-reasons")).not.toBeEmpty();
    expect(overlap(await page.locator("#card").boundingBox(), await page.locator(button).boundingBox())).toBe(false);
    await page.locator("#card-close").click();
  }
}

test("a card covers nothing that it explains", async ({ page, open }) => {
  await open("seed=46&target_se=2.75&autoplay=0");
  await expectCardsHideNothing(page);
});

test.describe("on a phone", () => {
  test.use(phone);

  test("a card covers neither the map nor its button, and Your turn starts in view, with labels", async ({ page, open }) => {
    await open("seed=171568&autoplay=0");
    await expectCardsHideNothing(page);
    await set(page, { users: 7, aps: 15 });
    await page.locator("#methods [value=manual]").tap();
    await expect(page.locator("#hint")).toBeInViewport({ ratio: 1 });
    expect(overlap(await page.locator("#hint").boundingBox(), await page.locator("#map").boundingBox())).toBe(false);
    await set(page, { serve: [1, 4, 7, 13] });
    for (const button of ["#hint", "#reveal"]) {
      const before = await page.locator("#turn-sentence").textContent();
      await page.locator(button).tap();
      await expect(page.locator("#turn-sentence")).not.toHaveText(before);
      const named = (await page.locator("#turn-sentence").textContent())
        .match(/APs? [\d, and]+/g)
        .join()
        .match(/\d+/g);
      for (const ap of named) await expect(page.locator("#labels").getByText(`AP ${ap}`, { exact: true })).toBeVisible();
    }
  });
});

test("Export saves the plot of energy against outage when that is shown", async ({ page, open }) => {
  await open("users=2&aps=4&view=day&margins=1&warm_start=true&theme=light&autoplay=0");
  const picture = async () => {
    await page.locator("#open-export").click();
    const { text } = await saved(page, page.locator("#save-svg"));
    await page.keyboard.press("Escape");
    return { hasPlot: text.includes("Energy in a day"), hasLegend: text.includes("Radio field") };
  };
  expect(await picture()).toEqual({ hasPlot: true, hasLegend: false });
  await page.locator("#margins").uncheck();
  expect(await picture()).toEqual({ hasPlot: false, hasLegend: true });
});

test("messages use the page's labels", async ({ page, open }) => {
  await open();
  await page.locator("#advanced summary").click();
  for (const key of ["p_bb_w", "users", "sleep_share", "coherence_symbols", "seed"]) {
    await page.locator(`[data-key=${key}]`).fill(key === "coherence_symbols" ? "3" : "-1");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("alert")).toHaveText(/^“[A-Z][^”]+” must be [^_]+$/);
  }
});

test("the focus never falls to the body", async ({ page, open }) => {
  await open("target_se=9&autoplay=0");
  for (const selector of ["#use-highest", "#nodes [data-kind=users][data-index='6']:Delete", "#open-door", "#open-lab"]) {
    const [control, key = "Enter"] = selector.split(":");
    await page.locator(control).press(key);
    await expect(page.locator(control)).toBeHidden();
    await expect
      .poll(
        () => page.evaluate(() => document.activeElement !== document.body && document.activeElement.checkVisibility()),
        selector,
      )
      .toBe(true);
  }
  await page.locator("[data-key=users]").fill("x");
  await page.keyboard.press("Enter");
  await page.locator("#notice-close").press("Enter");
  await expect
    .poll(() => page.evaluate(() => document.activeElement !== document.body && document.activeElement.checkVisibility()))
    .toBe(true);
});
