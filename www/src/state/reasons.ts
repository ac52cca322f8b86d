// What the solver is asked about the answer on show, beyond that answer.

import { computed, type ReadonlySignal } from "@preact/signals-core";
import type { Cause, Reception } from "../solver/protocol";
import { distinct } from "./distinct";
import { lookUp } from "./lookup";
import { pause } from "./pause";
import type { SceneModel } from "./scene";
import { afterStep, awakeAt, servingAt } from "./step";

/** A slider's next answer must not wait behind these. */
const restMs = 120;

/** Why each serving AP cannot sleep: none if there is no plan to explain, and undefined while they are on their way. */
export function watchCauses(
  { workspace, isSecret, isDay }: SceneModel,
  isWanted = () => true,
): ReadonlySignal<Cause[] | undefined> {
  const plan = computed(() => {
    const { study, answer } = workspace.shown.value;
    const status = answer?.result.status;
    const hasPlan =
      isWanted() && !isSecret.value && !isDay.value && (status === "ok" || status === "time_limit") && !study.isHuge;
    return answer && hasPlan ? { scene: study.scene, serving: answer.result.serving } : undefined;
  });
  const causes = lookUp(plan, async ({ scene, serving }, signal) => {
    await pause(restMs);
    signal.throwIfAborted();
    return workspace.front.call("causes", { serving }, { scene, signal, heavy: true }).catch(() => []);
  });
  return computed(() => (plan.value ? causes.value : []));
}

/** Each node's figures at the step shown, for as long as they are wanted. */
export function watchReception(
  { workspace, player }: SceneModel,
  isWanted: () => boolean,
): ReadonlySignal<Reception | undefined> {
  const question = distinct(
    () => {
      if (!isWanted()) return undefined;
      const [{ study, answer }, index] = [workspace.shown.value, player.index.value];
      const sets = answer && {
        heard: afterStep(answer, index)?.heard ?? [],
        serving: servingAt(answer, index),
        awake: awakeAt(answer, index),
      };
      return sets && { scene: study.scene, sets };
    },
    (a, b) => a?.scene === b?.scene && JSON.stringify(a?.sets) === JSON.stringify(b?.sets),
  );
  return lookUp(question, ({ scene, sets }, signal) => workspace.front.call("reception", sets, { scene, signal, heavy: true }));
}
