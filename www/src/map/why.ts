// Asks the solver why no serving AP of the plan on show can sleep.

import { effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { whyAwake, type Why } from "../sentences";
import type { Workspace } from "../state/workspace";

/** A slider's next answer must not wait behind this. */
const restMs = 120;

const nothing: Why = { sentence: "", mentioned: [] };

/** Undefined while the answer is on its way. */
export function watchWhy(workspace: Workspace, isWanted: ReadonlySignal<boolean>): ReadonlySignal<Why | undefined> {
  const why = signal<Why | undefined>(nothing);
  effect(() => {
    const { study, answer } = workspace.shown.value;
    const { serving = [], status } = answer?.result ?? {};
    const hasPlan = isWanted.value && (status === "ok" || status === "time_limit") && !study.isHuge;
    why.value = hasPlan ? undefined : nothing;
    if (!hasPlan) return undefined;
    const outdated = new AbortController();
    const timer = setTimeout(async () => {
      const options = { scene: study.scene, signal: outdated.signal, heavy: true };
      const causes = await workspace.front.call("causes", { serving }, options).catch(() => undefined);
      if (!outdated.signal.aborted) why.value = causes ? whyAwake(serving, causes) : nothing;
    }, restMs);
    return () => {
      clearTimeout(timer);
      outdated.abort();
    };
  });
  return why;
}
