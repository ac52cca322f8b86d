// Keeps the URL and the page's state the same, both ways.

import { effect, signal } from "@preact/signals-core";
import presets from "../../../assets/presets.json";
import { byId, isFramed } from "../dom";
import type { Edit } from "../solver/protocol";
import type { Address, App } from "../state/app";
import { formatFragment, parseFragment } from "../state/options";

/** Browsers drop addresses not much longer than this; Firefox is the first. */
export const longestLink = 1_000_000;

/** Reads a link. One with no scenario opens the scene saved in this file, or else the first preset. */
export function readAddress(fragment = location.hash.slice(1)): Address {
  const saved = byId("saved-scene", HTMLMetaElement).content;
  const own = parseFragment(fragment);
  const { options, scenario, ignored } = own.scenario ? own : parseFragment(`${saved}&${fragment}`);
  const edit: Edit = scenario
    ? { action: "link", text: scenario }
    : { action: "open", text: JSON.stringify(presets[0]?.scenario) };
  return { options, edit, ignored };
}

/** Browsers refuse more than about a hundred history writes in half a minute. */
const writes = { burst: 30, refillMs: 450 };
/** A write takes the browser some milliseconds, which a slider in mid-drag cannot spare. */
const slidingWaitMs = 150;

export function bindAddress(app: App): void {
  const landmark = () => {
    const { method, view, tour } = app.options.peek();
    return `${app.workspace.gestures} ${method} ${view} ${tour}`;
  };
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
    const fits = now.fragment.length <= longestLink;
    if (!fits && written.fragment.length <= longestLink) {
      app.notify("This scene is too large for a link, so reloading loses it. Export it to keep it.", "warning");
    }
    written = now;
    debtUntil = Math.max(debtUntil, performance.now()) + writes.refillMs;
    try {
      history[isNewEntry ? "pushState" : "replaceState"](
        null,
        "",
        `#${fits ? now.fragment : formatFragment("", app.options.peek())}`,
      );
    } catch {
      // Some sandboxes have no address of their own. Share still gives the link.
    }
  }

  const isSliding = signal(false);
  for (const type of ["input", "change"]) {
    const watch = ({ target }: Event) =>
      target instanceof HTMLInputElement && target.type === "range" && (isSliding.value = type === "input");
    addEventListener(type, watch, { capture: true });
  }
  effect(() => {
    void app.fragment.value;
    const wait = Math.max(debtUntil - performance.now() - writes.burst * writes.refillMs, isSliding.value ? slidingWaitMs : 0);
    if (wait <= 0) flush();
    else timer ??= setTimeout(flush, wait);
  });
  addEventListener("beforeunload", flush);

  addEventListener("hashchange", async ({ newURL }) => {
    opening++;
    // The address itself may have been written over since, by a change that was on its way.
    await app.open(readAddress(new URL(newURL).hash.slice(1)));
    opening--;
    written = { fragment: app.fragment.peek(), landmark: landmark() };
  });
}
