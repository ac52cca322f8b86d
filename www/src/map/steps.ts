// The steps of a solve, as the map draws them.

import { computed, type ReadonlySignal } from "@preact/signals-core";
import { mostListed } from "../format";
import type { Why } from "../sentences";
import type { Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { ratesAt, servingAt } from "../state/step";
import type { Shown } from "../state/workspace";
import type { Replay } from "./messages";
import { noMarks, type MapSource, type Marks } from "./source";

export interface Steps extends Pick<MapSource, "scene" | "position" | "marks" | "subject"> {
  shown(): Shown;
  /** The APs that the page's words name. */
  mentioned(): number[];
}

export function stepsSource(steps: Steps): MapSource {
  const step = computed(() => steps.position().step);
  return {
    ...steps,
    replay() {
      const shown = steps.shown();
      return () => replayOf(shown);
    },
    live: () => null,
    lit() {
      const [{ study, answer }, { selected }] = [steps.shown(), steps.marks()];
      return {
        scene: study.scene,
        serving: servingAt(answer, step.value),
        user: selected?.kind === "users" ? selected.index : undefined,
      };
    },
    moment() {
      const { answer } = steps.shown();
      return {
        steps: answer?.result.steps.slice(0, step.value + 1) ?? [],
        rates: ratesAt(answer, step.value),
        mentioned: steps.mentioned(),
      };
    },
  };
}

/** A plan of one step, under the legend of the steps that it stands in for. */
export function previewSource(shown: Shown, { subject }: Steps): MapSource {
  return stepsSource({
    shown: () => shown,
    scene: () => shown.study.scene,
    position: () => ({ step: 0, progress: 1 }),
    marks: () => noMarks,
    mentioned: () => [],
    subject,
  });
}

function replayOf({ study, answer }: Shown): Replay {
  return {
    aps: study.scene.aps.length,
    users: study.scene.users.length,
    steps:
      answer?.result.steps.map((step) => ({
        ...step,
        law: undefined,
        odds: undefined,
        slacks: undefined,
        achieved_se: undefined,
      })) ?? [],
    lights: answer?.lights ?? [],
    rates: answer?.rates ?? [],
  };
}

/** The page's own steps: those of the answer on show, where the player has them. */
export function stepsOnShow(app: App, selected: ReadonlySignal<Marks["selected"]>, why: ReadonlySignal<Why | undefined>): Steps {
  const { workspace, player, view } = app;
  // The newest places if they match the answer on show, so that a dragged node never lags.
  const scene = computed((): Scene => {
    const [newest, solved] = [workspace.scene.value, workspace.shown.value.study.scene];
    return newest.aps.length === solved.aps.length && newest.users.length === solved.users.length ? newest : solved;
  });
  const framed = computed(() => {
    const isWanted = workspace.method.value === "manual" ? view.value.reveal === "1" : view.value.outline === "1";
    return isWanted ? workspace.shown.value.study.outcomeOf("optimal").value : undefined;
  });
  const marks = distinct((): Marks => ({
    outlined: framed.value?.answer?.result.serving ?? [],
    hinted: app.hint.value?.aps ?? [],
    selected: selected.value,
  }));
  const mentioned = distinct((): number[] => {
    const [{ outlined, hinted }, serve] = [marks.value, workspace.serve.value];
    const isRevealed = workspace.method.value === "manual" && outlined.length > 0;
    const moves = isRevealed ? [outlined.filter((ap) => !serve.includes(ap)), serve.filter((ap) => !outlined.includes(ap))] : [];
    const named = [hinted, ...moves].filter(({ length }) => length <= mostListed).flat();
    return [...named, ...((player.atEnd.value && why.value?.mentioned) || [])];
  });
  return {
    shown: () => workspace.shown.value,
    scene: () => scene.value,
    position: () => ({ step: player.index.value, progress: player.progress.value }),
    marks: () => marks.value,
    mentioned: () => mentioned.value,
    subject: () => ({
      show: workspace.method.value,
      framed: framed.value && (framed.value.answer?.result.status === "time_limit" ? "In the best found" : "In the optimum"),
    }),
  };
}
