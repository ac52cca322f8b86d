// Loads the solver, shows the first result, and only then fetches the canvas.

import { loadAsset } from "./assets";
import { browserClock, byId, setText } from "./dom";
import { exposeApi } from "./embed/api";
import { begin, bindDeck } from "./embed/deck";
import { bindExport } from "./files/export";
import { bindImport } from "./files/import";
import { bindShare } from "./files/share";
import { errorText } from "./format";
import { MapView } from "./map/map";
import { bindNodes } from "./map/nodes";
import { bindAddress, readAddress, reportIgnored } from "./panels/address";
import { bindComparison } from "./panels/compare";
import { bindControls } from "./panels/controls";
import { applyLook, bindFrame } from "./panels/frame";
import { bindNotice } from "./panels/notice";
import { bindSliders } from "./panels/sliders";
import { bindSummary } from "./panels/summary";
import { bindTransport } from "./panels/transport";
import { WorkerSolver } from "./solver/client";
import { App } from "./state/app";
import { when } from "./state/when";
import { Workspace } from "./state/workspace";
import { bindViews } from "./views";

async function start(): Promise<App> {
  applyLook(readAddress().options);
  const bar = byId("loading-progress", HTMLProgressElement);
  const wasm = await (await loadAsset("solver", (share) => (bar.value = share))).arrayBuffer();
  let app: App | undefined;
  const newSolver = () =>
    new WorkerSolver(wasm, (cause) =>
      app?.notify(`The solver stopped (${cause}) and was restarted. Your scene is kept.`, "warning"),
    );

  const front = newSolver();
  const description = await front.call("describe", {});
  const { options, edit, ignored } = readAddress();
  const { scene } = await front.call("edit", { edit });
  app = new App(new Workspace(front, newSolver(), scene, options.method), description, newSolver, options, browserClock);
  reportIgnored(app, [...ignored, ...(scene.notes ?? [])]);

  bindFrame(app);
  const map = new MapView(app);
  bindSliders(app);
  bindControls(app, bindNodes(app, map));
  for (const bind of [bindNotice, bindSummary, bindComparison, bindTransport, bindShare, bindImport, bindDeck]) bind(app);
  bindExport(app, map);
  bindViews(app, map);
  const address = bindAddress(app);
  if (options.step || options.clicker === "steps") begin(app);
  document.body.removeAttribute("data-loading");

  void showMap(app, map, address.flush);
  return app;
}

async function showMap(app: App, map: MapView, beforeReload: () => void): Promise<void> {
  const { commands } = app.player;
  await Promise.race([when(() => app.workspace.isCurrent.value), new Promise((resolve) => setTimeout(resolve, 500))]);
  await map.load(beforeReload);
  // The story opens by itself only if nobody has touched it meanwhile.
  if (map.state.value === "ready" && app.player.commands === commands) begin(app);
}

const loading = start();
exposeApi(loading);
loading.catch((error: unknown) => {
  byId("loading-progress").hidden = true;
  setText(byId("loading-text"), `cellwake could not start: ${errorText(error)}.`);
});
