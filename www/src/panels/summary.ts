import { effect } from "@preact/signals-core";
import { mountHighest } from "../controls/highest";
import { byId, onClick, setText } from "../dom";
import { missTargets } from "../format";
import { fadeWhileStale } from "../part";
import type { Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { summaryFacts } from "../facts";
import { ratesAt } from "../state/step";

/** The figures that are always in view, and whether they are the newest. */
export function bindSummary(app: App): void {
  const { workspace } = app;
  effect(() => {
    const shown = workspace.shown.value;
    const index = app.player.index.value;
    for (const [name, value] of Object.entries(summaryFacts(shown, index))) setText(byId(`figure-${name}`), value);
    byId("saving-basis").style.visibility = shown.study.allOnW.value === null || shown.study.isHuge ? "hidden" : "";
    // A saving means nothing while a user goes without, so one tile does for both.
    const isAllServed = ratesAt(shown.answer, index).every((rate) => rate === 100);
    [byId("tile-served").hidden, byId("tile-saving").hidden] = [isAllServed, !isAllServed];
    const { sleep_share, fronthaul_w_per_gbps, central_w } = shown.study.scene.scenario;
    for (const [name, price] of Object.entries({ sleeping: sleep_share, fronthaul: fronthaul_w_per_gbps, central: central_w }))
      byId(`split-${name}`).hidden = !price;
    byId("lab").dataset.status = app.player.atEnd.value ? (shown.answer?.result.status ?? "") : "";
    setText(byId("total-title"), app.player.atEnd.value ? "Total power" : "Power at this step");
  });
  effect(() => {
    const measured = workspace.measuredSoFar.value;
    setText(byId("solving-text"), measured ? `Solving… ${measured} APs measured` : "Solving…");
  });
  effect(() => void (byId("results").ariaBusy = String(!workspace.isCurrent.value)));
  fadeWhileStale(byId("lab"), () => !workspace.isCurrent.value);
  onClick("solving-cancel", () => {
    workspace.cancel();
    document.getElementById("map")?.focus();
  });
  bindImpossible(app);
}

function bindImpossible(app: App): void {
  effect(() => {
    const { answer } = app.workspace.shown.value;
    const short = answer?.result.status === "infeasible" ? answer.result.short_users : undefined;
    byId("impossible").hidden = !short;
    if (!short) return;
    const verdict = answer?.result.choice_unproven
      ? "No plan was found, though the search was cut short"
      : "This target is impossible";
    setText(byId("impossible-text"), `${verdict}: ${missTargets(short)}.`);
  });
  const label = (se: number, { scenario }: Scene) =>
    `Use the highest possible${scenario.target_se > se ? "" : " for all"}, ${se}`;
  mountHighest(byId("impossible"), app, label).id = "use-highest";
}
