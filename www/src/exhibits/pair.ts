// What does this one setting change? The same network twice, on one scale.

import { computed, effect } from "@preact/signals-core";
import { menus } from "../controls/control";
import { isNumberKey, settings } from "../controls/settings";
import { h, setText } from "../dom";
import { count, methodName } from "../format";
import { MapView } from "../map/map";
import { stepSource } from "../map/steps";
import { isSameScene, methods, valueOf, type Choice, type Scene } from "../solver/protocol";
import { editScene } from "../state/edits";
import { keptAnswer } from "../state/lookup";
import type { View } from "../state/options";
import { SceneModel } from "../state/scene";
import { withoutItsPast } from "../state/step";
import type { Definition } from "./definition";
import { pairSentence, sideCaption, type Side } from "./words";

function differenceOf({ against = "small_cells:true" }: View): { key: string; text: string } {
  return { key: against.slice(0, against.indexOf(":")), text: against.slice(against.indexOf(":") + 1) };
}

function nameOf(key: string, scene: Scene, method: Choice): string {
  const { small_cells, warm_start, pilots, precoder, traffic, bandwidth_hz } = scene.scenario;
  if (key === "pilots") return pilots ? count(pilots, "pilot") : "A pilot each";
  if (isNumberKey(key)) return `${settings[key].name}: ${settings[key].text(valueOf(scene, key), bandwidth_hz)}`;
  const names: Partial<Record<string, string>> = {
    small_cells: small_cells ? "Small cells" : "Cell-free",
    warm_start: warm_start ? "Warm start" : "Cold start",
    precoder: menus.precoder.values[precoder],
    traffic: typeof traffic === "string" ? traffic : "Your traffic",
  };
  return names[key] ?? methodName(method);
}

export const pair: Definition = {
  title: (view) =>
    differenceOf(view).key === "small_cells" ? "Together, or in small cells?" : "What does this one setting change?",
  controls: ["target_se"],
  mount({ picture, isMain }, model) {
    const { workspace, view } = model;
    const against = computed(() => view.value.against);
    const question = computed(() => ({
      ...differenceOf({ ...view.peek(), against: against.value }),
      scene: workspace.scene.value,
      method: workspace.method.value,
      serve: workspace.serve.value,
    }));
    const { last, isCurrent } = keptAnswer(question, async ({ key, text, scene, method, serve }) => {
      if (key !== "method")
        return { scene: (await editScene(workspace.front, scene, { action: "set", key, text })).scene, method, serve };
      if (!methods.includes(text)) throw new Error(`the method must be one of ${methods.join(", ")}`);
      return { scene, method: text, serve };
    });
    const other = new SceneModel(model.journal.work.peek(), model.services);
    effect(() => {
      const changed = last.value?.answer;
      if (changed) other.journal.amend((work) => ({ ...work, ...changed }));
    });
    workspace.need(() => ["chosen"]);
    other.workspace.need(() => (last.value?.answer ? ["chosen"] : []));

    const [both, key] = [[model, other], () => question.value.key];
    const sceneOf = (side: SceneModel) => side.workspace.shown.value.study.scene;
    const frame = () => (sceneOf(other).area.width > sceneOf(model).area.width ? sceneOf(other) : sceneOf(model));
    const sideOf = (side: SceneModel): Side | undefined => {
      const { answer, method } = side.workspace.shown.value;
      return answer && { name: nameOf(key(), sceneOf(side), method), result: answer.result };
    };
    const maps = both.map((side) => {
      const [name, figures] = [h("b"), h("span", { "data-ink": "serving" })];
      const half = picture.appendChild(h("div", {}, h("p", { class: "caption" }, name, " ", figures)));
      effect(() => {
        const now = sideOf(side);
        setText(name, now?.name ?? "");
        setText(figures, now ? sideCaption(now) : "");
      });
      const shown = () => side.workspace.shown.value;
      const plan = stepSource(shown, () => (shown().answer?.after.length ?? 0) - 1);
      const source = { ...plan, transition: () => ({ ...plan.transition(), now: withoutItsPast(plan.transition().now) }) };
      const showsField = () => view.value.field === "1";
      return new MapView(half, {
        solver: side.workspace.front,
        source: () => source,
        boldness: 1.25,
        frame,
        showsField,
        isMain: () => isMain && side === model,
      });
    });

    const isSolved = () => isCurrent() && both.every((side) => side.workspace.isSettled.value);
    return {
      isSettled: () => (Boolean(last.value?.error) || isSolved()) && maps.every((map) => map.isSettled.value),
      sentence() {
        const error = last.value?.error ?? workspace.error.value ?? other.workspace.error.value;
        if (error) return `These cannot be compared: ${model.words(error)}.`;
        const [first, second] = both.map(sideOf);
        if (!first || !second) return "Solving…";
        if (!isCurrent() || !both.every((side) => side.workspace.isCurrent.value)) return undefined;
        if (isSameScene(sceneOf(model), sceneOf(other)) && first.name === second.name)
          return `Both sides are “${first.name}”, so nothing differs.`;
        return `${pairSentence(first, second)}${markings[key()] ?? ""}`;
      },
    };
  },
};

const markings: Partial<Record<string, string>> = {
  small_cells: " In small cells, each user has one access point, of its own tint.",
  pilots: " Users who share a pilot look alike.",
};
