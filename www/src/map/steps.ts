// The steps of a solve, as a map draws them.

import { computed, signal, type ReadonlySignal, type Signal } from "@preact/signals-core";
import { mostListed } from "../format";
import type { Scene } from "../solver/protocol";
import { distinct } from "../state/distinct";
import { lookUp } from "../state/lookup";
import type { SceneModel } from "../state/scene";
import { afterStep, servingAt } from "../state/step";
import type { Shown } from "../state/workspace";
import { allAsleep, noMarks, stillSource, type MapSource, type Marks } from "./source";

/** One step of an answer, at rest. */
export function stepSource(shown: () => Shown, index: () => number, marks = () => noMarks): MapSource {
  const after = computed(() => afterStep(shown().answer, index()));
  const step = () => shown().answer?.result.steps[index()];
  const transition = computed(() => ({
    before: afterStep(shown().answer, index() - 1)?.moment ?? allAsleep,
    now: after.value?.moment ?? allAsleep,
  }));
  return {
    ...stillSource(() => shown().study.scene),
    transition: () => transition.value,
    marks,
    field() {
      const [{ study, answer }, { selected }] = [shown(), marks()];
      const sending = step()?.kind === "infeasible" ? (after.value?.heard ?? []) : servingAt(answer, index());
      return { scene: study.scene, sending, user: selected?.kind === "users" ? selected.index : undefined };
    },
    told: () => ({ step: step(), mentioned: [] }),
  };
}

export interface PlayedSteps extends MapSource {
  /** For the card to set. */
  selected: Signal<Marks["selected"]>;
}

/** A scene's answer, where its player has it. `named` is the APs that a sentence beside the map gives by number. */
export function playedSteps(model: SceneModel, named: () => number[] = () => []): PlayedSteps {
  const { workspace, player, view } = model;
  const selected = signal<Marks["selected"]>(null);
  // The newest places if they match the answer on show, so that a dragged node never lags.
  const scene = computed((): Scene => {
    const [newest, solved] = [workspace.scene.value, workspace.shown.value.study.scene];
    return newest.aps.length === solved.aps.length && newest.users.length === solved.users.length ? newest : solved;
  });
  const isFramed = computed(() => view.value[workspace.method.value === "manual" ? "reveal" : "outline"] === "1");
  workspace.need(() => (isFramed.value ? ["chosen", "optimal"] : ["chosen"]));
  const best = computed(() => (isFramed.value ? workspace.shown.value.study.outcomeOf("optimal").value.answer : undefined));
  const marks = distinct((): Marks => ({
    outlined: best.value?.result.serving ?? [],
    hinted: model.hint.value?.aps ?? [],
    selected: selected.value,
  }));
  const mentioned = distinct((): number[] => {
    const [{ outlined, hinted }, serve] = [marks.value, workspace.serve.value];
    const isRevealed = workspace.method.value === "manual" && outlined.length > 0;
    const moves = isRevealed ? [outlined.filter((ap) => !serve.includes(ap)), serve.filter((ap) => !outlined.includes(ap))] : [];
    return [...[hinted, ...moves].filter(({ length }) => length <= mostListed).flat(), ...named()];
  });
  const levels = watchLevels(model, scene, selected);
  const still = stepSource(
    () => workspace.shown.value,
    () => player.index.value,
    () => marks.value,
  );
  return {
    ...still,
    selected,
    scene: () => scene.value,
    progress: () => player.progress.value,
    told: () => ({ step: still.told()?.step, mentioned: mentioned.value }),
    levels: () => levels.value,
    framed: () => (best.value?.result.status === "time_limit" ? "In the best found" : "In the optimum"),
  };
}

/** How well the AP that is pointed at is heard, on a survey. */
function watchLevels({ workspace }: SceneModel, scene: ReadonlySignal<Scene>, selected: ReadonlySignal<Marks["selected"]>) {
  const question = distinct(
    () => (scene.value.survey && selected.value?.kind === "aps" ? { scene: scene.value, ap: selected.value.index } : undefined),
    (a, b) => a?.scene.survey === b?.scene.survey && a?.ap === b?.ap,
  );
  return lookUp(question, ({ ap, ...about }) => workspace.front.call("levels", { ap }, { ...about, heavy: true }));
}
