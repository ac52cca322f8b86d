import { isSingleFile, loadAsset } from "../assets";
import { byId, download, downloadCSV, onClick, setText } from "../dom";
import { errorText } from "../format";
import type { MapView } from "../map/map";
import type { Kind } from "../solver/protocol";
import type { App } from "../state/app";
import { when } from "../state/when";
import { Poster } from "./poster";
import { recordVideo } from "./video";

/** Taken before any script has changed the page. */
const ownSource = isSingleFile ? `<!doctype html>${document.documentElement.outerHTML}` : undefined;

export function bindExport(app: App, map: MapView): void {
  const { workspace } = app;
  const status = byId("export-status");

  function offer(id: string, save: () => unknown): void {
    onClick(id, async () => {
      setText(status, "Working…");
      try {
        await save();
        setText(status, "Saved.");
      } catch (error) {
        setText(status, `Not saved: ${errorText(error)}.`);
      }
    });
  }

  async function withPoster(scale: number, use: (poster: Poster) => Promise<void>): Promise<void> {
    await workspace.result();
    await when(() => map.state.value !== "loading");
    const poster = new Poster(map, workspace.shown.value, scale);
    await use(poster).finally(() => poster.release());
  }

  const saveJSON = (name: string, value: unknown) => download(name, `${JSON.stringify(value, null, 1)}\n`, "application/json");
  offer("save-scenario", () => saveJSON("cellwake-scenario.json", workspace.scene.value.scenario));
  offer("save-result", async () => saveJSON("cellwake-result.json", await workspace.result()));
  for (const kind of ["aps", "users"] satisfies Kind[]) {
    offer(`save-${kind}`, async () => {
      const result = await workspace.result();
      const tables = await workspace.front.call("tables", { result }, { scene: workspace.scene.value });
      downloadCSV(`cellwake-${kind}.csv`, tables[kind]);
    });
  }

  offer("save-offline", async () => {
    const page = new DOMParser().parseFromString(ownSource ?? (await (await loadAsset("offline")).text()), "text/html");
    page.getElementById("saved-scene")?.setAttribute("content", app.fragment.value);
    download("cellwake.html", `<!doctype html>${page.documentElement.outerHTML}`, "text/html");
  });

  offer("save-picture", () =>
    withPoster(2, async (poster) => {
      poster.draw(app.player.index.value, 1);
      const picture = await new Promise<Blob | null>((resolve) => poster.canvas.toBlob(resolve));
      if (!picture) throw new Error("the browser could not make the picture");
      download("cellwake.png", picture, picture.type);
    }),
  );

  offer("save-video", () =>
    withPoster(1, async (poster) => {
      const closed = new AbortController();
      byId("export").addEventListener("close", () => closed.abort(new Error("the dialog was closed")), { once: true });
      const video = await recordVideo(poster, app.player.steps.value.length, closed.signal, (share) =>
        setText(status, `Recording, ${10 * Math.floor(10 * share)}%. Keep this tab in view.`),
      );
      download(`cellwake.${video.type.split("/")[1]}`, video, video.type);
    }),
  );
}
