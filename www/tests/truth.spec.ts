// What the page says is true, and stays in sight.

import { brightness, current, expect, node, overlap, phone, saved, set, tab, test } from "./support";

test("each stop of the tour is true after its task, after Back and after a reload", async ({ page, open }) => {
  const idea = page.locator("#tour-idea");
  const tap = (...aps) => Promise.all(aps.map((ap) => node(page, "aps", ap).dispatchEvent("click", { detail: 0 })));
  await open("tour=1");
  for (const [before, task, after] of [
    [/signal: \d/, () => node(page, "users", 0).press("Shift+ArrowRight"), /signal: \d/],
    [/copes with 1 user\./, () => page.locator("#users").fill("9"), /With 9 users, it fails \d/],
    [/These 15 draw 75 W/, () => set(page, { serve: [3] }), /This one draws 5 W, and its/],
    [/All 15 APs are asleep/, () => tap(5, 8, 10).then(() => page.locator("#reveal").click()), /3 of 15 APs are awake/],
    [
      /all 15 must wake, adding 7.5 W\.$/,
      () => page.locator("#methods [value=paper]").check(),
      /all 15 must wake, adding 7.5 W.*wakes 6/,
    ],
    [/spares 9 APs/, () => page.evaluate(() => window.cellwake.step(99)), /spares 9 APs/],
    [/every 10 s/, () => page.locator("#interval").fill("11"), /every 90 s/],
  ]) {
    await expect(idea).toHaveText(before);
    await expect(page.locator("#tour-task")).not.toContainText("✓");
    await task();
    for (const go of [
      () => undefined,
      () => page.reload(),
      () =>
        page
          .locator("#tour-next")
          .click()
          .then(() => current(page))
          .then(() => page.goBack()),
    ]) {
      await go();
      await expect(idea).toHaveText(after);
      await expect(page.locator("#tour-task")).toContainText("✓");
    }
    await node(page, "users", 0).dispatchEvent("click", { detail: 0 });
    await page.locator("#tour-next").click();
    await expect(page.locator("#card")).toBeHidden();
  }
});

test("the tour's last stop shows the chart that it speaks of, and its task can be done", async ({ page, open }) => {
  await open("tour=9");
  await expect(page.locator("#details svg")).toBeInViewport();
  await expect(page.locator("#tour-idea")).toContainText("least at 4 APs");
  await set(page, { p_bb_w: 10 });
  await expect(page.locator("#tour-idea")).toContainText("least at 3 APs");
  await expect(page.locator("#tour-task")).toContainText("✓");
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
    const { data } = await saved(page, page.locator("#save-picture"));
    await page.keyboard.press("Escape");
    // The first mark of the map's legend.
    return Math.min(
      ...(await brightness(
        page,
        data,
        Array.from({ length: 40 }, (_, x) => [1805 + x, 872]),
      )),
    );
  };
  expect(await picture()).toBeGreaterThan(240);
  await page.locator("#margins").uncheck();
  expect(await picture()).toBeLessThan(200);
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
  for (const selector of ["#use-highest", "#nodes [data-kind=users][data-index='6']:Delete", "#start-tour", "#tour-leave"]) {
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
