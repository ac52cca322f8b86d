import { computed, type ReadonlySignal } from "@preact/signals-core";
import { isSameBut, valueOf, type Result, type Scene } from "../solver/protocol";
import type { Shown, Workspace } from "./workspace";

/** A change of one setting that has left the same APs serving. */
export interface IdleMove {
  key: string;
  before: { scene: Scene; result: Result };
}

/** Set while the last change has moved one of some sliders, and left the plan's APs as they were. */
export function watchIdleMove(workspace: Workspace, keys: readonly string[]): ReadonlySignal<IdleMove | undefined> {
  /** Where the moves of that slider began, or where they last changed the plan. */
  let run: { key: string; from: Shown } | undefined;
  let last: Shown | undefined;
  const servingOf = ({ study, answer }: Shown) =>
    answer?.result.status === "ok" ? JSON.stringify(answer.result.serving.map((ap) => [ap, study.scene.aps[ap]])) : undefined;
  return computed(() => {
    const shown = workspace.shown.value;
    const { scene } = shown.study;
    if (last?.method !== shown.method) run = undefined;
    else if (last.study !== shown.study) {
      const before = last;
      // Dragging a node changes the same key as its slider, but not the count.
      const key = keys.find(
        (moved) => valueOf(before.study.scene, moved) !== valueOf(scene, moved) && isSameBut(before.study.scene, scene, [moved]),
      );
      run = key && key === run?.key ? run : key ? { key, from: before } : undefined;
    }
    last = shown;
    const was = run?.from.answer?.result;
    if (!run || !was || shown.method === "manual" || !servingOf(shown) || servingOf(run.from) !== servingOf(shown))
      return undefined;
    const before = { scene: run.from.study.scene, result: was };
    return valueOf(before.scene, run.key) === valueOf(scene, run.key) ? undefined : { key: run.key, before };
  });
}
