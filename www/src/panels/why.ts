// One sentence on why no serving AP can sleep.

import { computed, effect, signal } from "@preact/signals-core";
import { byId, setText } from "../dom";
import { whyAwake } from "../sentences";
import type { App } from "../state/app";

/** A slider's next answer must not wait behind this. */
const restMs = 120;

export function bindWhy({ workspace, player, isSecret, isDay }: App): void {
  const [sentence, why] = [byId("why"), signal("")];
  const isShown = computed(() => !isSecret.value && !isDay.value);
  effect(() => {
    const { study, answer } = workspace.shown.value;
    const { serving = [], status } = answer?.result ?? {};
    const hasPlan = isShown.value && (status === "ok" || status === "time_limit") && !study.isHuge;
    sentence.ariaBusy = String(hasPlan);
    if (!hasPlan) return void (why.value = "");
    const outdated = new AbortController();
    const timer = setTimeout(async () => {
      const options = { scene: study.scene, signal: outdated.signal, heavy: true };
      const causes = await workspace.front.call("causes", { serving }, options).catch(() => undefined);
      if (outdated.signal.aborted) return;
      why.value = causes ? whyAwake(serving, causes) : "";
      sentence.ariaBusy = "false";
    }, restMs);
    return () => {
      clearTimeout(timer);
      outdated.abort();
    };
  });
  effect(() => {
    const isWaiting = sentence.toggleAttribute("data-waiting", !player.atEnd.value);
    setText(sentence, isWaiting && why.value ? "The last step will tell why the APs that serve cannot sleep." : why.value);
  });
}
