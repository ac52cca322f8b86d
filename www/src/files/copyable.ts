import { effect } from "@preact/signals-core";
import { button, byId, h, setText } from "../dom";
import { longestLink } from "../state/store";

/** A row of the Share dialog. Its text stands while `read` gives none. */
export function copyable(name: string, note: string, read: () => string | undefined): HTMLElement {
  const area = h("textarea", { readonly: "", rows: 2, spellcheck: "false", "aria-label": name });
  const copy = button("Copy", async () => {
    area.select();
    const copied = await navigator.clipboard?.writeText(area.value).then(
      () => true,
      () => false,
    );
    setText(byId("share-status"), copied ? `${name} copied.` : `${name} selected: press Ctrl+C to copy it.`);
  });
  copy.ariaLabel = `Copy: ${name}`;
  effect(() => {
    const text = read();
    if (text === undefined) return;
    copy.disabled = text.length > longestLink;
    area.value = copy.disabled ? "This scene is too large for a link: export the offline file or the scenario." : text;
  });
  return h("div", { class: "copyable" }, h("p", {}, h("b", {}, name), h("span", { class: "hint" }, note)), area, copy);
}
