// The three exhibits whose picture is one large map.

import { computed, effect } from "@preact/signals-core";
import { mountHighest } from "../controls/highest";
import { playButton, stepButton } from "../controls/player";
import { h } from "../dom";
import { doorSentence } from "../door/door";
import { dataRate, methodName } from "../format";
import { NodeCard } from "../map/card";
import { mountLegend } from "../map/legend";
import { mountLabels } from "../map/lettering";
import { MapView } from "../map/map";
import { mountNodes } from "../map/nodes";
import { playedSteps } from "../map/steps";
import { mountMeter } from "../parts/meter";
import { stepSentence } from "../parts/sentence";
import { turnOf } from "../parts/turn";
import { plainOutline, plainSentence } from "../plain";
import type { SceneModel } from "../state/scene";
import type { Definition, Stand } from "./definition";
import { markToBeat, scoreSentence } from "./words";

function mountLargeMap({ picture, side, isMain, ebiten }: Stand, model: SceneModel, hasCard: boolean) {
  const { workspace, view } = model;
  const source = playedSteps(model);
  const showsField = () => view.value.field === "1";
  const map = new MapView(picture, {
    solver: workspace.front,
    source: () => source,
    boldness: 1.25,
    isMain: () => isMain,
    ebiten,
    showsField,
  });
  const card = hasCard ? new NodeCard(picture, model, map, source.selected, true) : undefined;
  mountNodes(map, model, { card, canEdit: isMain && hasCard });
  mountLegend(picture, map, true);
  mountMeter(side, model);
  const hasBasis = () => workspace.study.value.allOnW.value !== undefined || workspace.study.value.isHuge;
  return { map, isSettled: () => workspace.isSettled.value && map.isSettled.value && hasBasis() };
}

const offerHighest = ({ buttons }: Stand, model: SceneModel) =>
  mountHighest(buttons, model, (se, scene) => `Use the highest, ${dataRate(scene, se)}`);

export const map: Definition = {
  title: () => "How few access points are enough?",
  hasLargeMap: true,
  hasSteps: true,
  controls: ["target_se"],
  mount(stand, model) {
    offerHighest(stand, model);
    return { ...mountLargeMap(stand, model, true), sentence: doorSentence(model, false) };
  },
};

export const puzzle: Definition = {
  title: () => "Can you beat the method?",
  hasLargeMap: true,
  controls: [],
  mount(stand, model) {
    const { workspace } = model;
    const large = mountLargeMap(stand, model, false);
    mountLabels(large.map, { subjectsOnly: true });
    workspace.need(() => ["paper", "optimal"]);
    const paper = computed(() => workspace.shown.value.study.outcomeOf("paper").value);
    const best = computed(() => workspace.shown.value.study.outcomeOf("optimal").value);
    const { buttons, words } = turnOf(
      model,
      (scene, result, step) =>
        scoreSentence(result, paper.value.answer?.result, best.value.answer?.result) ??
        plainSentence(scene, result, step) + markToBeat(paper.value.answer?.result),
    );
    for (const id of ["hint", "reveal", "another"] as const)
      stand.buttons.append(Object.assign(buttons[id], stand.isMain && { id }));
    buttons.reveal.classList.remove("primary"); // trying comes first
    const isRevealed = () => model.isSecret.value || Boolean(best.value.done);
    const isScored = () => Boolean(paper.value.done) || workspace.study.value.isHuge;
    return { sentence: words, isSettled: () => large.isSettled() && isScored() && isRevealed() };
  },
};

export const steps: Definition = {
  title: (_, method) => (method === "paper" ? "How does the paper decide?" : `How does ${methodName(method)} decide?`),
  hasLargeMap: true,
  hasSteps: true,
  controls: [],
  mount(stand, model) {
    const { workspace, player } = model;
    const large = mountLargeMap(stand, model, true);
    const list = stand.side.appendChild(h("ol", { class: "outline" }));
    const method = computed(() => workspace.shown.value.method);
    const outline = computed(() => plainOutline(method.value));
    effect(() => {
      const kind = player.steps.value[player.index.value]?.kind;
      const lit = outline.value.findIndex(([, ...kinds]) => kind && kinds.includes(kind));
      list.replaceChildren(...outline.value.map(([text], i) => h("li", i === lit ? { "aria-current": "step" } : {}, text)));
    });
    stand.buttons.append(stepButton(player, -1), playButton(player), stepButton(player, 1));
    offerHighest(stand, model);
    return { ...large, sentence: () => stepSentence(model) };
  },
};
