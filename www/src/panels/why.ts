// One sentence on why no serving AP can sleep.

import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { byId, setSentence } from "../dom";
import type { Why } from "../sentences";
import type { App } from "../state/app";

export function bindWhy({ player, view }: App, why: ReadonlySignal<Why | undefined>): void {
  const element = byId("why");
  // The last sentence stands until the next one comes, so that it does not flicker.
  let sentence = "";
  effect(() => {
    sentence = why.value?.sentence ?? sentence;
    element.ariaBusy = String(!why.value);
    const isWaiting = element.toggleAttribute("data-waiting", !player.atEnd.value);
    setSentence(element, isWaiting && sentence ? "The last step will tell why the APs that serve cannot sleep." : sentence);
  });
  // An embed's one column is full of sliders, so there it stands under the map.
  const isEmbedded = computed(() => view.value.embed === "1");
  effect(() => byId(isEmbedded.value ? "transport" : "tiles").after(element));
}
