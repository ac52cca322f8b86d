import { effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import type { App } from "../state/app";

export function bindNotice(app: App): void {
  const notice = byId("notice");
  onClick("notice-close", () => app.notify(""));
  effect(() => {
    const { text, tone } = app.notice.value;
    setText(byId("notice-text"), text);
    notice.toggleAttribute("data-scrolled", text !== "" && scrollY > 0);
    notice.dataset.tone = text ? tone : "";
    byId("screen").toggleAttribute("data-has-notice", text !== "");
    if (text) uncoverFocus(notice);
  });
  // Along the lower edge it would cover whatever is scrolled under it, so it goes back to its row once that is in sight.
  addEventListener("scroll", () => scrollY <= 0 && notice.removeAttribute("data-scrolled"), { passive: true });
}

function uncoverFocus(notice: HTMLElement): void {
  const focused = document.activeElement;
  if (getComputedStyle(notice).position !== "sticky" || !focused?.matches("#lab :is(input, select, button)")) return;
  const { top, bottom } = focused.getBoundingClientRect();
  const hidden = bottom + 8 - notice.getBoundingClientRect().top;
  if (hidden > 0 && top < innerHeight) scrollBy(0, hidden);
}
