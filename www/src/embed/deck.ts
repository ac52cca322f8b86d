// Living in a slide: when the steps play, and following the deck.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { isFramed } from "../dom";
import type { MapView } from "../map/map";
import type { App } from "../state/app";
import { longestLink } from "../state/store";
import { bindKeys } from "./keys";
import type { SceneMessage, SlideMessage, StepsMessage } from "./slide-script";

// The deck may speak before the solver has loaded, so these listen from the start.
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

export function bindDeck(app: App, map: MapView): void {
  const { player } = app;
  const isPrinted = computed(() => Boolean(slide.value?.print));
  const isScripted = computed(() => slide.value !== undefined);
  const isShown = computed(() => slide.value?.shown ?? started.value);
  const hasMap = computed(() => map.state.value !== "loading");
  const clickerSteps = computed(() => app.view.value.clicker === "steps");
  const deckSteps = computed(() => isScripted.value && clickerSteps.value && !isPrinted.value);
  effect(() => {
    player.onStage.value = isPrinted.value || (hasMap.value && tabVisible.value && inView.value && isShown.value !== false);
    map.graphics.isWanted.value = player.onStage.value;
    map.graphics.parks.value = isPrinted.value;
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
      if (!isTouched && map.state.value === "ready" && !deckSteps.value && !isPrinted.value) player.begin(app.view.value);
    });
  });

  function showTheEnd(): void {
    map.measure();
    if (app.isDay.peek()) app.show.peek()?.seek(Infinity);
    else player.cue(Infinity);
  }
  effect(() => {
    if (isPrinted.value && app.show.value && hasMap.value) untracked(showTheEnd);
  });
  addEventListener("beforeprint", () => {
    if (isFramed) showTheEnd();
    map.host.drawNow();
  });

  followFragments(app, deckSteps);
  reportScene(app, map);
  bindKeys(app, { isShown, ownsKeys: computed(() => clickerSteps.value && !isScripted.value) });
}

/** Tells the slide's script what it needs to open this scene again, and when a scene in print is done. */
function reportScene(app: App, map: MapView): void {
  const first = app.fragment.peek();
  let hasChanged = false;
  const isAsked = computed(() => Boolean(slide.value?.keepsScene));
  const isStill = computed(
    () =>
      Boolean(slide.value?.print) &&
      (map.state.value === "unavailable" || map.graphics.state.value === "parked") &&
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
  // Workers start again when they are next called.
  effect(() => {
    if (!isStill.value && (map.graphics.state.value !== "lost" || map.graphics.isWanted.value)) return undefined;
    const timer = setTimeout(() => app.workspace.rest(), 1000);
    return () => clearTimeout(timer);
  });
}

/** Keeps the slide's fragments and the app's steps alike, whichever moves. */
function followFragments(app: App, deckSteps: { readonly value: boolean }): void {
  const deckAt = computed(() => slide.value?.at ?? 0);
  const tell = (message: Omit<StepsMessage, "type">) => parent.postMessage({ type: "cellwake:steps", ...message }, "*");
  const count = computed(() => app.show.value?.position().count ?? 0);
  const hasSteps = computed(() => count.value > 0);
  let agreed: number | undefined;
  effect(() => {
    const [show, at] = [app.show.value, deckAt.value];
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
    if (deckSteps.value) tell({ count: count.value });
  });
  effect(() => {
    const at = app.show.value?.position().at;
    if (!deckSteps.value || agreed === undefined || at === undefined || at === agreed) return;
    tell({ count: count.peek(), at: (agreed = at) });
  });
}
