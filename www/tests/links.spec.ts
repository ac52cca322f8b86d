import { readFileSync } from "node:fs";
import { current, drag, expect, expectSameResult, mapIsReady, native, node, set, test } from "./support";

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

test("the map of a link to the lab is not ready while the solver is on its way, and is in every view", async ({ page, host }) => {
  const held = [];
  await page.route("**/solver.*", (route) => held.push(route));
  await page.goto(`${host.url}#lab=1`);
  await expect.poll(() => held.length).toBe(1);
  await expect(page.locator("#map")).toHaveAttribute("data-state", "loading");
  await page.unroute("**/solver.*");
  await page.goto("about:blank");
  await page.goto(`${host.url}#view=table`);
  await mapIsReady(page);
  expect(await page.locator("#table-users tbody tr").count()).toBe(7);
});

const successors = ["map", "louder", "puzzle", "puzzle", "rivals", "steps", "day", "code", "curve"];

async function expectSuccessor(page, name) {
  await expect(page.locator(name === "code" ? "#code .cm-editor" : `#exhibit [data-exhibit=${name}]`)).toBeVisible();
  await expect(page.locator("#notice-text")).toBeEmpty();
}

test("a link to a stop of the tour opens what took its place", async ({ page, host }) => {
  const ownScenes = JSON.parse(readFileSync("../assets/exhibits.json", "utf8"));
  for (const [i, name] of successors.entries()) {
    await page.goto(`${host.url}#tour=${i + 1}`);
    await expectSuccessor(page, name);
    const seed = Number(new URLSearchParams(ownScenes[name] ?? "seed=3437").get("seed") ?? 1);
    await expect.poll(async () => (await current(page)).scenario.seed, `tour=${i + 1}`).toBe(seed);
    if (name === "puzzle") await expect.poll(async () => (await current(page)).result.serving.length).toBe(i === 2 ? 15 : 0);
  }
  await page.goto(`${host.url}#tour=10`);
  await expect(page.getByRole("alert")).toContainText("tour must be a stop from 1 to 9");
});

// Release 086bade wrote these, each after its stop's antennas had been changed.
test("a link that the tour saved opens what took its place, on the link's scene", async ({ page, host }) => {
  const links = readFileSync("tests/released-tour-links.txt", "utf8").trim().split("\n");
  expect(links).toHaveLength(successors.length);
  for (const [i, link] of links.entries()) {
    await page.goto(`${host.url}#${link}`);
    await expectSuccessor(page, successors[i]);
    const keys = [...new URLSearchParams(link)];
    const numbers = keys.filter(([key, value]) => /^[\d.]+$/.test(value) && !["tour", "serve", "autoplay", "hour"].includes(key));
    await expect
      .poll(async () => (await current(page)).scenario, link)
      .toMatchObject(Object.fromEntries(numbers.map(([key, value]) => [key, Number(value)])));
    const { result, scenario } = await current(page);
    const { method, serve = "" } = Object.fromEntries(keys);
    expectSameResult(result, native(scenario, method, serve.split(",")));
    if (i === 0) expect(scenario).toMatchObject({ aps: [{ x: 150, y: 250 }], users: [{ x: 210, y: 250 }] });
  }
});
