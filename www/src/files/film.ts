import { computed, signal } from "@preact/signals-core";
import { summaryFacts, type Fact } from "../facts";
import { methodTitle } from "../format";
import type { MapSource } from "../map/source";
import { stepSource } from "../map/steps";
import { sentence, type Why } from "../sentences";
import type { View } from "../state/options";
import { movingShare, stepMilliseconds } from "../state/player";
import type { SceneModel } from "../state/scene";

/** What stands beside the map in an exported picture. */
export interface Caption {
  title: string;
  figures: Fact[];
  sentence: string;
  /** Why no serving AP can sleep, at the last step. */
  why?: string;
}

/** Something to export. Each call moves it, and returns what goes beside the map. */
export interface Film {
  source: MapSource;
  durationMs: number;
  /** What the page now shows. */
  still(): Caption;
  /** Where a slide is due: the keys of its link, what to call it, and what moves the film there. */
  stops: { view: Partial<View>; name: string; show(): Caption }[];
  /** Times come in order. */
  at(milliseconds: number): Caption;
}

/** The steps on show, as they are now. */
export function filmOfSteps({ workspace, player }: SceneModel, steps: MapSource, reason: Why | undefined): Film {
  const [shown, marks, framed] = [workspace.shown.value, steps.marks(), steps.framed()];
  const result = shown.answer?.result;
  if (!result) throw new Error("there is no result to picture");
  const [stepMs, last, resting] = [stepMilliseconds(result.steps.length), result.steps.length - 1, player.index.value];
  const position = signal({ step: resting, progress: 1 });

  const show = (index: number, progress: number): Caption => {
    position.value = { step: index, progress };
    const [facts, step] = [summaryFacts(shown, index), result.steps[index]];
    return {
      title: result.status === "time_limit" ? "Best found (not proven)" : methodTitle(shown.method),
      figures: [
        ["APs measured", facts.measured],
        [facts.servingTitle, facts.serving],
        ["Total power", facts.total],
        ["\u2003fixed", facts.fixed],
        ["\u2003amplifiers", facts.amplifier],
        ...(result.sleeping_power_w > 0 ? [["\u2003asleep", facts.sleeping] satisfies Fact] : []),
        ...(result.fronthaul_power_w > 0 ? [["\u2003fronthaul", facts.fronthaul] satisfies Fact] : []),
        ...(result.central_power_w > 0 ? [["\u2003central unit", facts.central] satisfies Fact] : []),
        [`Saving vs all on (${facts.asleep} asleep)`, facts.saving],
        ["Energy efficiency", facts.efficiency],
      ],
      sentence: step ? sentence(shown.study.scene, result, step) : "",
      why: index === last ? reason?.sentence : undefined,
    };
  };
  const step = computed(() => position.value.step);
  const still = stepSource(
    () => shown,
    () => step.value,
    () => marks,
  );
  return {
    source: {
      ...still,
      progress: () => position.value.progress,
      told: () => ({ step: result.steps[step.value], mentioned: (step.value === last && reason?.mentioned) || [] }),
      framed: () => framed,
    },
    durationMs: result.steps.length * stepMs + 1000,
    still: () => show(resting, 1),
    stops: result.steps.map((_, i) => ({ view: { step: i + 1 }, name: `step ${i + 1} of ${last + 1}`, show: () => show(i, 1) })),
    at(milliseconds) {
      const index = Math.min(last, Math.floor(milliseconds / stepMs));
      return show(index, Math.min(1, (milliseconds / stepMs - index) / movingShare));
    },
  };
}
