import { effect } from "@preact/signals-core";
import { byId, h } from "../dom";
import type { Choice } from "../solver/protocol";

export interface Figure {
  title(): Node | string;
  /** Left out where the table is turned, and has little room. */
  isDetail?: boolean;
}

/** More methods than this do not fit side by side, and get a row each. */
const mostColumns = 4;

/** Keeps a table of figures for some methods. `fill` gets a method's title and cells, and returns what keeps them current. */
export function bindMethodTable<F extends Figure>(
  id: string,
  methods: { readonly value: Choice[] },
  all: F[],
  fill: (method: Choice, title: HTMLElement, cells: [F, HTMLElement][]) => () => void,
): void {
  effect(() => {
    const isTurned = methods.value.length > mostColumns - Number(!methods.value.includes("manual"));
    const figures = all.filter(({ isDetail }) => !(isTurned && isDetail));
    const titles = figures.map((figure) => h("th", { scope: isTurned ? "col" : "row" }, figure.title()));
    const lines = methods.value.map((method) => {
      const title = h("th", { scope: isTurned ? "row" : "col", "data-method": method });
      const cells = figures.map((figure): [F, HTMLElement] => [figure, h("td", { "data-method": method })]);
      return { title, cells: cells.map(([, cell]) => cell), stop: effect(fill(method, title, cells)) };
    });
    const rows = isTurned
      ? lines.map(({ title, cells }) => h("tr", {}, title, ...cells))
      : titles.map((title, i) =>
          h("tr", figures[i]?.isDetail ? { class: "detail" } : {}, title, ...lines.flatMap(({ cells }) => cells[i] ?? [])),
        );
    byId(`${id}-head`).replaceChildren(h("td"), ...(isTurned ? titles : lines.map(({ title }) => title)));
    byId(`${id}-body`).replaceChildren(...rows);
    byId(id).toggleAttribute("data-turned", isTurned);
    return () => lines.forEach(({ stop }) => stop());
  });
}
