import { effect } from "@preact/signals-core";
import { button, setText } from "../dom";
import { attainable } from "../format";
import { attach } from "../part";
import type { Edit, Scene } from "../solver/protocol";
import type { SceneModel } from "../state/scene";

/** Offers the highest target while the present one is impossible. */
export function mountHighest(parent: Element, model: SceneModel, label: (se: number, scene: Scene) => string): HTMLElement {
  const { workspace } = model;
  const isImpossible = () => workspace.shown.value.answer?.result.status === "infeasible";
  const highest = () => isImpossible() && workspace.shown.value.study.maxMinSE.value;
  workspace.need(() => (isImpossible() ? ["maxMin"] : []));
  const offer = attach(
    parent,
    button(
      "",
      () => {
        const { scene, maxMinSE } = workspace.study.value;
        return maxMinSE.value && lowerTargets(model, scene, attainable(maxMinSE.value));
      },
      { class: "primary highest" },
    ),
  );
  effect(() => {
    const se = highest();
    offer.hidden = !se;
    if (se) setText(offer, label(attainable(se), workspace.shown.value.study.scene));
  });
  return offer;
}

/** Lowers each target that is above a rate, in one step for Undo, and raises none. */
function lowerTargets(model: SceneModel, { scenario, users }: Scene, highest: number): Promise<unknown> {
  const edits = users.flatMap(({ target_se = 0 }, index): Edit[] =>
    target_se > highest ? [{ action: "target", index, text: String(highest) }] : [],
  );
  if (scenario.target_se > highest) edits.push({ action: "set", key: "target_se", text: String(highest) });
  const gesture = {};
  return Promise.all(edits.map((edit) => model.change(edit, { gesture })));
}
