import { methodTitle } from "../format";
import type { MapView } from "../map/map";
import { ratesAt, servingAt, summaryFacts, type Fact } from "../facts";
import { sentence } from "../sentences";
import type { App } from "../state/app";
import { movingShare, stepMilliseconds } from "../state/player";
import type { Caption, Film } from "./caption";

export function filmOfSteps({ workspace, player }: App, map: MapView): Film {
  const shown = workspace.shown.value;
  const result = shown.answer?.result;
  if (!result) throw new Error("there is no result to picture");
  const stepMs = stepMilliseconds(result.steps.length);

  const show = (index: number, progress: number): Caption => {
    map.host.show(index, progress);
    map.field.ofFilm.value = { serving: servingAt(shown.answer, index) };
    const [facts, step] = [summaryFacts(shown, index), result.steps[index]];
    const why = index === result.steps.length - 1 ? map.why.value : undefined;
    return {
      title: result.status === "time_limit" ? "Best found (not proven)" : methodTitle(shown.method),
      figures: [
        ["APs measured", facts.measured],
        [facts.servingTitle, facts.serving],
        ["Total power", facts.total],
        ["   fixed", facts.fixed],
        ["   amplifiers", facts.amplifier],
        ...(result.sleeping_power_w > 0 ? [["   asleep", facts.sleeping] satisfies Fact] : []),
        ["Saving vs all on", facts.saving],
        ["Energy efficiency", facts.efficiency],
      ],
      sentence: step ? sentence(shown.study.scene, result, step) : "",
      why: why?.sentence,
      moment: { steps: result.steps.slice(0, index + 1), rates: ratesAt(shown.answer, index), mentioned: why?.mentioned ?? [] },
    };
  };
  return {
    durationMs: result.steps.length * stepMs + 1000,
    still: () => show(player.index.value, 1),
    at(milliseconds) {
      const index = Math.min(result.steps.length - 1, Math.floor(milliseconds / stepMs));
      return show(index, Math.min(1, (milliseconds / stepMs - index) / movingShare));
    },
  };
}
