// The bill so far, and who wins the day.

import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { byId, setText, term } from "../dom";
import { kWh, kWhDecimals, methodName } from "../format";
import { bindMethodTable, type Figure } from "../panels/table";
import type { Method } from "../solver/protocol";
import type { App } from "../state/app";
import { marksAt, type Bill, type Marks } from "./ledger";
import type { DayRun } from "./run";
import { caveats, saving, outage, winner } from "./words";

interface Line extends Figure {
  cell(bill: Bill, marks: Marks | undefined): string;
}

/** The parts have their total's decimals, so that they can be seen to add up. */
const energy = (value: number, { kwh }: Bill) => value.toFixed(kWhDecimals(kwh));

const lines: Line[] = [
  { title: () => "kWh", cell: (bill) => energy(bill.kwh, bill) },
  { title: () => "serving", cell: (bill) => energy(bill.servingKWh, bill), isDetail: true },
  { title: () => term("waking", "waking"), cell: (bill) => energy(bill.wakingKWh, bill), isDetail: true },
  { title: () => term("outage", "Outage"), cell: outage },
  { title: () => "Wake-ups", cell: (bill) => String(bill.wakes) },
  { title: () => "Saving", cell: (bill, marks) => (marks ? saving(marks, bill.kwh) : "…") },
];

export function bindBill(app: App, run: ReadonlySignal<DayRun | undefined>, decision: ReadonlySignal<number | undefined>): void {
  const [compared, shown] = [app.compared, app.workspace.method];
  const billOf = (method: Method) => run.value?.bills(method)[decision.value ?? -1];
  const marks = computed(() =>
    run.value?.boundShare && decision.value !== undefined ? marksAt(run.value.frames, decision.value) : undefined,
  );
  bindMethodTable("bill", compared, lines, (method, title, cells) => () => {
    const bill = billOf(method);
    setText(title, methodName(method));
    for (const [line, cell] of cells) setText(cell, bill ? line.cell(bill, marks.value) : "…");
    for (const element of [title, ...cells.map(([, cell]) => cell)]) element.classList.toggle("chosen", shown.value === method);
  });
  effect(() => {
    const [bill, known] = [billOf(shown.value), marks.value];
    setText(byId("bill-total"), bill ? kWh(bill.kwh) : "…");
    setText(
      byId("bill-bound"),
      known
        ? `is ${kWh(known.lowerBoundKWh)}${known.unproven ? ", not proven" : ""}. Savings are against always on, ${kWh(known.alwaysOnKWh)}.`
        : "follows once the bills are in.",
    );
  });
  effect(() => {
    const [day, methods] = [run.value, compared.value];
    const [share, error] = [day?.share(methods) ?? 0, day?.error.value];
    const outcome =
      day && share === 1 ? winner(day, methods, decision.value ?? 0) : `Computing the day… ${10 * Math.floor(10 * share)}%`;
    byId("bill").ariaBusy = String(!error && (share < 1 || day?.boundShare !== 1));
    byId("bill").dataset.whole = methods.filter((method) => day?.share([method]) === 1).join(" "); // for tools/bench.ts
    // It changes with every moment, which a screen reader should not announce.
    byId("day-winner").ariaLive = share === 1 && !error ? "off" : "polite";
    setText(byId("day-winner"), error ? `No day: ${app.words(error)}.` : outcome);
  });
  effect(() => {
    const [day, methods] = [run.value, compared.value];
    day?.share(methods); // subscribes to what comes in
    setText(byId("day-caveats"), day ? app.words(caveats(day, methods)) : "");
  });
}
