import { byId, onClick, setText } from "../dom";

type Tone = "error" | "note";

const box = byId("notice");
onClick("notice-close", () => notify(""));

/** Shows one message, in place of the last. */
export function notify(text: string, tone: Tone = "note"): void {
  setText(byId("notice-text"), text);
  box.dataset.tone = text ? tone : "";
}

export function retractError(): void {
  if (box.dataset.tone === "error") notify("");
}
