// One sentence on why no serving AP can sleep, or on why a slider has left the same ones serving.

import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { button, byId, setSentence } from "../dom";
import { whySameAtPrice, whySameAmongAPs, type Why } from "../sentences";
import { isSameBut, type Cause } from "../solver/protocol";
import type { App } from "../state/app";
import type { Shown } from "../state/workspace";
import { goToSetting, isInCity } from "./presets";

interface Reasons {
  causes: ReadonlySignal<Cause[] | undefined>;
  why: ReadonlySignal<Why | undefined>;
}

export function bindWhy(app: App, { why, causes }: Reasons): void {
  const { player, view, workspace } = app;
  const element = byId("why");
  const move = watchIdleMove(app);
  const offer = button("Try the city", () => goToSetting(app, "city"));
  const whySame = computed(() => {
    const [made, { study, answer }] = [move.value, workspace.shown.value];
    if (!made || !answer || !causes.value?.length) return undefined;
    if (made.key === "aps") return whySameAmongAPs(study.scene, answer.result, made.from.study.scene.aps.length);
    return whySameAtPrice(study.scene, answer.result, causes.value);
  });
  // The last sentence stands until the next one comes, so that it does not flicker.
  let [sentence, isOffered] = ["", false];
  effect(() => {
    if (why.value) [sentence, isOffered] = [whySame.value ?? why.value.sentence, Boolean(whySame.value)];
    element.ariaBusy = String(!why.value);
    const isWaiting = element.toggleAttribute("data-waiting", !player.atEnd.value && !isOffered);
    const offersCity = isOffered && !isInCity(workspace.scene.value) && view.value.embed === "0";
    const text = isWaiting && sentence ? "The last step will tell why the APs that serve cannot sleep." : sentence;
    if (offersCity && element.textContent === `${text} ${offer.textContent}`) return;
    setSentence(element, text);
    if (offersCity) element.append(" ", offer);
  });
  // An embed's one column is full of sliders, so there it stands under the map.
  const isEmbedded = computed(() => view.value.embed === "1");
  effect(() => byId(isEmbedded.value ? "transport" : "saving-basis").after(element));
}

/** Set while the last change, with those like it before, has moved one of three sliders and left the plan's APs as they were. */
function watchIdleMove({ workspace }: App): ReadonlySignal<{ key: string; from: Shown } | undefined> {
  let run: { key: string; from: Shown } | undefined;
  let last: Shown | undefined;
  return computed(() => {
    const shown = workspace.shown.value;
    const { scene } = shown.study;
    if (last?.method !== shown.method) run = undefined;
    else if (last.study !== shown.study) {
      const before = last;
      const key = ["p_bb_w", "delta", "aps"].find((moved) => isSameBut(before.study.scene, scene, [moved]));
      run = key === run?.key ? run : key ? { key, from: before } : undefined;
    }
    last = shown;
    const [was, now] = [run?.from.answer?.result, shown.answer?.result];
    if (!run || shown.method === "manual" || was?.status !== "ok" || now?.status !== "ok") return undefined;
    // Taking one AP off the map renumbers the rest, and dragging one is no move of a slider.
    const places = ({ study }: Shown) => JSON.stringify(now.serving.map((ap) => study.scene.aps[ap]));
    const hasMoved =
      run.key === "aps" ? run.from.study.scene.aps.length !== scene.aps.length : !isSameBut(run.from.study.scene, scene, []);
    return hasMoved && String(was.serving) === String(now.serving) && places(run.from) === places(shown) ? run : undefined;
  });
}
