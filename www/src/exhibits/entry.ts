// The exhibits, as a bundle of their own: one filling the window, or several in the story.

import { effect } from "@preact/signals-core";
import { button, byId, h, isFramed } from "../dom";
import type { MapOptions } from "../map/map";
import type { Presence } from "../page/presence";
import type { App } from "../state/app";
import type { Exhibit } from "../state/options";
import { onDispose } from "../state/scope";
import { withView } from "../state/work";
import { definitions, mountExhibit } from "./frame";
import { inLab } from "./in-lab";
import { pictureOf } from "./picture";
import { mountSlides } from "./slides";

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
    slides: mountSlides(byId("slides-choice"), app, name),
  };
}
