// A score as a table, and the networks on which the visitor's method lost most.

import { button, byId, downloadCSV, h, term } from "../dom";
import { count, methodName, percent } from "../format";
import { linkOf, methods, yours, type Loss, type SweepRow } from "../solver/protocol";
import type { App } from "../state/app";
import type { Scored } from "./score";

const nameOf = (method: string) => (method === yours || methods.includes(method) ? methodName(method) : method);

function line({ method, drops, with_waking_w: power, gap, measured_aps, failed }: SweepRow, index: number): HTMLElement {
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(power.mean || 1)) + 1);
  const cells = drops
    ? [
        `${power.mean.toFixed(decimals)} ± ${power.ci95.toFixed(decimals)}`,
        gap === undefined ? "–" : percent(Math.abs(gap) < 1e-6 ? 0 : gap),
        measured_aps.mean.toFixed(1),
      ]
    : ["–", "–", "–"];
  return h(
    "tr",
    { class: methods.includes(method) ? "" : "chosen" },
    h("th", { scope: "row" }, `${index + 1}. ${nameOf(method)}`),
    ...[...cells, String(failed)].map((cell) => h("td", {}, cell)),
  );
}

/** `show` puts the scored method on the map. */
export function showRanking(
  app: App,
  { rows, losses, csv, scene, networks, mistakes }: Scored,
  show: () => Promise<unknown>,
): void {
  const { target_se, seed } = scene.scenario;
  const titleOf = ({ network }: Loss) => (networks.noun === "setup" ? `Setup ${network}` : `Seed ${Number(seed) + network}`);
  async function open(loss: Loss): Promise<void> {
    app.setView({ outline: "1" });
    const { scene: lost, network } = await networks.at(loss.network);
    if (await app.change({ action: "link", text: `${linkOf(lost)}&seed=${Number(lost.scenario.seed) + network}` })) await show();
  }
  const titles = [
    "Method",
    term("waking", "With waking (W)"),
    term("gap", "Gap"),
    term("measured", "Measured"),
    term("failed", "Failed"),
  ];
  const { drops = 0, infeasible = 0, unproven = 0 } = rows.find(({ method }) => method === "optimal") ?? {};
  const leftOut = `${infeasible ? ` ${infeasible} infeasible are left out.` : ""}${unproven ? ` The optimum leaves out ${unproven} unproven.` : ""}`;
  byId("code-ranking").replaceChildren(
    h(
      "table",
      {},
      h(
        "caption",
        {},
        `Means ± 95% over ${count(drops + unproven, networks.noun)} like this one, at ${target_se} bit/s/Hz.${networks.note}${leftOut}`,
      ),
      h("thead", {}, h("tr", {}, ...titles.map((title) => h("th", { scope: "col" }, title)))),
      h("tbody", {}, ...rows.map(line)),
    ),
    ...[...mistakes].map(([name, { text }]) => h("p", { class: "mistake" }, `${nameOf(name)}: ${text}`)),
    ...(losses.length > 0 ? [h("p", { class: "hint" }, "Yours lost most on these. Open one beside the optimum:")] : []),
    h(
      "div",
      { class: "buttons" },
      ...losses.map((loss) => button(`${titleOf(loss)}: ${loss.failed ? "failed" : `+${percent(loss.gap)}`}`, () => open(loss))),
      button("Save the ranking as CSV", () => downloadCSV("cellwake-ranking.csv", csv)),
    ),
  );
}
