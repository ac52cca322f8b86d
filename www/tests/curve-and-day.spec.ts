import { expect, test } from "./support";

test("the chart takes in a plan that beats its own search, with its proof", async ({ page, open }) => {
  const city = "area_m=1000&path_loss_1m_db=30.5&path_loss_exponent=3.67&angular_spread_deg=15&pilot_power_w=0.1";
  const bill = "coherence_symbols=200&p_bb_w=0.825&antenna_w=0.2&fronthaul_w_per_gbps=0.25&delta=2.5";
  await open(`${city}&${bill}&users=14&aps=40&seed=35&target_se=1.5&small_cells=true&autoplay=0&method=optimal`);
  await expect(page.locator("#curve .least")).toHaveText("least: 21.41 W");
  await expect(page.locator("#curve g[data-aps]").first()).toHaveAttribute("data-aps", "11");
  await expect(page.locator('#curve g[data-aps="12"]')).toHaveClass(/unproven/);
});

test("a day with no possible moment shows no outage", async ({ page, open }) => {
  await open("users=2&aps=2&target_se=12&view=day&hour=24");
  await expect(page.locator("#bill")).toHaveAttribute("aria-busy", "false");
  await expect(page.locator("#bill-body [data-method=paper]").nth(3)).toHaveText("–");
});
