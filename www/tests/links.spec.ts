import { current, drag, expect, mapIsReady, node, set, test } from "./support";

test("a link holds dragged nodes, the method, the view and the step", async ({ page, context, open }) => {
  await open();
  await drag(page, node(page, "users", 1), -25, 25);
  await set(page, { method: "predictive" });
  await page.getByRole("button", { name: "How it works" }).click();
  await page.locator("#theme").click();
  await page.locator("#scrub").fill("2");
  const { scenario } = await current(page);
  const sentence = await page.locator("#sentence").textContent();

  const expectRestored = async (restored) => {
    await mapIsReady(restored);
    expect((await current(restored)).scenario).toEqual(scenario);
    await expect(restored.locator("#sentence")).toHaveText(sentence);
    await expect(restored.locator("#how")).toBeVisible();
    await expect(restored.locator("html")).toHaveAttribute("data-theme", "light");
  };
  const other = await context.newPage();
  await other.goto(page.url());
  await expectRestored(other);
  await other.close();
  await page.reload();
  await expectRestored(page);
});

test("Back and Forward go through the changes, a drag being one", async ({ page, open }) => {
  await open();
  const start = await current(page);
  await drag(page, node(page, "aps", 3), 40, 10);
  const dragged = await current(page);
  await set(page, { users: 3, method: "optimal" });
  await page.goBack();
  await expect.poll(async () => (await current(page)).scenario).toEqual(dragged.scenario);
  await expect(page.locator("#methods [value=paper]")).toBeChecked();
  await page.goBack();
  await expect.poll(async () => (await current(page)).scenario).toEqual(start.scenario);
  await page.goForward();
  await page.goForward();
  await expect(page.locator("#users")).toHaveValue("3");
});

test("a damaged link opens what it can, and says what it ignored", async ({ page, open }) => {
  await open("users=5&aps=z.eJyKrl&antennas=99&theme=<img>&sede=4&target_se=0.5");
  expect((await current(page)).scenario).toMatchObject({ users: 5, aps: 15, antennas: 4, target_se: 0.5 });
  for (const part of ["aps is damaged", "antennas must be", "theme must be dark or light", 'did you mean "seed"']) {
    await expect(page.getByRole("alert")).toContainText(part);
  }
  expect(page.url()).toContain("sede=4");
});

test("a scenario beyond the sliders is said to be, and solved", async ({ page, open }) => {
  await open("users=45&aps=200&target_se=0.5&autoplay=0");
  await expect(page.locator("#beyond")).toContainText("K = 45, L = 200");
  expect((await current(page)).result.status).toBe("ok");
});
