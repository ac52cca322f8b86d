// Each view beyond the map is a bundle of its own, run when it is first opened.

import * as signals from "@preact/signals-core";
import { loadPart, type Part } from "../assets";
import { errorText } from "../format";
import type { MapSource } from "../map/source";
import type { App } from "../state/app";
import type { Notice } from "../state/scene";
import type { DayExports, FiguresExport } from "./exports";

/** What a view is given beside the app. */
export interface Stage {
  /** Each is for its view to fill. */
  dayMap: signals.Signal<MapSource>;
  dayExports: signals.Signal<DayExports | undefined>;
  figuresExport: signals.Signal<FiguresExport | undefined>;
}

/** Returns what tells whether a view has nothing left to wait for. */
export function bindViews(app: App, stage: Stage): (view: string) => boolean {
  const awaited = signals.signal<string[]>(["table", "figures", "day", "code"]);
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
      loadPart<{ bind(app: App, stage: Stage): void }>(name)
        .then(
          (view) => {
            if (app.notice.peek() === failure) app.retractNotice();
            view.bind(app, stage);
          },
          (error: unknown) => {
            isAsked = false;
            if (name === "code") [app.needsCode.value, app.codeView.value] = [false, new Error(errorText(error))];
            failure = app.notify(`This view could not be loaded: ${errorText(error)}.`, "error");
          },
        )
        .finally(() => (awaited.value = awaited.peek().filter((other) => other !== name)));
    });
  }

  const isOpen = (name: Part) => app.screen.value === "lab" && app.view.value.view === name;
  for (const name of ["table", "figures", "day"] as const) loadWhen(name, () => isOpen(name));
  loadWhen("code", () => app.needsCode.value || isOpen("code"));
  return (view) => !awaited.value.includes(view);
}
