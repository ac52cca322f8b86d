import type { ReadonlySignal } from "@preact/signals-core";
import { byId, download, downloadCSV, isFramed, onClick, setText } from "../dom";
import type { MapView } from "../map/map";
import type { Kind } from "../solver/protocol";
import type { App } from "../state/app";
import { onlyOneSetup } from "../state/networks";
import { when } from "../state/when";
import { filmOfSteps, type Film } from "./film";
import { offlineFile } from "./offline";
import { mapSize, Poster } from "./poster";
import { imageOf } from "./vector";
import { recordVideo } from "./video";

/** A sandbox drops downloads without telling, and only a frame of the same origin can see its own. */
function checkDownloads(): string {
  if (!isFramed) return "Saved.";
  const sandbox = window.frameElement?.getAttribute("sandbox");
  if (typeof sandbox === "string" && !sandbox.includes("allow-downloads")) {
    throw new Error("the page around this one forbids downloads. Open the link from Share in a tab of its own");
  }
  return "Handed to the browser. If no file arrives, the page around this one forbids downloads: open the link from Share in a tab of its own.";
}

/** What the Day view can export. Each waits until the day is whole. */
export interface DayExports {
  csv(): Promise<string>;
  film(): Promise<Film>;
  /** The plot of energy against outage, as SVG. */
  tradeOff(size: { width: number; height: number }): Promise<string>;
}

export function bindExport(
  app: App,
  map: MapView,
  dayExports: ReadonlySignal<DayExports | undefined>,
  saveCurve: () => Promise<void>,
): void {
  const { workspace } = app;
  const status = byId("export-status");

  /** Saving may return a caveat. */
  function offer(id: string, save: () => unknown): void {
    onClick(id, async () => {
      setText(status, "Working…");
      try {
        const done = checkDownloads();
        const caveat = await save();
        setText(status, typeof caveat === "string" ? done + caveat : done);
      } catch (error) {
        setText(status, `Not saved: ${app.words(error)}.`);
      }
    });
  }

  const day = () => when(() => dayExports.value ?? false);

  function oneSetupCaveat(): string {
    const { setups } = app.journal.work.value;
    return setups ? ` It holds ${onlyOneSetup(setups)}: keep that file too.` : "";
  }

  async function withPoster(scale: number, use: (poster: Poster, film: Film) => Promise<void>): Promise<void> {
    await workspace.result();
    await when(() => map.state.value !== "loading" && map.why.value !== undefined);
    await map.graphics.wake();
    const film = app.isDay.value ? await (await day()).film() : filmOfSteps(map);
    const poster = new Poster(map, film, scale);
    await use(poster, film).finally(() => poster.release());
  }

  offer("save-curve", saveCurve);
  offer("save-day", async () => downloadCSV("cellwake-day.csv", await (await day()).csv()));
  const saveJSON = (name: string, value: unknown, indent = 1) =>
    download(name, `${JSON.stringify(value, null, indent)}\n`, "application/json");
  offer("save-scenario", async () => {
    saveJSON("cellwake-scenario.json", await workspace.file(), workspace.scene.value.surveyed ? 0 : 1);
    return oneSetupCaveat();
  });
  offer("save-result", async () => saveJSON("cellwake-result.json", await workspace.result()));
  for (const kind of ["aps", "users"] satisfies Kind[]) {
    offer(`save-${kind}`, async () => {
      const result = await workspace.result();
      const tables = await workspace.front.call("tables", { result }, { scene: workspace.scene.value });
      downloadCSV(`cellwake-${kind}.csv`, tables[kind]);
    });
  }

  offer("save-offline", async () => {
    const { html, caveat } = await offlineFile(
      app.linkTo({ entrants: [] }),
      app.view.value.view === "code" || workspace.own.value !== undefined,
    );
    download("cellwake.html", html, "text/html");
    return caveat + oneSetupCaveat();
  });

  offer("save-picture", () =>
    withPoster(2, async (poster, film) => {
      const caption = film.still();
      const isPlotted = app.resting.value.view.margins === "1";
      const plot = isPlotted ? await imageOf(await (await day()).tradeOff(mapSize)) : undefined;
      await map.field.settled();
      poster.draw(caption, plot);
      const picture = await new Promise<Blob | null>((resolve) => poster.canvas.toBlob(resolve));
      if (!picture) throw new Error("the browser could not make the picture");
      download("cellwake.png", picture, picture.type);
    }),
  );

  offer("save-video", () =>
    withPoster(1, async (poster, film) => {
      const closed = new AbortController();
      byId("export").addEventListener("close", () => closed.abort(new Error("the dialog was closed")), { once: true });
      const video = await recordVideo(poster, film, closed.signal, (share) =>
        setText(status, `Recording, ${10 * Math.floor(10 * share)}%. Keep this tab in view.`),
      );
      download(`cellwake.${video.type.split("/")[1]}`, video, video.type);
    }),
  );
}
