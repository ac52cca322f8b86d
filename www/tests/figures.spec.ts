import { command, expect, saved, test } from "./support";

const cells = (csv) => csv.split(/[,\n]/).map((cell) => (cell && !Number.isNaN(Number(cell)) ? Number(cell) : cell));

test("the three figures fill in, answer a hover, and download what the command prints", async ({ page, host }) => {
  await page.goto(`${host.url}#users=5&aps=5&view=figures`);
  await expect(page.locator("#sweep-status")).toHaveText(/^200 of 200 networks\. Left out: [1-9]\d* infeasible, 0 unproven\.$/);
  await expect(page.locator(".chart svg")).toHaveCount(3);
  await page.locator("#chart-power [aria-label=dot] path").first().hover({ force: true });
  await expect(page.locator("#chart-power [aria-label=tip]")).toContainText("200 networks");

  const want = cells(command("", "sweep", "-K", "5", "-L", "5", "--csv"));
  expect(cells((await saved(page, page.locator("#sweep-csv"))).text)).toEqual(
    want.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 6) : cell)),
  );
  const svg = await saved(page, page.getByRole("button", { name: "Power SVG" }));
  await page.goto(`file://${svg.path}`);
  await expect(page.locator("svg")).toContainText("Predictive (ours)");
});

test("a sweep can be stopped, and starts again for new values", async ({ page, host }) => {
  await page.goto(`${host.url}#users=9&aps=22&view=figures`);
  await expect(page.locator("#sweep-status")).toHaveText(/^[1-9]\d? of 200/);
  await page.locator("#sweep-toggle").click();
  await expect(page.locator("#sweep-toggle")).toHaveText("Run again");
  await expect.poll(() => page.workers().length).toBe(2);
  await page.locator("#aps").fill("2");
  await expect(page.locator("#sweep-toggle")).toHaveText("Stop");
  await expect(page.locator("#sweep-status")).toHaveText(/^[1-9]\d* of 200 networks\. Left out: [1-9]/);
});
