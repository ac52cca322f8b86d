// What every exhibit has around its picture.

import { effect } from "@preact/signals-core";
import { mountControl } from "../controls/control";
import { h, setText } from "../dom";
import { attach, fadeWhileStale } from "../part";
import { mountSentence } from "../parts/sentence";
import type { Exhibit } from "../state/options";
import type { SceneModel } from "../state/scene";
import { scopeFor } from "../state/scope";
import { curve } from "./curve";
import { day } from "./day";
import type { Definition, Mounted, Stand } from "./definition";
import { louder } from "./louder";
import { map, puzzle, steps } from "./maps";
import { pair } from "./pair";
import { rivals } from "./rivals";

export const definitions: Record<Exhibit, Definition> = { map, louder, pair, puzzle, steps, curve, rivals, day };

interface Options extends Pick<Stand, "isMain" | "ebiten"> {
  /** Reset, and the ways out. */
  actions: HTMLElement[];
  hasTitle: boolean;
}

export function mountExhibit(
  parent: Element,
  model: SceneModel,
  name: Exhibit,
  options: Options,
): Mounted & { element: HTMLElement } {
  const definition = definitions[name];
  const box = (kind: string) => h("div", { class: kind });
  const [picture, side, controls, buttons] = [box("figure"), box("side"), box("controls"), box("buttons")];
  const [title, progress] = [h(options.isMain ? "h1" : "h2"), h("progress", { "aria-label": "Computed so far" })];
  const element = attach(
    parent,
    h(
      "div",
      { class: `exhibit ${definition.hasLargeMap ? "beside" : "over"}`, "data-exhibit": name },
      options.hasTitle ? title : "",
      picture,
      h("div", { class: "words" }, side, h("div", { class: "hands" }, buttons, controls)),
      h("div", { class: "ways", "data-live": "" }, ...options.actions),
      progress,
    ),
  );
  effect(() => setText(title, definition.title(model.view.value, model.workspace.method.value)));
  const mounted = definition.mount({ ...options, picture, side, buttons }, model);

  // Only the page as a whole has a place for notices.
  const refusal = () => (!options.isMain && model.notice.value.tone === "error" ? model.notice.value.text : "");
  mountSentence(side, () => refusal() || mounted.sentence(), true);
  scopeFor(
    () => model.view.value.controls?.join() ?? "usual",
    () => {
      const asked = model.view.value.controls;
      controls.parentElement?.classList.toggle("many", (asked ?? []).length > 1);
      if (!asked) mounted.mountControl?.(controls);
      if (asked?.includes("curve")) model.notify("The chart is an exhibit of its own: show=curve.");
      for (const key of asked ?? definition.controls) mountControl(controls, model, key, options.isMain);
    },
  );
  effect(() => {
    const share = mounted.progress?.();
    progress.hidden = share === undefined;
    progress.value = share ?? 0;
  });
  effect(() => element.setAttribute("aria-busy", String(!mounted.isSettled())));
  if (!mounted.progress) fadeWhileStale(element, () => !mounted.isSettled() && !model.workspace.isCurrent.value);
  return { ...mounted, element };
}
