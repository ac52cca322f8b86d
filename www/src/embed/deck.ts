// Living in a slide: when the steps play, and following the deck.

import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import { isFramed } from "../dom";
import type { Screens } from "../page/screens";
import type { App } from "../state/app";
import { longestLink } from "../state/store";
import { bindKeys } from "./keys";
import type { SceneMessage, SlideMessage, StepsMessage } from "./slide-script";

/** What reveal.js itself has said of the slide. */
const started = signal<boolean | undefined>(undefined);
/** What a snippet's script has said, which is more. */
const slide = signal<SlideMessage | undefined>(undefined);
const inView = signal(!isFramed);
const tabVisible = signal(!document.hidden);
addEventListener("message", ({ data, source }: MessageEvent<unknown>) => {
  if (source !== parent) return;
  if (data === "slide:start" || data === "slide:stop") started.value = data === "slide:start";
  else if ((data as SlideMessage | undefined)?.type === "cellwake:slide") slide.value = data as SlideMessage;
});
document.addEventListener("visibilitychange", () => (tabVisible.value = !document.hidden));
if (isFramed)
  new IntersectionObserver((entries) => (inView.value = Boolean(entries.at(-1)?.isIntersecting))).observe(
    document.documentElement,
  );

export function bindDeck(app: App, screens: Screens): void {
  const { player } = app;
  const isPrinted = computed(() => Boolean(slide.value?.print));
  const isScripted = computed(() => slide.value !== undefined);
  const isShown = computed(() => slide.value?.shown ?? started.value);
  let hasHadMap = false;
  const hasMap = computed(() => (hasHadMap ||= Boolean(screens.present.value?.isReady())));
  const clickerSteps = computed(() => app.view.value.clicker === "steps");
  const deckSteps = computed(() => isScripted.value && clickerSteps.value && !isPrinted.value);
  effect(() => {
    player.onStage.value = isPrinted.value || (hasMap.value && tabVisible.value && inView.value && isShown.value !== false);
    screens.mayUseCanvas.value = player.onStage.value && !isPrinted.value;
  });

  // The replay opens by itself, once there is a map, only if nobody has touched it meanwhile.
  const { step } = app.view.peek();
  if (step || clickerSteps.peek()) player.begin(app.view.peek());
  let untouched: number | undefined = player.commands;
  effect(() => {
    if (!hasMap.value || isShown.value === false) return;
    untracked(() => {
      const isTouched = untouched !== undefined && untouched !== player.commands;
      untouched = undefined;
      if (!isTouched && !deckSteps.value && !isPrinted.value) player.begin(app.view.value);
    });
  });

  function showTheEnd(): void {
    if (app.isDay.peek()) app.playback.peek()?.seek(Infinity);
    else player.cue(Infinity);
  }
  effect(() => {
    if (isPrinted.value && app.playback.value && hasMap.value) untracked(showTheEnd);
  });
  if (isFramed) addEventListener("beforeprint", showTheEnd);

  // Undefined until that is known, so that a frame that loads again leaves the deck's place in its steps alone.
  const stepCount = computed(() => {
    const hasSteps = screens.present.value?.hasSteps();
    if (hasSteps === undefined) return undefined;
    return hasSteps && !app.workspace.error.value ? app.playback.value?.position().count || undefined : 0;
  });
  // The plans that a search reports on its way have other steps, and would lose the deck's place too.
  let hasSettled = false;
  const finalCount = computed(() => {
    hasSettled ||= app.isDay.value || app.workspace.isSettled.value;
    return hasSettled ? stepCount.value : undefined;
  });
  followFragments(app, deckSteps, finalCount);
  reportScene(app, screens);
  bindKeys(app, { isShown, stepCount, ownsKeys: computed(() => clickerSteps.value && !isScripted.value) });
}

/** Tells the slide's script what it needs to open this scene again, and when a scene in print is done. */
function reportScene(app: App, { present, canvas }: Screens): void {
  const first = app.fragment.peek();
  let hasChanged = false;
  const isAsked = computed(() => Boolean(slide.value?.keepsScene));
  const isStill = computed(
    () =>
      Boolean(slide.value?.print) &&
      Boolean(present.value?.isSettled()) &&
      app.workspace.isSettled.value &&
      app.pool.isIdle.value &&
      (!app.isDay.value || app.dayShow.value !== undefined),
  );
  effect(() => {
    const now = app.fragment.value;
    hasChanged ||= now !== first;
    const fragment = hasChanged ? now.length <= longestLink && now : undefined;
    if (isAsked.value)
      parent.postMessage({ type: "cellwake:scene", fragment, isStill: isStill.value } satisfies SceneMessage, "*");
  });
  // Workers start again when they are next called. One that is still busy is asked again.
  effect(() => {
    if (!isStill.value && (canvas.state.value === "drawing" || app.player.onStage.value)) return undefined;
    const timer = setInterval(() => app.workspace.rest(), 1000);
    return () => clearInterval(timer);
  });
}

/** Keeps the slide's fragments and the app's steps alike, whichever moves. */
function followFragments(app: App, deckSteps: ReadonlySignal<boolean>, count: ReadonlySignal<number | undefined>): void {
  const deckAt = computed(() => slide.value?.at ?? 0);
  const tell = (message: Omit<StepsMessage, "type">) => parent.postMessage({ type: "cellwake:steps", ...message }, "*");
  const hasSteps = computed(() => Boolean(count.value));
  let agreed: number | undefined;
  effect(() => {
    const [show, at] = [app.playback.value, deckAt.value];
    if (!deckSteps.value || !show || !hasSteps.value) return;
    untracked(() => {
      const by = at - show.position().at;
      agreed = at;
      if (by === 1) show.step(1);
      else if (by !== 0) show.seek(at);
      else if (app.isDay.value) show.pause();
    });
  });
  effect(() => {
    if (deckSteps.value && count.value !== undefined) tell({ count: count.value });
  });
  effect(() => {
    const at = app.playback.value?.position().at;
    if (!deckSteps.value || !hasSteps.value || agreed === undefined || at === undefined || at === agreed) return;
    tell({ count: count.peek() ?? 0, at: (agreed = at) });
  });
}
