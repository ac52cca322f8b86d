import { canvasIsIn, centreOf, choose, current, expect, expectNoViolations, file, node, phone, set, test } from "./support";

for (const theme of ["dark", "light"]) {
  test(`axe finds nothing in the ${theme} theme`, async ({ page, open }) => {
    await open(`theme=${theme}&step=2`);
    await page.locator("#advanced summary").click();
    await node(page, "users", 0).click();
    await expectNoViolations(page);
    await set(page, { target_se: 6, aps: 3, users: 2 });
    await set(page, { users: 0 }).catch(() => undefined);
    for (const name of ["How it works", "Table", "Figures", "Day"]) {
      await page.getByRole("button", { name, exact: true }).click();
      if (name === "Day") await expect(page.locator("#day-winner")).toContainText("So far");
      if (name === "Figures") await expect(page.locator("#sweep-status")).toContainText(/^[1-9]\d* of 200/);
      await expectNoViolations(page);
    }
    for (const dialog of ["share", "export", "import"]) {
      await page.locator(`#open-${dialog}`).click();
      if (dialog === "import") await choose(page, "aps", file("aps.csv", "x,y\n1,2\n30,40"));
      if (dialog !== "export") await expect(page.locator(`#${dialog} svg`)).toBeVisible();
      await expectNoViolations(page);
      await page.keyboard.press("Escape");
    }
    await page.evaluate((t) => (location.hash = `embed=1&theme=${t}`), theme);
    await expect(page.locator("#views")).toBeHidden();
    await current(page);
    await expectNoViolations(page);
  });
}

test("a node can be moved, opened and removed by keyboard", async ({ page, open }) => {
  await open();
  await page.locator("#skip-nodes").focus();
  await page.keyboard.press("Tab");
  await expect(node(page, "users", 0)).toBeFocused();
  const [x, y] = await centreOf(node(page, "users", 0));
  for (const key of ["Shift+ArrowLeft", "ArrowLeft", "ArrowDown"]) await page.keyboard.press(key);
  await current(page);
  expect(await centreOf(node(page, "users", 0))).toEqual([expect.closeTo(x - 36, -0.7), expect.closeTo(y + 6, -0.7)]);
  await page.keyboard.press("Enter");
  await expect(page.locator("#card-target")).toBeFocused();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Delete");
  await expect(page.locator("#users")).toHaveValue("6");
  await page.keyboard.press("Control+z");
  await expect(page.locator("#users")).toHaveValue("7");
});

test("the table has a row for every node", async ({ page, open }) => {
  await open("view=table");
  await expect(page.locator("#table-users tbody tr")).toHaveCount(7);
  await expect(page.locator("#table-aps tr.chosen th")).toHaveText((await current(page)).result.serving.map((l) => `AP ${l}`));
});

test("at 1280×720 nothing scrolls, and an idle page asks for no frames", async ({ page, open }) => {
  await open();
  for (const selector of ["html", "#controls", "#results"]) {
    expect(
      await page.locator(selector).evaluate((e) => [e.scrollWidth - e.clientWidth, e.scrollHeight - e.clientHeight]),
    ).toEqual([0, 0]);
  }
  await expect(page.locator("#max-min")).toBeVisible();
  await expect(page.locator("#why")).not.toBeEmpty();
  await canvasIsIn(page);
  const frames = await page.evaluate(async () => {
    let asked = 0;
    const canvas = document.querySelector("#map canvas");
    Object.defineProperty(canvas, "drawMs", {
      set() {
        asked++;
      },
    });
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const idle = asked;
    await window.cellwake.step(-1);
    await new Promise(requestAnimationFrame);
    return [idle, asked];
  });
  expect(frames).toEqual([0, 1]);
});

test("with reduced motion nothing plays by itself", async ({ page, open }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open("lab=1");
  await page.locator("#new-layout").click();
  await current(page);
  await expect(page.locator("#step-count")).toHaveText(/Step (\d+) of \1/);
  await expect(page.locator("#play")).toHaveAccessibleName("Play");
});

test.describe("on a phone", () => {
  test.use(phone);

  test("the map stays in sight under every slider, and two fingers zoom it", async ({ page, context, open }) => {
    await open();
    for (const id of ["target-se", "users", "aps", "antennas", "p-bb", "delta"]) {
      await page.locator(`#${id}`).tap();
      await expect(page.locator("#map")).toBeInViewport({ ratio: 0.99 });
    }
    const [x, y] = await centreOf(page.locator("#map"));
    const touch = await context.newCDPSession(page);
    const fingers = (apart) => [-apart, apart].map((dx, id) => ({ x: x + dx, y, id }));
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(30) });
    for (const apart of [60, 90])
      await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(apart) });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect(page.locator("#scale-bar")).toHaveText("20 m");
    await page.locator("[data-term=delta]").tap();
    await expect(page.getByRole("tooltip")).toContainText("amplifier");
  });

  test("it fits, is sharp, and takes taps and drags", async ({ page, context, open }) => {
    await open();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await expect(page.locator("#figure-total")).toBeInViewport();
    await canvasIsIn(page);
    expect(await page.locator("#map canvas").evaluate((canvas) => canvas.width / canvas.clientWidth)).toBeCloseTo(2, 1);
    await node(page, "aps", 2).tap();
    await expect(page.locator("#card-title")).toHaveText("AP 2");
    await page.locator("#card-close").tap();

    const [x, y] = await centreOf(node(page, "users", 0));
    const touch = await context.newCDPSession(page);
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
    await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x, y: y - 30 }] });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect.poll(async () => (await centreOf(node(page, "users", 0)))[1]).toBeCloseTo(y - 30, -0.7);
  });
});
