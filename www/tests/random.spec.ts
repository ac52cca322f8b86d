import { current, drag, expect, expectSameResult, native, node, test } from "./support";

/** Goes back, and waits until the page has been told. Its own write to the history may call the move off. */
async function goBack() {
  if (navigation.currentEntry.index < 3) return;
  const told = new Promise((resolve) => addEventListener("popstate", resolve, { once: true }));
  const entry = await navigation.back().committed.catch(() => undefined);
  if (entry) await Promise.race([told, new Promise((resolve) => setTimeout(resolve, 2000))]);
}

/** The newest result, with what the page shows at the very moment that it is given. */
async function settledPage() {
  const { scenario, result } = await window.cellwake.get();
  const scrub = document.getElementById("scrub");
  scrub.value = scrub.max;
  scrub.dispatchEvent(new Event("input"));
  const shown = {
    method: document.querySelector("#methods :checked").value,
    target: document.querySelector("[data-key=target_se]").value,
    measured: document.getElementById("figure-measured").textContent,
  };
  return { scenario, result, shown };
}

test("300 random actions leave no error and no stale result", async ({ page, open }) => {
  test.setTimeout(600_000);
  await open();
  let state = 20_240_429;
  const random = (n) => (state = (state * 48_271) % 2_147_483_647) % n;
  const pick = (choices) => choices[random(choices.length)];
  const click = (selector) => page.locator(selector).dispatchEvent("click");
  const slide = (id, value) => page.locator(`#${id}`).fill(String(value));
  const toLab = async () => {
    await click("#open-lab");
    await expect(page.locator("#lab")).toBeVisible();
  };
  const anyNode = async () => {
    const kind = pick(["aps", "users"]);
    await current(page);
    return node(page, kind, random(await page.locator(`#nodes [data-kind=${kind}]`).count()));
  };

  // At every change of the page: figures that claim to be current must be for the numbers in the boxes.
  await page.evaluate(() => {
    window.stale = [];
    new MutationObserver(() => {
      if (document.documentElement.dataset.screen !== "lab") return;
      const [served, aps] = [document.getElementById("figure-measured").textContent, document.getElementById("aps").value];
      if (document.getElementById("results").ariaBusy === "false" && !served.endsWith(`of ${aps}`))
        window.stale.push([served, aps]);
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
  });

  const actions = [
    () => slide("users", 1 + random(10)),
    () => slide("aps", 1 + random(20)),
    () => slide("antennas", 1 + random(8)),
    () => slide("p-bb", random(48)),
    () => slide("delta", 1 + random(10)),
    () => slide("target-se", (1 + random(70)) / 20),
    () => click(`#methods [value=${pick(["paper", "predictive", "optimal", "manual"])}]`),
    () => click(pick(["#hint", "#reveal", "#all-asleep", "#another", "#zoom-in", "#zoom-whole"])),
    () => click(pick(["#day-play", "#day-open"])),
    async () => {
      await page.evaluate((name) => (location.hash = `show=${name}`), pick(["map", "louder", "pair", "puzzle", "steps"]));
      await expect(page.locator("#exhibit .exhibit")).toBeVisible();
      await toLab();
    },
    async () => {
      await click("#open-door");
      await slide("users", 1 + random(10));
      await toLab();
    },
    () => click(pick(["#play", "#step-back", "#step-forward", "#theme", "#outline"])),
    () => click(pick(["#new-layout", "#add-aps", "#add-users", "#undo"])),
    () => click(`#views [value=${pick(["map", "map", "how", "table", "figures", "day"])}]`),
    () => page.locator("#preset").selectOption(pick(["paper", "city", "antennas", "oran", "lobes", "textbook"]), { force: true }),
    async () => {
      await page.evaluate(goBack);
      await current(page);
      await toLab();
    },
    async () => {
      for (const button of ["#views [value=map]", "#zoom-whole"]) await click(button);
      await drag(page, await anyNode(), random(160) - 80, random(160) - 80);
    },
    async () => (await anyNode()).dispatchEvent("keydown", { key: pick(["Delete", "ArrowUp", "Enter", "Escape"]) }),
    async () => {
      await page.locator("[data-key=users]").fill(pick(["0", "x", "6", ""]));
      await page.keyboard.press("Enter");
    },
  ];

  for (let i = 0; i < 300; i++) {
    if (!(await page.locator("#controls").isVisible())) await click("#views [value=map]");
    await pick(actions)();
    // Most actions land on one still in flight; some wait to check what is shown.
    if (random(4) > 0) continue;
    const { scenario, result, shown } = await page.evaluate(settledPage);
    expect(shown).toEqual({
      method: result.method,
      target: String(scenario.target_se),
      measured: `${result.measured.length} of ${result.rho_w.length}`,
    });
    expectSameResult(result, native(scenario, result.method, result.serving));
  }
  expect(await page.evaluate(() => window.stale)).toEqual([]);
});
