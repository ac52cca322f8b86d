import { signal } from "@preact/signals-core";
import { summaryFacts, type Fact } from "../facts";
import { methodTitle } from "../format";
import type { MapView } from "../map/map";
import type { MapSource } from "../map/source";
import { stepsSource } from "../map/steps";
import { sentence } from "../sentences";
import { movingShare, stepMilliseconds } from "../state/player";

/** What stands beside the map in an exported picture. */
export interface Caption {
  title: string;
  figures: Fact[];
  sentence: string;
  /** Why no serving AP can sleep, at the last step. */
  why?: string;
}

/** Something to export. Each of the two calls moves it, and returns what goes beside the map. */
export interface Film extends MapSource {
  durationMs: number;
  /** What the page now shows. */
  still(): Caption;
  /** Times come in order. */
  at(milliseconds: number): Caption;
}

/** The steps on show, as they are now. */
export function filmOfSteps({ steps, why }: MapView): Film {
  const [shown, marks, subject, reason] = [steps.shown(), steps.marks(), steps.subject(), why.value];
  const result = shown.answer?.result;
  if (!result) throw new Error("there is no result to picture");
  const [stepMs, last, resting] = [stepMilliseconds(result.steps.length), result.steps.length - 1, steps.position().step];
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
        ["   fixed", facts.fixed],
        ["   amplifiers", facts.amplifier],
        ...(result.sleeping_power_w > 0 ? [["   asleep", facts.sleeping] satisfies Fact] : []),
        ...(result.fronthaul_power_w > 0 ? [["   fronthaul", facts.fronthaul] satisfies Fact] : []),
        ...(result.central_power_w > 0 ? [["   central unit", facts.central] satisfies Fact] : []),
        [`Saving vs all on (${facts.asleep} asleep)`, facts.saving],
        ["Energy efficiency", facts.efficiency],
      ],
      sentence: step ? sentence(shown.study.scene, result, step) : "",
      why: index === last ? reason?.sentence : undefined,
    };
  };
  return {
    ...stepsSource({
      shown: () => shown,
      scene: () => shown.study.scene,
      marks: () => marks,
      subject: () => subject,
      position: () => position.value,
      mentioned: () => (position.value.step === last && reason?.mentioned) || [],
    }),
    durationMs: result.steps.length * stepMs + 1000,
    still: () => show(resting, 1),
    at(milliseconds) {
      const index = Math.min(last, Math.floor(milliseconds / stepMs));
      return show(index, Math.min(1, (milliseconds / stepMs - index) / movingShare));
    },
  };
}
