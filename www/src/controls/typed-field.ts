import { effect } from "@preact/signals-core";
import { h } from "../dom";
import { withDecimalPoint } from "../format";
import { valueOf, type Scene } from "../solver/protocol";
import type { SceneModel } from "../state/scene";

/** A box to type a parameter in. Whatever is refused gives way to the last good value. */
export function typedField(
  model: SceneModel,
  key: string,
  attributes: Record<string, string>,
  submit: (text: string) => unknown,
): HTMLInputElement {
  const field = h("input", { type: "text", autocomplete: "off", spellcheck: "false", "data-key": key, ...attributes });
  const show = (scene: Scene) => (field.value = String(valueOf(scene, key)));
  effect(() => void show(model.workspace.scene.value));
  field.addEventListener("change", async () => {
    await submit(withDecimalPoint(field.value));
    show(model.workspace.scene.value);
  });
  return field;
}
