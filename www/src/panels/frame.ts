// What surrounds the panels: views, theme, full screen and dialogs.

import { effect } from "@preact/signals-core";
import { loadAsset } from "../assets";
import { byId, download, isFramed, onClick } from "../dom";
import { errorText } from "../format";
import type { App } from "../state/app";
import type { Options, View } from "../state/options";
import { withView } from "../state/work";
import { presentLink, savedLink } from "./address";

/** Also called before the solver has loaded, so that the page never changes its look. */
export function applyLook({ theme, embed, view, tour, method, reveal, margins, controls }: Options): void {
  const look = {
    theme,
    embed,
    view,
    margins,
    curve: controls?.includes("curve") ? "1" : "0",
    tour: String(tour ?? ""),
    turn: method === "manual" && view !== "day" ? reveal : "",
  };
  const { dataset } = document.documentElement;
  // Setting one, even to what it is, restyles the whole page.
  for (const [key, value] of Object.entries(look)) if (dataset[key] !== value) dataset[key] = value;
}

export function bindFrame(app: App): void {
  effect(() => applyLook({ ...app.view.value, method: app.workspace.method.value }));
  bindTourOffer(app);
  const openView = viewOpener(app);
  for (const tab of byId("views").querySelectorAll("button")) {
    const view = tab.value as View["view"];
    tab.addEventListener("click", () => void openView(view));
    effect(() => {
      tab.ariaPressed = String(app.view.value.view === view);
    });
  }
  onClick("theme", () => app.setView({ theme: app.view.value.theme === "dark" ? "light" : "dark" }));

  byId("full-screen").hidden = !document.fullscreenEnabled;
  onClick("full-screen", () =>
    reporting(app, document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
  );
  onClick("skip-nodes", () => byId(app.workspace.method.value === "manual" ? "hint" : "play").focus());
  onClick("notices", () =>
    reporting(
      app,
      loadAsset("notices").then((text) => download("THIRD-PARTY-NOTICES.txt", text, "text/plain")),
    ),
  );

  for (const dialog of document.querySelectorAll("dialog")) {
    onClick(`open-${dialog.id}`, () => dialog.showModal());
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
    // One that a dropped file opened has nowhere to give the focus back to.
    dialog.addEventListener("close", () => {
      if (!isFramed && !dialog.open && (document.activeElement === document.body || dialog.contains(document.activeElement)))
        byId(`open-${dialog.id}`).focus();
    });
  }
}

/** The Day tab opens on a warm start. A day that has been shown, as by a link, stays as it is. */
function viewOpener(app: App): (view: View["view"]) => Promise<void> {
  let isColdByChoice = false;
  effect(() => {
    if (app.isDay.value) isColdByChoice = !app.workspace.scene.value.scenario.warm_start;
  });
  return async (view) => {
    if (view === "day" && !isColdByChoice && !app.home.value.scene.scenario.warm_start)
      await app.change({ action: "set", key: "warm_start", text: "true" }, { gesture: {}, view: { view } });
    else await app.journal.commit((work) => withView(work, { view }));
  };
}

/** The plain page offers the tour; a link or an embed opens as it is. */
function bindTourOffer(app: App): void {
  const isPlain = !presentLink() && !isFramed && !savedLink();
  byId("start-tour").classList.toggle("primary", isPlain);
  onClick("start-tour", () => app.open(`tour=1&theme=${app.view.value.theme}`));
}

function reporting(app: App, action: Promise<unknown>): Promise<unknown> {
  return action.catch((error: unknown) => app.notify(errorText(error), "error"));
}
