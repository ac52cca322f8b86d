// The pictures, the chart and the video that the lab can export.

import type { ReadonlySignal } from "@preact/signals-core";
import { isProven } from "../charts/curve";
import { byId, h } from "../dom";
import { filmOfSteps, type Film } from "../files/film";
import { mountPoster, type Plot } from "../files/poster";
import { offstage, snapshot } from "../files/snapshot";
import { recordVideo } from "../files/video";
import { methodMark } from "../format";
import type { Presence } from "../page/presence";
import { curveKey, mountCurve, watchTradeOff, whyNone } from "../parts/curve";
import type { App } from "../state/app";
import { pause } from "../state/pause";
import { when } from "../state/when";
import type { LabMap } from "./map";

/** What the Day view can export. Each waits until the day is whole. */
export interface DayExports {
  csv(): Promise<string>;
  film(): Promise<Film>;
  /** The plot of energy against outage. */
  tradeOff(): Promise<Plot>;
}

export function exportsOf(
  app: App,
  labMap: LabMap,
  dayExports: ReadonlySignal<DayExports | undefined>,
): Pick<Presence, "picture" | "chart" | "video" | "dayTable"> {
  const day = () => when(() => dayExports.value ?? false);

  async function withPoster<T>(
    use: (film: Film, draw: Parameters<typeof recordVideo>[1]) => Promise<T>,
    plot?: Plot,
  ): Promise<T> {
    await app.workspace.result();
    await when(() => labMap.why.value !== undefined);
    const film = app.isDay.value ? await (await day()).film() : filmOfSteps(app, labMap.steps, labMap.why.value);
    return offstage(
      (stage) => mountPoster(stage, app, film, labMap.map.zoom.value, plot),
      (draw) => use(film, draw),
    );
  }

  return {
    dayTable: async () => (await day()).csv(),
    chart: () => chartOf(app),
    video: (stop, onProgress) => withPoster((film, draw) => recordVideo(film, draw, stop, onProgress)),
    async picture() {
      if (app.view.value.view === "figures") {
        if (!byId("figures").querySelector("svg")) throw new Error("the figures have no points yet");
        return snapshot(byId("figures"));
      }
      const plot = app.resting.value.view.margins === "1" ? await (await day()).tradeOff() : undefined;
      return withPoster((film, draw) => draw(film.still()), plot);
    },
  };
}

function chartOf(app: App): Promise<string> {
  return offstage(
    (stage) => {
      const [sheet, current] = [stage.appendChild(h("div", { class: "sheet chart-sheet" })), watchTradeOff(app, true)];
      mountCurve(sheet, () => current.value);
      return { sheet, current };
    },
    async ({ sheet, current }) => {
      const { tradeOff } = await when(() => (app.isSecret.value || current.value !== undefined) && { tradeOff: current.value });
      if (!tradeOff || app.isSecret.value)
        throw new Error(
          whyNone(app, tradeOff)
            .replace(/^./, (first) => first.toLowerCase())
            .slice(0, -1),
        );
      const { plan } = tradeOff;
      const mark = plan ? h("span", { "data-method": plan.method }, `${methodMark(plan.method)[0]} ${plan.title}`) : "";
      const caveat = isProven(tradeOff) ? "" : h("span", {}, "Pale: the best found, not proven");
      sheet.append(h("p", { class: "key" }, ...curveKey(tradeOff), mark, caveat));
      await pause(0); // for the chart to take its size
      return snapshot(sheet);
    },
  );
}
