// One bar of a plan's power, against that with every AP awake.

import { effect } from "@preact/signals-core";
import { h, setText } from "../dom";
import { watts } from "../format";
import { attach } from "../part";
import type { SceneModel } from "../state/scene";
import { afterStep, ratesOf } from "../state/step";

export function mountMeter(parent: Element, { workspace, player }: SceneModel): void {
  workspace.need(() => ["chosen", "allOn"]);
  const [total, basis, bar] = [h("b"), h("span"), h("i")];
  const meter = attach(parent, h("div", { class: "meter" }, total, basis, h("div", { "aria-hidden": "true" }, bar)));
  effect(() => {
    const { study, answer } = workspace.shown.value;
    const after = afterStep(answer, player.index.value);
    const isImpossible = answer?.result.status === "infeasible" && player.atEnd.value;
    setText(total, isImpossible ? "Impossible" : after ? watts(after.tally.total_w) : "…");
    meter.toggleAttribute(
      "data-short",
      ratesOf(after?.moment).some((rate) => rate < 100),
    );
    meter.toggleAttribute("data-measuring", after?.tally.serving === 0 && after.tally.measured > 0 && !isImpossible);
    // The last basis stays until the next has come, so that it does not flicker under a slider.
    const allOnW = study.allOnW.value;
    if (allOnW === undefined && !study.isHuge) return;
    setText(basis, allOnW ? `all awake: ${watts(allOnW)}` : "");
    bar.style.width = `${allOnW && after ? Math.min(100, (100 * after.tally.total_w) / allOnW).toFixed(1) : 0}%`;
  });
}
