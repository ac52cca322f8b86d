// The bill so far, and who wins the day.

import { effect, type ReadonlySignal } from "@preact/signals-core";
import { byId, h, setText, term } from "../dom";
import { kWh, methodNames } from "../format";
import { methods, type Bill, type Frame, type Ledger, type Method } from "../solver/protocol";
import type { DayRun } from "./run";
import { caveats, saving, winner } from "./words";

const energy = (value: number, ledger: Ledger) => value.toFixed(ledger.always_on_kwh < 10 ? 3 : 1);

export function bindBill(
  run: ReadonlySignal<DayRun | undefined>,
  frame: ReadonlySignal<Frame | undefined>,
  shown: ReadonlySignal<Method>,
): void {
  const rows: [Node | string, (bill: Bill, ledger: Ledger) => string][] = [
    ["kWh", (bill, ledger) => energy(bill.kwh, ledger)],
    ["serving", (bill, ledger) => energy(bill.serving_kwh, ledger)],
    [term("waking", "waking"), (bill, ledger) => energy(bill.waking_kwh, ledger)],
    ["Wake-ups", (bill) => String(bill.wakes)],
    ["Saving", (bill, ledger) => saving(ledger, bill.kwh)],
  ];
  const lines = rows.map(([title, cell]) => ({
    cell,
    row: byId("bill-body").appendChild(h("tr", {}, h("th", { scope: "row" }, title))),
  }));
  for (const method of methods) {
    const title = byId("bill-head").appendChild(h("th", { scope: "col", "data-method": method }, methodNames[method].name));
    const cells = lines.map(({ row, cell }) => ({ cell, element: row.appendChild(h("td", { "data-method": method })) }));
    effect(() => {
      const ledger = frame.value?.ledger;
      const bill = ledger?.methods[method];
      for (const { cell, element } of cells) setText(element, ledger && bill ? cell(bill, ledger) : "…");
      for (const element of [title, ...cells.map((c) => c.element)]) element.classList.toggle("chosen", shown.value === method);
    });
  }
  effect(() => {
    const ledger = frame.value?.ledger;
    const bill = ledger?.methods[shown.value];
    setText(byId("bill-total"), bill ? kWh(bill.kwh) : "…");
    setText(byId("bill-always-on"), ledger ? kWh(ledger.always_on_kwh) : "…");
    setText(byId("bill-floor"), ledger ? `${kWh(ledger.floor_kwh)}${ledger.floor_proven ? "" : ", not proven"}` : "…");
  });
  effect(() => {
    const [day, latest] = [run.value, run.value?.latest.value];
    const ledger = day?.frames.at(-1)?.ledger;
    const share = day && latest ? day.frames.length / latest.decisions : 0;
    const progress = `Computing the day… ${10 * Math.floor(10 * share)}%`;
    const outcome =
      day?.isComplete && ledger ? winner(ledger, day.scene.scenario.interval_s, latest?.pricing.crossing_s) : progress;
    byId("bill").ariaBusy = String(!day?.isComplete && !day?.error.value);
    setText(byId("day-winner"), day?.error.value ? `No day: ${day.error.value}.` : outcome);
    setText(
      byId("day-caveats"),
      [ledger ? caveats(ledger) : "", ...(latest?.notes ?? []).map((note) => `Note: ${note}.`)].join(" ").trim(),
    );
  });
}
