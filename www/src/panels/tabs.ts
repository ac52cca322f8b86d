import { effect } from "@preact/signals-core";
import { byId } from "../dom";
import type { App } from "../state/app";
import type { View } from "../state/options";
import { withView } from "../state/work";

export function bindTabs(app: App): void {
  const openView = viewOpener(app);
  for (const tab of byId("views").querySelectorAll("button")) {
    const view = tab.value as View["view"];
    tab.addEventListener("click", () => void openView(view));
    effect(() => void (tab.ariaPressed = String(app.view.value.view === view)));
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
