import { h } from "../dom";
import { offstage, snapshot } from "../files/snapshot";
import type { Exhibit } from "../state/options";
import { pause } from "../state/pause";
import type { SceneModel } from "../state/scene";
import { when } from "../state/when";
import { definitions, mountExhibit } from "./frame";

/** An exhibit as a slide of its own, whatever the window's size. Without its words, it is the picture and the control alone. */
export function pictureOf(
  model: SceneModel,
  name: Exhibit,
  hasWords = true,
  stop?: AbortSignal,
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
    stop,
  );
}
