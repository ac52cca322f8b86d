import { effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import { missTargets } from "../format";
import type { Edit, Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { summaryFacts } from "../facts";
import { ratesAt } from "../state/step";
import { attainable } from "./sliders";

/** An older answer fades only after this, or it would flicker under every slider. */
const fadeAfterMs = 80;

/** The figures that are always in view, and whether they are the newest. */
export function bindSummary(app: App): void {
  const { workspace } = app;
  effect(() => {
    const shown = workspace.shown.value;
    // The player moves to a new answer's end just after this first runs.
    const index = Math.min(app.player.index.value, app.player.steps.value.length - 1);
    for (const [name, value] of Object.entries(summaryFacts(shown, index))) setText(byId(`figure-${name}`), value);
    // A saving means nothing while a user goes without, so one tile does for both.
    const isAllServed = ratesAt(shown.answer, index).every((rate) => rate === 100);
    [byId("tile-served").hidden, byId("tile-saving").hidden] = [isAllServed, !isAllServed];
    const { sleep_share, fronthaul_w_per_gbps, central_w } = shown.study.scene.scenario;
    for (const [name, price] of Object.entries({ sleeping: sleep_share, fronthaul: fronthaul_w_per_gbps, central: central_w }))
      byId(`split-${name}`).hidden = !price;
    document.body.dataset.status = app.player.atEnd.value ? (shown.answer?.result.status ?? "") : "";
    setText(byId("total-title"), app.player.atEnd.value ? "Total power" : "Power at this step");
  });
  effect(() => {
    const measured = workspace.measuredSoFar.value;
    setText(byId("solving-text"), measured ? `Solving… ${measured} APs measured` : "Solving…");
  });
  effect(() => {
    const isStale = !workspace.isCurrent.value;
    byId("results").ariaBusy = String(isStale);
    document.body.removeAttribute("data-stale");
    const timer = isStale ? setTimeout(() => document.body.setAttribute("data-stale", ""), fadeAfterMs) : undefined;
    return () => clearTimeout(timer);
  });
  onClick("solving-cancel", () => {
    workspace.cancel();
    byId("map").focus();
  });
  bindImpossible(app);
}

function bindImpossible(app: App): void {
  effect(() => {
    const { study, answer } = app.workspace.shown.value;
    const short = answer?.result.status === "infeasible" ? answer.result.short_users : undefined;
    byId("impossible").hidden = !short;
    if (!short) return;
    const se = study.maxMinSE.value;
    const verdict = answer?.result.choice_unproven
      ? "No plan was found, though the search was cut short"
      : "This target is impossible";
    setText(byId("impossible-text"), `${verdict}: ${missTargets(short)}.`);
    byId("use-highest").hidden = !se;
    if (se)
      setText(
        byId("use-highest"),
        `Use the highest possible${study.scene.scenario.target_se > se ? "" : " for all"}, ${attainable(se)}`,
      );
  });
  onClick("use-highest", () => {
    const { scene, maxMinSE } = app.workspace.study.value;
    if (maxMinSE.value) void lowerTargets(app, scene, attainable(maxMinSE.value));
  });
}

/** Lowers each target that is above a rate, in one step for Undo, and raises none. */
function lowerTargets(app: App, { scenario, users }: Scene, highest: number): Promise<unknown> {
  const edits = users.flatMap(({ target_se = 0 }, index): Edit[] =>
    target_se > highest ? [{ action: "target", index, text: String(highest) }] : [],
  );
  if (scenario.target_se > highest) edits.push({ action: "set", key: "target_se", text: String(highest) });
  const gesture = {};
  const done = Promise.all(edits.map((edit) => app.change(edit, { gesture })));
  app.player.cue("play");
  return done;
}
