// Starts the solver, opens the link, and shows the screen that it asks for.

import * as signals from "@preact/signals-core";
import labMarkup from "built:lab";
import type { Boot } from "./boot";
import { browserClock, byId, h } from "./dom";
import { apiOf, type Api } from "./embed/api";
import { bindDeck } from "./embed/deck";
import { BrowserStore } from "./files/browser-store";
import { bindExport } from "./files/export";
import { bindImport } from "./files/import";
import { SetupFiles } from "./files/setups";
import { bindShare } from "./files/share";
import { methodColours } from "./method-colours";
import { bindAddress } from "./page/address";
import { keepFocus } from "./page/focus";
import { bindHeader } from "./page/header";
import { presentLink, savedLink } from "./page/look";
import { bindNotice } from "./page/notice";
import { bindScreens } from "./page/screens";
import { bindTerms } from "./page/terms";
import { WorkerSolver } from "./solver/client";
import { App } from "./state/app";
import { LinkReader } from "./state/link";
import { Pool, poolSize } from "./state/pool";
import { LinkStore } from "./state/store";

declare global {
  interface Window {
    /** tools/bundle.ts points the parts at this, since signals work only within one copy of their library. */
    cellwakeSignals: typeof signals;
  }
}
window.cellwakeSignals = signals;

export async function start(boot: Boot): Promise<Api> {
  byId("exhibit").insertAdjacentHTML("beforebegin", labMarkup);
  document.head.append(h("style", {}, methodColours()));
  const wasm = await boot.solver.arrayBuffer();
  let app: App | undefined;
  const warn = (text: string) => app?.notify(text, "warning");
  const newSolver = () =>
    new WorkerSolver(wasm, (cause) => warn(`The solver stopped (${cause}) and was restarted. Your scene is kept.`));
  const warnOfLoss = (noun: string) =>
    warn(`This browser will not keep ${noun}, so a reload loses it. Import it again then, or export the scenario now.`);

  const [front, back, store] = [newSolver(), newSolver(), new BrowserStore()];
  const description = await front.call("describe", {});
  const linkStore = new LinkStore(store, warnOfLoss);
  const [links, setups] = [new LinkReader(front, store, linkStore, savedLink()), new SetupFiles(store, front, warnOfLoss)];
  const link = presentLink();
  const opened = await links.read(link);
  const pool = new Pool(poolSize(navigator), newSolver, () => Boolean(app?.journal.pending.value));
  const connect = () => ({ front: front.connect(), back: back.connect() });
  app = new App(opened.work, { description, pool, links, linkStore, setups, connect, clock: browserClock });
  app.report(opened);
  if (boot.queried.length > 0 && !app.notice.peek().text)
    app.notify(`A link’s keys belong after #, not ?. These were moved there: ${boot.queried.join(", ")}.`);

  boot.handOver();
  const screens = bindScreens(app);
  for (const bind of [bindHeader, bindNotice, bindTerms, bindShare, keepFocus]) bind(app);
  bindDeck(app, screens);
  bindExport(app, screens, boot.source);
  bindImport(app, setups);
  bindAddress(app, link);
  const gesture = {};
  for (const [key, value] of boot.moved) void app.change({ action: "set", key, text: String(value) }, { gesture });
  document.body.removeAttribute("data-loading");
  return apiOf(app);
}
