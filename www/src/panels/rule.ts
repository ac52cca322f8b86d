// The rule of thumb under How it works, beside the optimum of the network on the map.

import { effect } from "@preact/signals-core";
import { byId, setText } from "../dom";
import { count, significant } from "../format";
import type { App } from "../state/app";

export function bindRule({ workspace, isSecret, view }: App): void {
  effect(() => {
    if (view.value.view !== "how") return;
    const study = workspace.study.value;
    const best = study.outcomeOf("optimal").value.answer?.result;
    const found = best?.status === "ok" && !isSecret.value ? `, and the optimum has ${count(best.serving.length, "AP")}` : "";
    const trust = study.scene.rule_holds ? "" : " This setting is outside its range.";
    setText(byId("rule-here"), `Here it gives ${significant(study.scene.rule_aps, 2)}${found}.${trust}`);
  });
}
