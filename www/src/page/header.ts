// What every screen shares: the ways between them, the theme, the dialogs and Undo's key.

import { effect } from "@preact/signals-core";
import { loadAsset } from "../assets";
import { byId, download, isFramed, onClick, textBoxes } from "../dom";
import { errorText } from "../format";
import type { App } from "../state/app";
import { parseFragment } from "../state/options";
import { applyLook, scrollToStory } from "./look";

export function bindHeader(app: App): void {
  const reporting = (action: Promise<unknown>) => action.catch((error: unknown) => app.notify(errorText(error), "error"));
  onClick("theme", () => app.setView({ theme: app.view.value.theme === "dark" ? "light" : "dark" }));
  byId("full-screen").hidden = !document.fullscreenEnabled;
  onClick("full-screen", () =>
    reporting(document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
  );
  onClick("notices", () =>
    reporting(loadAsset("notices").then((text) => download("THIRD-PARTY-NOTICES.txt", text, "text/plain"))),
  );
  for (const button of byId("header").querySelectorAll("button")) button.disabled = false;

  for (const dialog of document.querySelectorAll("dialog")) {
    onClick(`open-${dialog.id}`, () => dialog.showModal());
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
    // One that a dropped file opened has nowhere to give the focus back to.
    dialog.addEventListener("close", () => {
      if (!isFramed && !dialog.open && (document.activeElement === document.body || dialog.contains(document.activeElement)))
        byId(`open-${dialog.id}`).focus();
    });
  }

  addEventListener("keydown", (event) => {
    const isElsewhere = event.target instanceof Element && (event.target.matches(textBoxes) || event.target.closest("#story"));
    const isUndo = event.key === "z" && (event.ctrlKey || event.metaKey) && !event.shiftKey;
    if (isUndo && !isElsewhere && !document.querySelector("dialog[open]")) void app.undo();
  });
  addEventListener("click", (event) => followLinkWithin(app, event));
  for (const link of document.querySelectorAll<HTMLElement>("#open-lab, #open-door"))
    for (const type of ["pointerenter", "focus"])
      link.addEventListener(type, () => {
        // For a new tab, which has only the address to go by.
        const view = { ...app.resting.value.view, story: undefined, lab: link.id === "open-lab" ? "1" : "0" } as const;
        link.setAttribute("href", `#${app.linkStore.shorten(app.linkTo({ view, entrants: [] })).short}`);
      });
}

/** The look comes first, since the map reads its colours from it. */
export function followLook(app: App): void {
  effect(() => applyLook({ ...app.view.value, method: app.workspace.method.value }));
}

/** Such a link leads to another screen or a part of the story, and leaves the visitor's scene as it is. */
function followLinkWithin(app: App, event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a[data-keeps-scene]") : null;
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { story, lab, view } = parseFragment(link.getAttribute("href") ?? "").options;
  if (story) {
    document.getElementById(`story=${story}`)?.focus({ preventScroll: true });
    return scrollToStory(story, app.player.clock.prefersStill() ? "instant" : "smooth");
  }
  app.goTo(lab === "0" ? "door" : "lab", view === "code" ? { view } : {});
  scrollTo(0, 0);
  byId(lab === "0" ? "open-lab" : "open-door").focus({ preventScroll: true });
}
