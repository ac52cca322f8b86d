// The exhibits, as a bundle of their own: one filling the window, or several in the story.

import { effect } from "@preact/signals-core";
import { button, byId, h, isFramed } from "../dom";
import { offstage, snapshot } from "../files/snapshot";
import type { MapOptions } from "../map/map";
import type { Presence } from "../page/presence";
import type { App } from "../state/app";
import type { Exhibit } from "../state/options";
import { pause } from "../state/pause";
import type { SceneModel } from "../state/scene";
import { onDispose } from "../state/scope";
import { when } from "../state/when";
import { withView } from "../state/work";
import { definitions, mountExhibit } from "./frame";
import { inLab } from "./in-lab";

export { bindStory } from "../story/story";

export function fillWindow(parent: HTMLElement, app: App, name: Exhibit, ebiten: MapOptions["ebiten"]): Presence {
  const { hasLargeMap = false, hasSteps = false } = definitions[name];
  const reset = button("Reset", async () => {
    const { start = "", theme } = app.view.value;
    await app.open(decodeURIComponent(start), (work) => withView(work, { theme }));
  });
  // In a slide, the lab would have no room, and no way back.
  const toLab = h("a", isFramed ? { target: "_blank" } : {}, "Open in the lab");
  effect(() => void (toLab.href = `#${app.linkStore.shorten(app.linkTo(inLab(app.resting.value))).short}`));
  // The header's own buttons, which open its dialogs. A slide has been shared already.
  const borrowed = (isFramed ? ["open-export"] : ["open-export", "open-share"]).map((id) => byId(id));
  const place = borrowed.at(-1)?.nextSibling;
  const mounted = mountExhibit(parent, app, name, { isMain: true, ebiten, hasTitle: true, actions: [reset, ...borrowed, toLab] });
  onDispose(() => place?.before(...borrowed));
  return {
    hasLargeMap,
    hasSteps: () => hasSteps,
    // Long work has partial figures to show, and waits for its slide to be on stage.
    isReady: () => mounted.progress !== undefined || mounted.isSettled() || app.workspace.isCurrent.value,
    isSettled: mounted.isSettled,
    picture: async () => (await pictureOf(app, name)).markup,
  };
}

/** An exhibit as a slide of its own, whatever the window's size. Without its words, it is the picture and the control alone. */
export function pictureOf(
  model: SceneModel,
  name: Exhibit,
  hasWords = true,
): Promise<{ markup: string; title: string; sentence: string }> {
  return offstage(
    (stage) => {
      const sheet = stage.appendChild(h("div", { class: hasWords ? "sheet" : "sheet wordless" }));
      return { sheet, ...mountExhibit(sheet, model, name, { isMain: false, hasTitle: hasWords, actions: [] }) };
    },
    async ({ sheet, isSettled, sentence }) => {
      // A part takes its size, and then asks for its picture again.
      do await pause(30);
      while (!isSettled() && (await when(isSettled)));
      const title = definitions[name].title(model.view.value, model.workspace.method.value);
      return { markup: snapshot(sheet), title, sentence: sentence() ?? "" };
    },
  );
}
