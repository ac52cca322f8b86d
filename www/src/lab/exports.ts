// The pictures, the chart and the video that the lab can export.

import { isProven } from "../charts/curve";
import { h } from "../dom";
import { filmOfSteps, type Film } from "../files/film";
import { mountPoster, type Plot } from "../files/poster";
import { shownWork } from "../files/scene-link";
import { offstage, snapshot } from "../files/snapshot";
import { recordVideo } from "../files/video";
import { methodMark } from "../format";
import type { Presence } from "../page/presence";
import { curveKey, mountCurve, watchTradeOff, whyNone } from "../parts/curve";
import type { App } from "../state/app";
import { pause } from "../state/pause";
import { when } from "../state/when";
import { withView } from "../state/work";
import type { LabMap } from "./map";
import type { Stage } from "./views";

/** What the Day view can export. Each waits until the day is whole. */
export interface DayExports {
  csv(): Promise<string>;
  film(): Promise<Film>;
  /** The plot of energy against outage. */
  tradeOff(): Promise<Plot>;
}

/** The Figures view's charts as SVG, and their caption, which the picture may do without. */
export type FiguresExport = (hasCaption: boolean) => Promise<{ markup: string; title: string; sentence: string }>;

export function exportsOf(
  app: App,
  labMap: LabMap,
  { dayExports, figuresExport }: Stage,
): Pick<Presence, "picture" | "chart" | "video" | "slides" | "dayTable"> {
  const figures = async (hasCaption: boolean) => (await when(() => figuresExport.value ?? false))(hasCaption);
  const day = () => when(() => dayExports.value ?? false);

  async function filmNow(): Promise<Film> {
    await app.workspace.result();
    await when(() => labMap.why.value !== undefined);
    return app.isDay.value ? (await day()).film() : filmOfSteps(app, labMap.steps, labMap.why.value);
  }
  const plotNow = async () => (app.resting.value.view.margins === "1" ? (await day()).tradeOff() : undefined);
  const poster = (film: Film, plot?: Plot) => (stage: HTMLElement) => mountPoster(stage, app, film, labMap.map.zoom.value, plot);

  return {
    dayTable: async () => (await day()).csv(),
    chart: () => chartOf(app),
    async video(stop, onProgress) {
      const film = await filmNow();
      return offstage(poster(film), (draw) => recordVideo(film, draw, stop, onProgress));
    },
    async picture() {
      if (app.view.value.view === "figures") return (await figures(true)).markup;
      const [plot, film] = [await plotNow(), await filmNow()];
      return offstage(poster(film, plot), (draw) => draw(film.still()));
    },
    async *slides(stop, onProgress) {
      const work = withView(shownWork(app), { autoplay: "0" });
      if (work.view.view === "figures") return yield { ...(await figures(false)), work };
      const [plot, film] = [await plotNow(), await filmNow()];
      const stops = plot ? film.stops.slice(-1) : film.stops;
      for (const [i, { view, name, show }] of stops.entries()) {
        onProgress(i / stops.length);
        const caption = show();
        yield {
          markup: await offstage(poster(film, plot), (draw) => draw(caption, false), stop),
          title: name && stops.length > 1 ? `${caption.title}, ${name}` : caption.title,
          sentence: [caption.sentence, caption.why].filter(Boolean).join(" "),
          work: withView(work, view),
        };
      }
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
