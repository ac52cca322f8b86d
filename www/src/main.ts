// Loads the solver, shows the first result, and only then fetches the canvas.

import { signal } from "@preact/signals-core";
import { fetchAhead, loadAsset, loadPacked } from "./assets";
import { bindCurve } from "./curve/view";
import { browserClock, byId, setText } from "./dom";
import { exposeApi } from "./embed/api";
import { bindDeck } from "./embed/deck";
import { bindExport, type DayExports } from "./files/export";
import { bindImport } from "./files/import";
import { SetupFiles } from "./files/setups";
import { bindShare } from "./files/share";
import { BrowserStore } from "./files/browser-store";
import { errorText } from "./format";
import { MapView } from "./map/map";
import { bindNodes } from "./map/nodes";
import { bindMapText } from "./map/text";
import { bindZoom } from "./map/zoom";
import { bindAddress, presentLink, savedLink } from "./panels/address";
import { bindComparison } from "./panels/compare";
import { bindControls } from "./panels/controls";
import { bindDetour } from "./panels/detour";
import { keepFocus } from "./panels/focus";
import { applyLook, bindFrame } from "./panels/frame";
import { bindMethods } from "./panels/methods";
import { bindNotice } from "./panels/notice";
import { bindPresets } from "./panels/presets";
import { bindRule } from "./panels/rule";
import { bindSetups } from "./panels/setups";
import { bindSliders } from "./panels/sliders";
import { bindSummary } from "./panels/summary";
import { bindTerms } from "./panels/terms";
import { bindTransport } from "./panels/transport";
import { bindWhy } from "./panels/why";
import { WorkerSolver } from "./solver/client";
import { App } from "./state/app";
import { Journal } from "./state/journal";
import { LinkReader, withSaved } from "./state/link";
import { pause } from "./state/pause";
import { Pool, poolSize } from "./state/pool";
import { LinkStore } from "./state/store";
import { when } from "./state/when";
import { Workspace } from "./state/workspace";
import { bindViews } from "./views";

async function start(): Promise<App> {
  applyLook(withSaved(presentLink(), savedLink()).options);
  const bar = byId("loading-progress", HTMLProgressElement);
  const wasm = await (await loadAsset("solver", (share) => (bar.value = share))).arrayBuffer();
  let app: App | undefined;
  const newSolver = () =>
    new WorkerSolver(wasm, (cause) =>
      app?.notify(`The solver stopped (${cause}) and was restarted. Your scene is kept.`, "warning"),
    );

  const front = newSolver();
  const description = await front.call("describe", {});
  const store = new BrowserStore();
  const warnOfLoss = (noun: string) =>
    app?.notify(
      `This browser will not keep ${noun}, so a reload loses it. Import it again then, or export the scenario now.`,
      "warning",
    );
  const linkStore = new LinkStore(store, warnOfLoss);
  const [links, setups] = [new LinkReader(front, store, linkStore, savedLink()), new SetupFiles(store, front, warnOfLoss)];
  const link = presentLink();
  const opened = await links.read(link);
  const journal = new Journal(opened.work);
  const pool = new Pool(poolSize(navigator), newSolver, () => journal.pending.value > 0);
  app = new App(journal, new Workspace(front, newSolver(), journal), {
    description,
    pool,
    links,
    linkStore,
    setups,
    clock: browserClock,
  });
  app.report(opened);

  bindFrame(app);
  const map = new MapView(app);
  bindMethods(app);
  bindPresets(app);
  bindSliders(app);
  bindControls(app, bindNodes(app, map));
  bindZoom(map);
  bindWhy(app, map);
  const parts = [
    bindDetour,
    bindMapText,
    bindNotice,
    bindSetups,
    bindSummary,
    bindComparison,
    bindRule,
    bindTransport,
    bindTerms,
    bindShare,
    bindDeck,
  ];
  for (const bind of parts) bind(app, map);
  const dayExports = signal<DayExports | undefined>(undefined);
  bindExport(app, map, dayExports, bindCurve(app, map));
  bindViews(app, { map, dayExports });
  bindImport(app, setups);
  bindAddress(app, link);
  keepFocus();
  document.body.removeAttribute("data-loading");

  void loadTheRest(app, map);
  return app;
}

/** Starting the canvas takes seconds of a core. Figures hides the map, and with no core to spare a day's bills come first. */
async function loadTheRest({ workspace, view, pool }: App, map: MapView): Promise<void> {
  const longestDayWaitMs = 3500;
  await Promise.race([when(() => workspace.isCurrent.value), pause(500)]);
  const opened = view.value.view;
  const ahead = () => fetchAhead(view.value.embed === "0");
  if (opened !== "figures" && (opened !== "day" || pool.hasCoresToSpare)) return map.load().then(ahead);
  void loadPacked("canvas").then(ahead, ahead);
  await Promise.race([when(() => !pool.isIdle.value), pause(2000)]);
  const isFree = when(() => pool.isIdle.value || view.value.view !== opened);
  await (opened === "day" ? Promise.race([isFree, pause(longestDayWaitMs)]) : isFree);
  await map.load();
}

const loading = start();
exposeApi(loading);
loading.catch((error: unknown) => {
  byId("loading-progress").hidden = true;
  setText(byId("loading-text"), `cellwake could not start: ${errorText(error)}.`);
});
