// The lab: every view and setting. It is built when it is first opened, and then only rests while another screen shows.

import { computed, effect, signal } from "@preact/signals-core";
import { byId } from "../dom";
import type { MapOptions } from "../map/map";
import type { Presence } from "../page/presence";
import { bindComparison } from "../panels/compare";
import { bindControls } from "../panels/controls";
import { bindDetour } from "../panels/detour";
import { bindMethods } from "../panels/methods";
import { bindPresets } from "../panels/presets";
import { bindRule } from "../panels/rule";
import { bindSetups } from "../panels/setups";
import { bindSummary } from "../panels/summary";
import { bindTabs } from "../panels/tabs";
import { bindTransport, bindTurn } from "../panels/transport";
import { bindWhy } from "../panels/why";
import type { App } from "../state/app";
import { onDispose } from "../state/scope";
import { bindCurve } from "./curve";
import { exportsOf } from "./exports";
import { mountLabMap } from "./map";
import { mountSliders } from "./sliders";
import { bindViews, type Stage } from "./views";

/** Returns what opens it, for as long as the present scope lasts. */
export function bindLab(app: App, ebiten: MapOptions["ebiten"]): () => Presence {
  const { workspace } = app;
  const isOpen = signal(false);
  // Table and Figures hide the map.
  const hasMap = computed(() => !["table", "figures"].includes(app.view.value.view));
  const isViewIn = signal(false);
  const isReady = (hasPicture: boolean) => isViewIn.value && (hasPicture || !hasMap.value);
  const labMap = mountLabMap(app, () => isOpen.value, { ebiten, isReady });
  const { map, card, preview, dayMap } = labMap;
  const stage: Stage = { dayMap, dayExports: signal(undefined), figuresExport: signal(undefined) };
  for (const bind of [bindTabs, bindMethods, bindPresets, bindDetour, bindSetups, bindSummary]) bind(app);
  for (const bind of [bindComparison, bindRule, bindTransport, bindTurn]) bind(app);
  bindControls(app, card);
  bindWhy(app, labMap);
  bindCurve(app, preview);
  const isLoaded = bindViews(app, stage);
  effect(() => void (isLoaded(app.view.value.view) && (isViewIn.value = true)));
  effect(() => void (hasMap.value || card.hover(undefined)));

  return () => {
    isOpen.value = true;
    onDispose(() => (isOpen.value = false));
    workspace.need(() => ["allOn", "maxMin", "curve", ...app.compared.value]);
    mountSliders(app);
    return {
      hasLargeMap: true,
      hasSteps: () => app.view.value.view !== "figures",
      isReady: () => !hasMap.value || map.isReady.value || byId("stage").clientWidth === 0,
      isSettled: () => workspace.isSettled.value && (!hasMap.value || map.isSettled.value),
      ...exportsOf(app, labMap, stage),
    };
  };
}
