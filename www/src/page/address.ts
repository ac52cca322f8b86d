// Ties the work's history to the browser's.

import { isFramed } from "../dom";
import type { App } from "../state/app";
import { History, type Mark } from "../state/history";
import { presentLink } from "./look";

const presentMark = (): Mark | undefined => (typeof history.state?.id === "string" ? history.state : undefined);

function write(mark: Mark, isNewEntry: boolean, fragment?: string): boolean {
  try {
    history[isNewEntry ? "pushState" : "replaceState"](mark, "", fragment === undefined ? undefined : `#${fragment}`);
    return true;
  } catch (error) {
    // Any other refusal is from a sandbox with no address of its own. Share still gives the link.
    return !(error instanceof DOMException && error.name === "QuotaExceededError");
  }
}

/** `opened` is the link that the page has started from. */
export function bindAddress(app: App, opened: string): void {
  const entries = new History(app, { write, takesEntries: !isFramed }, presentMark());
  for (const type of ["input", "change"]) {
    const watch = ({ target }: Event) =>
      target instanceof HTMLInputElement && target.type === "range" && (entries.isSliding.value = type === "input");
    addEventListener(type, watch, { capture: true });
  }
  addEventListener("beforeunload", () => entries.flush());
  // Unlike hashchange, it comes before the page can write over the address, and between entries with the same one too.
  addEventListener("popstate", () => void entries.arrive(presentLink(), presentMark()));
  if (presentLink() !== opened) void entries.arrive(presentLink());
}
