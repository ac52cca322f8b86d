import { effect } from "@preact/signals-core";
import { loadPart } from "../assets";
import { byId, download, downloadCSV, isFramed, onClick, setText } from "../dom";
import type { Presence } from "../page/presence";
import type { Screens } from "../page/screens";
import type { Kind } from "../solver/protocol";
import type { App } from "../state/app";
import { onlyOneSetup } from "../state/networks";
import { offlineFile } from "./offline";
import { pngOf, provenanceOf, withDescription } from "./picture";
import { addressOf, forPhone } from "./scene-link";

/** A sandbox drops downloads without telling, and only a frame of the same origin can see its own. */
function checkDownloads(): string {
  if (!isFramed) return "Saved.";
  const sandbox = window.frameElement?.getAttribute("sandbox");
  if (typeof sandbox === "string" && !sandbox.includes("allow-downloads")) {
    throw new Error("the page around this one forbids downloads. Open the link from Share in a tab of its own");
  }
  return "Handed to the browser. If no file arrives, the page around this one forbids downloads: open the link from Share in a tab of its own.";
}

/** `source` is the page as it was served. */
export function bindExport(app: App, { present }: Screens, source: string): void {
  const { workspace } = app;
  const status = byId("export-status");

  /** Saving may return a caveat. */
  function offer(id: string, save: () => unknown): void {
    onClick(id, async () => {
      if (byId(id).ariaBusy === "true") return;
      byId(id).ariaBusy = "true";
      setText(status, "Working…");
      try {
        const done = checkDownloads();
        const caveat = await save();
        setText(status, typeof caveat === "string" ? done + caveat : done);
      } catch (error) {
        setText(status, `Not saved: ${app.words(error)}.`);
      }
      byId(id).ariaBusy = null;
    });
  }

  function oneSetupCaveat(): string {
    const { setups } = app.journal.work.value;
    return setups ? ` It holds ${onlyOneSetup(setups)}: keep that file too.` : "";
  }

  /** Offers what the screen on show can make, and only while it can. */
  function offerOwn<Name extends "picture" | "chart" | "video" | "slides" | "dayTable">(
    id: string,
    name: Name,
    save: (make: NonNullable<Presence[Name]>) => Promise<unknown>,
  ): void {
    effect(() => void (byId(id).hidden = !present.value?.[name]));
    offer(id, () => {
      const make = present.value?.[name];
      return make && save(make);
    });
  }
  const provenance = () => provenanceOf(addressOf(app));
  const saveSVG = (name: string, markup: string) => download(name, withDescription(markup, provenance()), "image/svg+xml");

  offerOwn("save-picture", "picture", async (make) =>
    download("cellwake.png", await pngOf(await make(), provenance()), "image/png"),
  );
  offerOwn("save-svg", "picture", async (make) => saveSVG("cellwake.svg", await make()));
  offerOwn("save-curve", "chart", async (make) => saveSVG("cellwake-curve.svg", await make()));
  offerOwn("save-day", "dayTable", async (make) => downloadCSV("cellwake-day.csv", await make()));
  /** Long work ends with the dialog. */
  function untilClosed(): AbortSignal {
    const closed = new AbortController();
    byId("export").addEventListener("close", () => closed.abort(new Error("the dialog was closed")), { once: true });
    return closed.signal;
  }
  offerOwn("save-slides", "slides", async (make) => {
    const slides = make(untilClosed(), (share) => setText(status, `Making slides, ${Math.round(100 * share)}%.`));
    const { presentationOf } = await loadPart<typeof import("./slides")>("slides");
    const { file, caveat } = await presentationOf(slides, (work) => addressOf(app, forPhone(work)));
    download("cellwake.pptx", file, "application/vnd.openxmlformats-officedocument.presentationml.presentation");
    return caveat + (byId("share-local").hidden ? "" : " Its links work on this computer only.");
  });
  offerOwn("save-video", "video", async (make) => {
    const video = await make(untilClosed(), (share) =>
      setText(status, `Recording, ${10 * Math.floor(10 * share)}%. Keep this tab in view.`),
    );
    download(`cellwake.${video.type.split("/")[1]}`, video, video.type);
  });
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
      source,
      app.linkTo({ entrants: [] }),
      app.view.value.view === "code" || workspace.own.value !== undefined,
    );
    download("cellwake.html", html, "text/html");
    return caveat + oneSetupCaveat();
  });
}
