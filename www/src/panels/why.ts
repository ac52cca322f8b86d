// One sentence on why no serving AP can sleep, or on why a slider has left the same ones serving.

import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { goToSetting, settingOf } from "../controls/places";
import { button, byId, setSentence } from "../dom";
import { whySameAtPrice, whySameAmongAPs, type Why } from "../sentences";
import type { Cause } from "../solver/protocol";
import type { App } from "../state/app";
import { watchIdleMove } from "../state/idle-move";

interface Reasons {
  causes: ReadonlySignal<Cause[] | undefined>;
  why: ReadonlySignal<Why | undefined>;
}

export function bindWhy(app: App, { why, causes }: Reasons): void {
  const { player, view, workspace } = app;
  const element = byId("why");
  const move = watchIdleMove(workspace, ["p_bb_w", "delta", "aps"]);
  const offer = button("Try the city", () => goToSetting(app, "city"));
  const whySame = computed(() => {
    const [made, { study, answer }] = [move.value, workspace.shown.value];
    if (!made || !answer || !causes.value?.length) return undefined;
    if (made.key === "aps") return whySameAmongAPs(study.scene, answer.result, made.before.scene.aps.length);
    return whySameAtPrice(study.scene, answer.result, causes.value);
  });
  // The last sentence stands until the next one comes, so that it does not flicker.
  let [sentence, isOffered] = ["", false];
  effect(() => {
    if (why.value) [sentence, isOffered] = [whySame.value ?? why.value.sentence, Boolean(whySame.value)];
    element.ariaBusy = String(!why.value);
    const isWaiting = !player.atEnd.value && !isOffered;
    const offersCity = isOffered && settingOf(workspace.scene.value) !== "city" && view.value.embed === "0";
    const text = isWaiting ? "" : sentence;
    if (offersCity && element.textContent === `${text} ${offer.textContent}`) return;
    setSentence(element, text);
    if (offersCity) element.append(" ", offer);
  });
  // An embed's one column is full of sliders, so there it stands under the map.
  const isEmbedded = computed(() => view.value.embed === "1");
  effect(() => byId(isEmbedded.value ? "transport" : "saving-basis").after(element));
}
