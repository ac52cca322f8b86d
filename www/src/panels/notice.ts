import { byId, onClick, setText } from "../dom";

/** A warning stays until it is dismissed; the others go with the next change. */
type Tone = "error" | "note" | "warning";

const box = byId("notice");
onClick("notice-close", () => notify(""));

/** Shows one message, in place of the last. */
export function notify(text: string, tone: Tone = "note"): void {
  setText(byId("notice-text"), text);
  box.dataset.tone = text ? tone : "";
}

export function retractNotice(): void {
  if (box.dataset.tone !== "warning") notify("");
}
