// A score as a table, and the networks on which the visitor's method lost most.

import { button, byId, download, downloadCSV, h, term } from "../dom";
import { zip } from "../files/zip";
import { count, methodName, percent } from "../format";
import { isFixed, methods, yours, type Loss, type SweepRow } from "../solver/protocol";
import type { App } from "../state/app";
import { lookAt } from "../state/look";
import type { Entrant } from "../state/work";
import { withOwnPaths } from "./class-files";
import { scenarioFile } from "./contest";
import { numberOf, type Scored } from "./score";

const classFile = "cellwake-class.zip";

const nameOf = (method: string) => (method === yours || methods.includes(method) ? methodName(method) : method);

function line(
  { method, drops, with_waking_w: power, gap, measured_aps, failed }: SweepRow,
  rank: number | undefined,
): HTMLElement {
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
    h("th", { scope: "row" }, `${rank}. ${nameOf(method)}`),
    ...[...cells, String(failed)].map((cell) => h("td", {}, cell)),
  );
}

function describe({ contest, networks }: Scored): string {
  if (isFixed(contest.scene)) return "";
  const { aps, users, seed } = contest.scene.scenario;
  const imported = [Array.isArray(aps) && "APs", Array.isArray(users) && "users"].filter(Boolean).join(" and ");
  return ` The seeds are ${seed} to ${numberOf(contest, networks, networks.count - 1)}${imported && `, with your imported ${imported} where they stand`}.`;
}

/** What the command needs to repeat a ranking, and where it may not. */
function promiseOf({ contest, limited }: Scored, files: Entrant[]): string {
  const isRenamed = files.some(({ path }, i) => path !== contest.entrants[i]?.path);
  const where = isRenamed ? `Some files share a name, so save ${classFile} and unpack it. There, this` : "This";
  const names = new Intl.ListFormat("en").format(limited.map(nameOf));
  const except =
    limited.length > 0 ? `, except that ${names} may do better without the page’s limits on modules, time and memory` : "";
  return `${where} command repeats it${except}: `;
}

/** `show` puts the scored method on the map. */
export function showRanking(app: App, scored: Scored, show: () => Promise<unknown>): void {
  const { rows, ranks, losses, csv, contest, networks, mistakes, command, needsFile } = scored;
  const { scene } = contest;
  const titleOf = ({ network }: Loss) =>
    `${networks.noun === "setup" ? "Setup" : "Seed"} ${numberOf(contest, networks, network)}`;
  const open = ({ network }: Loss) =>
    lookAt(app, networks, network, { setups: contest.setups, view: { outline: "1" } }).then(show, (error: unknown) =>
      app.notify(app.words(error), "error"),
    );
  const saveScenario = async () =>
    download(scenarioFile, await app.workspace.front.call("file", {}, { scene, heavy: true }), "application/json");
  const files = withOwnPaths(contest.entrants);
  const saveClass = () =>
    download(classFile, zip(Object.fromEntries(files.map(({ path, text }) => [path, text]))), "application/zip");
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
        `Means ± 95% over ${count(drops + unproven, networks.noun)}, at ${scene.scenario.target_se} bit/s/Hz.${describe(scored)}${networks.note}${leftOut}`,
      ),
      h("thead", {}, h("tr", {}, ...titles.map((title) => h("th", { scope: "col" }, title)))),
      h("tbody", {}, ...rows.map((row, i) => line(row, ranks[i]))),
    ),
    ...[...mistakes].map(([name, { text }]) => h("p", { class: "mistake" }, `${nameOf(name)}: ${text}`)),
    ...(losses.length > 0 ? [h("p", { class: "hint" }, "Yours lost most on these. Open one beside the optimum:")] : []),
    h(
      "div",
      { class: "buttons" },
      ...losses.map((loss) => button(`${titleOf(loss)}: ${loss.failed ? "failed" : `+${percent(loss.gap)}`}`, () => open(loss))),
      button("Save the ranking as CSV", () => downloadCSV("cellwake-ranking.csv", csv)),
      ...(files.length > 1 ? [button(`Save ${classFile}`, saveClass)] : []),
      ...(needsFile ? [button(`Save ${scenarioFile}`, saveScenario)] : []),
    ),
    h("p", { class: "hint" }, promiseOf(scored, files), h("code", { id: "code-command" }, command)),
  );
}
