// Keeps the URL and the page's state the same, both ways.

import { effect } from "@preact/signals-core";
import presets from "../../../assets/presets.json";
import { byId, isFramed } from "../dom";
import { errorText } from "../format";
import type { Edit } from "../solver/protocol";
import type { App } from "../state/app";
import { parseFragment, type Options } from "../state/options";

export interface Address {
  options: Options;
  edit: Edit;
  ignored: string[];
}

/** Reads the URL. One with no scenario opens the scene saved in this file, or else the first preset. */
export function readAddress(): Address {
  const saved = byId("saved-scene", HTMLMetaElement).content;
  const own = parseFragment(location.hash);
  const { options, scenario, ignored } = own.scenario ? own : parseFragment(`${saved}&${location.hash.slice(1)}`);
  const edit: Edit = scenario
    ? { action: "link", text: scenario }
    : { action: "open", text: JSON.stringify(presets[0]?.scenario) };
  return { options, edit, ignored };
}

export function reportIgnored(app: App, ignored: string[]): void {
  const more = ignored.length > 4 ? `; and ${ignored.length - 4} more` : "";
  if (ignored.length > 0) app.notify(`Part of this link was ignored: ${ignored.slice(0, 4).join("; ")}${more}.`, "error");
}

/** Browsers refuse more than about a hundred history writes in half a minute. */
const writes = { burst: 30, refillMs: 450 };

export function bindAddress(app: App): { flush(): void } {
  const landmark = () => `${app.workspace.gestures} ${app.options.peek().method} ${app.options.peek().view}`;
  // A link stays as it was written until something changes.
  let written = { fragment: app.fragment.peek(), landmark: landmark() };
  let opening = 0;
  let debtUntil = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    const now = { fragment: app.fragment.peek(), landmark: landmark() };
    if (opening > 0 || now.fragment === written.fragment) return;
    // Entries made in a frame would take over the deck's Back button.
    const isNewEntry = !isFramed && now.landmark !== written.landmark;
    written = now;
    debtUntil = Math.max(debtUntil, performance.now()) + writes.refillMs;
    try {
      history[isNewEntry ? "pushState" : "replaceState"](null, "", `#${now.fragment}`);
    } catch {
      // Some sandboxes have no address of their own. Share still gives the link.
    }
  }

  effect(() => {
    void app.fragment.value;
    const wait = debtUntil - performance.now() - writes.burst * writes.refillMs;
    if (wait <= 0) flush();
    else timer ??= setTimeout(flush, wait);
  });
  addEventListener("beforeunload", flush);

  addEventListener("hashchange", async () => {
    const { options, edit, ignored } = readAddress();
    opening++;
    try {
      app.player.cue(undefined);
      const scene = await app.workspace.edit(edit, { method: options.method });
      app.view.value = options;
      app.player.cue(options.step ? options.step - 1 : Infinity);
      reportIgnored(app, [...ignored, ...(scene.notes ?? [])]);
    } catch (error) {
      app.notify(errorText(error), "error");
    }
    opening--;
    written = { fragment: app.fragment.peek(), landmark: landmark() };
  });
  return { flush };
}
