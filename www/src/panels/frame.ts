// What surrounds the panels: views, theme, full screen and dialogs.

import { effect } from "@preact/signals-core";
import { loadAsset } from "../assets";
import { byId, download, onClick } from "../dom";
import { errorText } from "../format";
import type { App } from "../state/app";
import type { Options } from "../state/options";

/** Also called before the solver has loaded, so that the page never changes its look. */
export function applyLook({ theme, embed, view }: Options): void {
  Object.assign(document.documentElement.dataset, { theme, embed, view });
}

export function bindFrame(app: App): void {
  effect(() => applyLook(app.view.value));
  for (const tab of byId("views").querySelectorAll("button")) {
    const view = tab.value as Options["view"];
    tab.addEventListener("click", () => app.setView({ view }));
    effect(() => {
      tab.ariaPressed = String(app.view.value.view === view);
    });
  }
  onClick("theme", () => app.setView({ theme: app.view.value.theme === "dark" ? "light" : "dark" }));

  byId("full-screen").hidden = !document.fullscreenEnabled;
  onClick("full-screen", () =>
    reporting(app, document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
  );
  onClick("skip-nodes", () => byId("play").focus());
  onClick("notices", () =>
    reporting(
      app,
      loadAsset("notices").then((text) => download("THIRD-PARTY-NOTICES.txt", text, "text/plain")),
    ),
  );

  for (const dialog of document.querySelectorAll("dialog")) {
    onClick(`open-${dialog.id}`, () => dialog.showModal());
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  }
}

function reporting(app: App, action: Promise<unknown>): Promise<unknown> {
  return action.catch((error: unknown) => app.notify(errorText(error), "error"));
}
