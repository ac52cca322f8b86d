import { effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import type { App } from "../state/app";

export function bindNotice(app: App): void {
  onClick("notice-close", () => app.notify(""));
  effect(() => {
    const { text, tone } = app.notice.value;
    setText(byId("notice-text"), text);
    byId("notice").dataset.tone = text ? tone : "";
  });
}
