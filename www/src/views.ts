// Each view beyond the map is a bundle of its own, fetched when it is first opened.

import * as signals from "@preact/signals-core";
import { loadAsset } from "./assets";
import { h } from "./dom";
import { errorText } from "./format";
import type { MapView } from "./map/map";
import type { App } from "./state/app";

export type ViewName = "table" | "figures";

declare global {
  interface Window {
    /** tools/bundle.ts points the views at this, since signals work only within one copy of their library. */
    cellwakeSignals: typeof signals;
    /** The exports of the view last run. */
    cellwakeView: { bind(app: App, map: MapView): void };
  }
}
window.cellwakeSignals = signals;

export function bindViews(app: App, map: MapView): void {
  function loadWhen(name: ViewName, isWanted: () => boolean): void {
    const wanted = signals.computed(isWanted);
    let isAsked = false;
    signals.effect(() => {
      if (!wanted.value || isAsked) return;
      isAsked = true;
      load(name).catch((error: unknown) => {
        isAsked = false;
        app.notify(`The ${name} view could not be loaded: ${errorText(error)}. Open it again to retry.`, "error");
      });
    });
  }

  async function load(name: ViewName): Promise<void> {
    const script = h("script", {}, await (await loadAsset(name)).text());
    document.head.append(script);
    script.remove();
    window.cellwakeView.bind(app, map);
  }

  for (const name of ["table", "figures"] as const) loadWhen(name, () => app.view.value.view === name);
}
