// The only script in the page itself. It sets the look before anything is painted, keeps the opening picture honest,
// and fetches the rest.

import { loadAsset, loadPart } from "./assets";
import { paintTrack, sixSettings, valueAt, type Setting } from "./controls/scale";
import { byId, setText } from "./dom";
import type { Api } from "./embed/api";
import { errorText } from "./format";
import { adoptQuery, applyLook, presentLink, savedLink, scrollToStory } from "./page/look";
import { despiteObstacles } from "./page/obstacles";
import { withSaved } from "./state/options";

/** What the rest of the page takes over. */
export interface Boot {
  solver: Blob;
  /** The page as it was served. */
  source: string;
  /** The keys that came after a ?. */
  queried: string[];
  /** The sliders that have been moved on the opening scene, with their values. */
  moved: Map<string, number>;
  /** Ends what this script does meanwhile. */
  handOver(): void;
}

const { dataset } = document.documentElement;
const [queried, moved, early] = [adoptQuery(), new Map<string, number>(), new AbortController()];

/** The picture that the build made is shown as the answer only to a link that asks for that very scene. */
function followLink(): void {
  const { options, scenario } = withSaved(presentLink(), savedLink());
  applyLook(options);
  const isOwn = !scenario && options.method === "paper";
  if (!isOwn) moved.clear();
  dataset.opening = !isOwn ? "other" : moved.size > 0 ? "moved" : "own";
  const isShown = isOwn && dataset.screen === "door";
  document.querySelector("#map[data-built]")?.setAttribute("data-state", isShown ? "ready" : "loading");
  if (options.story) scrollToStory(options.story);
}

function followSlider({ target: range }: Event): void {
  const row = range instanceof HTMLInputElement ? range.closest<HTMLElement>("#door .slider") : null;
  const [key, readout] = [row?.dataset.control ?? "", row?.querySelector("b")];
  const setting = (sixSettings as Partial<Record<string, Setting>>)[key];
  if (!(range instanceof HTMLInputElement) || !readout || !setting) return;
  const value = valueAt(setting, range);
  const text = setting.text(value, Number(byId("door").dataset.bandwidth));
  moved.set(key, value);
  paintTrack(range);
  setText(readout, text);
  range.setAttribute("aria-valuetext", text);
  dataset.opening = "moved";
}

/** A link within the page keeps the scene of the address. */
function followClick(event: MouseEvent): void {
  const keys = event.target instanceof Element ? event.target.closest("a[data-keeps-scene]")?.getAttribute("href")?.slice(1) : "";
  if (!keys) return;
  event.preventDefault();
  if (keys.startsWith("story=")) return scrollToStory(keys.slice("story=".length), "smooth");
  location.hash = [
    ...presentLink()
      .split("&")
      .filter((pair) => pair && !/^(lab|story)=/.test(pair)),
    keys,
  ].join("&");
}

// A deck may speak before the rest has loaded.
const messages: MessageEvent[] = [];
addEventListener("message", (message) => messages.push(message), early);
addEventListener("hashchange", followLink, early);
addEventListener("input", followSlider, early);
addEventListener("click", followClick, early);
followLink();

async function start(): Promise<Api> {
  const source = document.documentElement.outerHTML;
  byId("blocked").remove();
  if (!history.state) followLink();
  const bar = byId("loading-progress", HTMLProgressElement);
  return despiteObstacles(async () => {
    // The rest of the page is of no use without the solver, so it is asked for once that has begun to arrive.
    let main: Promise<typeof import("./main")> | undefined;
    const loadMain = () => (main ??= loadPart("main"));
    const solver = await loadAsset("solver", (share) => {
      bar.value = share;
      loadMain().catch(() => undefined);
    });
    const api = await (await loadMain()).start({ solver, source, queried, moved, handOver: () => early.abort() });
    for (const { data, source: sender, origin } of messages)
      dispatchEvent(new MessageEvent("message", { data, source: sender, origin }));
    return api;
  });
}

const loading = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve)).then(start);
loading.catch((error: unknown) => {
  dataset.failed = "";
  setText(byId("loading-text"), `cellwake could not start: ${errorText(error)}.`);
  for (const { data, source } of messages)
    if (String(data?.type).startsWith("cellwake:") && data.id !== undefined)
      (source as Window | null)?.postMessage({ type: "cellwake:error", id: data.id, message: errorText(error) }, "*");
});

// Calls made before the solver has loaded wait for it.
window.cellwake = {
  ready: loading.then((api) => api.ready),
  set: async (keys) => (await loading).set(keys),
  get: async () => (await loading).get(),
  run: async (source) => (await loading).run(source),
  play: async () => (await loading).play(),
  pause: async () => (await loading).pause(),
  step: async (by) => (await loading).step(by),
};
window.cellwake.ready.catch(() => undefined); // the page itself shows why
