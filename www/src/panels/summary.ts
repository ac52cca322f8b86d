import { effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import { fallShort } from "../format";
import type { App } from "../state/app";
import { summaryFacts } from "./facts";
import { attainable } from "./sliders";

/** An older answer fades only after this, or it would flicker under every slider. */
const fadeAfterMs = 80;

/** The figures that are always in view, and whether they are the newest. */
export function bindSummary(app: App): void {
  const { workspace } = app;
  effect(() => {
    const shown = workspace.shown.value;
    for (const [name, value] of Object.entries(summaryFacts(shown))) setText(byId(`figure-${name}`), value);
    const result = shown.answer?.result;
    const wholeW = Math.max(shown.study.allOnW.value ?? 0, result?.total_power_w ?? 0) || 1;
    byId("bar-fixed").style.width = `${(100 * (result?.fixed_power_w ?? 0)) / wholeW}%`;
    byId("bar-amplifier").style.width = `${(100 * (result?.amplifier_power_w ?? 0)) / wholeW}%`;
    document.body.dataset.status = result?.status ?? "";
  });
  effect(() => {
    const measured = workspace.measuredSoFar.value;
    setText(byId("solving"), measured ? `Solving… ${measured} APs measured` : "Solving…");
  });
  effect(() => {
    const isStale = !workspace.isCurrent.value;
    byId("results").ariaBusy = String(isStale);
    document.body.removeAttribute("data-stale");
    const timer = isStale ? setTimeout(() => document.body.setAttribute("data-stale", ""), fadeAfterMs) : undefined;
    return () => clearTimeout(timer);
  });
  bindImpossible(app);
}

function bindImpossible(app: App): void {
  effect(() => {
    const { study, answer } = app.workspace.shown.value;
    const short = answer?.result.short_users;
    byId("impossible").hidden = !short;
    if (!short) return;
    const se = study.maxMinSE.value;
    setText(byId("impossible-text"), `This target is impossible: ${fallShort(short)}.`);
    byId("use-highest").hidden = !se;
    if (se) setText(byId("use-highest"), `Use the highest possible, ${attainable(se)}`);
  });
  onClick("use-highest", () => {
    const { scene, maxMinSE } = app.workspace.study.value;
    if (!maxMinSE.value) return;
    const target_se = attainable(maxMinSE.value);
    const { users } = scene.scenario;
    const lowered = Array.isArray(users)
      ? { users: users.map((u) => ({ ...u, target_se: u.target_se && Math.min(u.target_se, target_se) })) }
      : {};
    void app.change({ action: "apply", text: JSON.stringify({ target_se, ...lowered }) });
  });
}
