// A bar for each method: the power that it spends on serving, and on waking.

import { effect } from "@preact/signals-core";
import { h, setText } from "../dom";
import { watts } from "../format";
import { attach } from "../part";
import type { Choice } from "../solver/protocol";

export interface Bar {
  method: Choice;
  name: string;
  /** Its powers, or a word on why it has none. */
  power: { servingW: number; wakingW: number } | string;
  isChosen?: boolean;
}

export const totalOf = ({ power }: Bar) => (typeof power === "string" ? 0 : power.servingW + power.wakingW);

export function mountBars(parent: Element, read: () => Bar[], digits = 3): void {
  const list = attach(parent, h("ul", { class: "bars" }));
  let scaleW = 0;
  effect(() => {
    const bars = read();
    // The scale holds still while the bars fit and can be seen, so that a change shows as one.
    const longestW = Math.max(...bars.map(totalOf));
    if (longestW > 0 && (longestW > scaleW || longestW < scaleW / 2.5)) scaleW = 1.15 * longestW;
    while (list.children.length > bars.length) list.lastElementChild?.remove();
    bars.forEach((bar, i) => show(list.children[i] ?? list.appendChild(emptyRow()), bar, scaleW, digits));
  });
  const key = (name: string) => h("span", { "data-ink": name }, name);
  attach(parent, h("p", { class: "key" }, key("serving"), " + ", key("waking")));
}

const emptyRow = () => h("li", {}, h("span"), h("div", { role: "img" }, h("i"), h("i")), h("b"));

function show(row: Element, bar: Bar, scaleW: number, digits: number): void {
  const [name, track, total] = row.children;
  if (!name || !track || !total) return;
  const { servingW, wakingW } = typeof bar.power === "string" ? { servingW: 0, wakingW: 0 } : bar.power;
  row.setAttribute("data-method", bar.method);
  row.classList.toggle("chosen", Boolean(bar.isChosen));
  setText(name, bar.name);
  setText(total, typeof bar.power === "string" ? bar.power : watts(totalOf(bar), digits));
  track.setAttribute("aria-label", `serving ${watts(servingW)}, waking ${watts(wakingW)}`);
  [servingW, wakingW].forEach((partW, i) =>
    track.children[i]?.setAttribute("style", `width: ${((100 * partW) / (scaleW || 1)).toFixed(1)}%`),
  );
}
