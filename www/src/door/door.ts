// The front door: the map with a method playing, one sentence, one bar and six sliders.

import { computed, effect } from "@preact/signals-core";
import { mountHighest } from "../controls/highest";
import { mountPlaces } from "../controls/places";
import { playButton } from "../controls/player";
import { sixKeys } from "../controls/settings";
import { mountSetting } from "../controls/slider";
import { button, h, setText } from "../dom";
import { dataRate, methodName } from "../format";
import { NodeCard } from "../map/card";
import { mountLegend } from "../map/legend";
import { MapView, type MapOptions } from "../map/map";
import { mountNodes } from "../map/nodes";
import { playedSteps } from "../map/steps";
import type { Presence } from "../page/presence";
import { attach, fadeWhileStale } from "../part";
import { mountMeter } from "../parts/meter";
import { mountSentence, stepSentence } from "../parts/sentence";
import { whySame } from "../plain";
import { watchIdleMove } from "../state/idle-move";
import { watchCauses } from "../state/reasons";
import type { SceneModel } from "../state/scene";
import { scopeFor } from "../state/scope";

/** The root has the door's words, and a slot for each part. The build has filled those once, for the opening scene. */
export function mountDoor(root: HTMLElement, model: SceneModel, ebiten?: MapOptions["ebiten"]): Presence {
  const { workspace, player } = model;
  const slot = (name: string) => root.querySelector(`[data-slot="${name}"]`) ?? root;
  const built = [...root.querySelectorAll("[data-built]:not(.slider)")];
  for (const element of built) for (const named of [element, ...element.querySelectorAll("[id]")]) named.removeAttribute("id");

  for (const key of sixKeys) {
    const row = mountSetting(slot("sliders"), model, key, { hasId: true, hasSymbol: true });
    effect(() => void (row.hidden = model.view.value.controls?.includes(key) === false));
  }
  const steps = playedSteps(model);
  const showsField = () => model.view.value.field === "1";
  const map = new MapView(slot("map"), { solver: workspace.front, source: () => steps, isMain: () => true, ebiten, showsField });
  mountNodes(map, model, { card: new NodeCard(root, model, map, steps.selected, true), canEdit: true });
  workspace.need(() => ["allOn"]);
  fadeWhileStale(root, () => !workspace.isCurrent.value);

  // What the build made stays until its like can take its place.
  const page = root.ownerDocument.documentElement;
  const isSettled = () => workspace.isSettled.value && map.isSettled.value && workspace.study.value.allOnW.value !== undefined;
  let isLive = built.length === 0 || page.dataset.opening !== "own";
  scopeFor(
    () => (isLive ||= isSettled() || workspace.editsPending.value > 0),
    () => {
      for (const element of built) element.remove();
      delete page.dataset.opening;
      mountMeter(slot("meter"), model);
      attach(slot("play"), playButton(player));
      mountSentence(slot("sentence"), doorSentence(model));
      mountHighest(slot("sentence"), model, (se, scene) => `Use the highest, ${dataRate(scene, se)}`);
      mountLegend(slot("legend"), map, true);
      mountPlaces(slot("choices"), model);
      attach(
        slot("choices"),
        button("New layout", () => model.change({ action: "redraw" })),
      );
      // The lab may have chosen another.
      const method = attach(slot("choices"), h("span", { class: "hint" }));
      effect(() => setText(method, workspace.method.value === "paper" ? "" : methodName(workspace.method.value)));
    },
  );
  return { hasLargeMap: true, hasSteps: () => true, isReady: () => map.isReady.value && workspace.isCurrent.value, isSettled };
}

/** Tells the step, or why a slider has left the plan as it was. */
export function doorSentence(model: SceneModel, mayInvite = true): () => string | undefined {
  const { workspace, player, journal } = model;
  const move = watchIdleMove(workspace, sixKeys);
  const causes = watchCauses(model, () => move.value?.key === "p_bb_w");
  const isUntouched = computed(() => !journal.canUndo.value);
  return () => {
    const [made, { study, answer }] = [move.value, workspace.shown.value];
    if (made && answer && player.atEnd.value) return whySame(made, study.scene, answer.result, causes.value);
    const invites = mayInvite && isUntouched.value && player.atEnd.value && answer?.result.status === "ok";
    return `${stepSentence(model)}${invites ? " Drag one, or tap it." : ""}`;
  };
}
