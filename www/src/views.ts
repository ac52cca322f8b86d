// Each view beyond the map is a bundle of its own, run when it is first opened.

import * as signals from "@preact/signals-core";
import { loadPart, type Part } from "./assets";
import type { DayExports } from "./files/export";
import { errorText } from "./format";
import type { MapView } from "./map/map";
import type { App, Notice } from "./state/app";

declare global {
  interface Window {
    /** tools/bundle.ts points the views at this, since signals work only within one copy of their library. */
    cellwakeSignals: typeof signals;
  }
}
window.cellwakeSignals = signals;

/** What a view is given beside the app. */
export interface Stage {
  map: MapView;
  /** For the Day view to fill. */
  dayExports: signals.Signal<DayExports | undefined>;
}

export function bindViews(app: App, stage: Stage): void {
  const reconnections = signals.signal(0);
  addEventListener("online", () => reconnections.value++);

  function loadWhen(name: Part, isWanted: () => boolean): void {
    const wanted = signals.computed(isWanted);
    let isAsked = false;
    let failure: Notice | undefined;
    signals.effect(() => {
      void reconnections.value;
      if (!wanted.value || isAsked) return;
      isAsked = true;
      loadPart<{ bind(app: App, stage: Stage): void }>(name).then(
        (view) => {
          if (app.notice.peek() === failure) app.retractNotice();
          view.bind(app, stage);
        },
        (error: unknown) => {
          isAsked = false;
          if (name === "code") [app.needsCode.value, app.codeView.value] = [false, new Error(errorText(error))];
          failure = app.notify(`This view could not be loaded: ${errorText(error)}.`, "error");
        },
      );
    });
  }

  for (const name of ["table", "figures", "day"] as const) loadWhen(name, () => app.view.value.view === name);
  loadWhen("code", () => app.needsCode.value || app.view.value.view === "code");
  loadWhen("turn", () => app.workspace.method.value === "manual");
  loadWhen("tour", () => app.view.value.tour !== undefined);
}
