// The bill so far, and who wins the day.

import { computed, effect, type ReadonlySignal } from "@preact/signals-core";
import { byId, setText, term } from "../dom";
import { count, kWh, kWhDecimals, methodName, watts } from "../format";
import { bindMethodTable, type Figure } from "../panels/table";
import type { Method } from "../solver/protocol";
import type { App } from "../state/app";
import { fixedKWhAt, marksAt, type Bill } from "./ledger";
import type { DayRun } from "./run";
import { caveats, saving, outage, winner } from "./words";

interface Line extends Figure {
  cell(bill: Bill, beside: Beside): string;
}

/** What a bill is set against, as far as it is known. With no fixed set, its energy is 0. */
interface Beside {
  alwaysOnKWh?: number;
  fixedKWh?: number;
  intervals: number;
}

/** The parts have their total's decimals, so that they can be seen to add up. */
const energy = (value: number, { kwh }: Bill) => value.toFixed(kWhDecimals(kwh));

const lines: Line[] = [
  { title: () => "kWh", cell: (bill) => energy(bill.kwh, bill) },
  { title: () => "serving", cell: (bill) => energy(bill.servingKWh, bill), isDetail: true },
  { title: () => term("waking", "waking"), cell: (bill) => energy(bill.wakingKWh, bill), isDetail: true },
  { title: () => term("outage", "Outage"), cell: outage },
  {
    title: () => term("wakes", "Wake-ups"),
    cell: (bill, { intervals }) => String(Math.round(bill.wakes * intervals)),
    isDetail: true,
  },
  { title: () => "Saving vs all on", cell: (bill, { alwaysOnKWh }) => saving(bill.kwh, alwaysOnKWh) },
  { title: () => term("fixed_set", "vs fixed set"), cell: (bill, { fixedKWh }) => saving(bill.kwh, fixedKWh) },
];

export function bindBill(app: App, run: ReadonlySignal<DayRun | undefined>, decision: ReadonlySignal<number | undefined>): void {
  const [compared, shown] = [app.compared, app.workspace.method];
  const billOf = (method: Method) => run.value?.bills(method)[decision.value ?? -1];
  const marks = computed(() =>
    run.value?.boundShare && decision.value !== undefined ? marksAt(run.value.frames, decision.value) : undefined,
  );
  const beside = computed((): Beside => {
    const fixed = run.value?.fixed.value;
    const fixedKWh = fixed && (fixed.set ? fixedKWhAt(fixed, decision.value ?? 0) : 0);
    return { alwaysOnKWh: marks.value?.alwaysOnKWh, fixedKWh, intervals: run.value?.setting.value?.intervals ?? 1 };
  });
  bindMethodTable("bill", compared, lines, (method, title, cells) => () => {
    const bill = billOf(method);
    setText(title, methodName(method));
    for (const [line, cell] of cells) setText(cell, bill ? line.cell(bill, beside.value) : "…");
    for (const element of [title, ...cells.map(([, cell]) => cell)]) element.classList.toggle("chosen", shown.value === method);
  });
  function fixedWords(): string {
    const fixed = run.value?.fixed.value;
    if (!fixed) return "";
    if (!fixed.set) return ", and no fixed set has at most 1% outage";
    return `, and a fixed set of ${count(fixed.set.serving.length, "AP")} ${kWh(beside.value.fixedKWh ?? 0)}`;
  }
  effect(() => {
    const [bill, known] = [billOf(shown.value), marks.value];
    setText(byId("bill-total"), bill ? kWh(bill.kwh) : "…");
    setText(
      byId("bill-bound"),
      known
        ? `is ${kWh(known.lowerBoundKWh)}${known.unproven ? ", not proven" : ""}. All on uses ${kWh(known.alwaysOnKWh)}${fixedWords()}. An AP asleep draws ${watts(run.value?.scene.asleep_w ?? 0)}.`
        : "follows once the bills are in.",
    );
  });
  effect(() => {
    const [day, methods] = [run.value, compared.value];
    const [share, error] = [day?.share(methods) ?? 0, day?.error.value];
    const outcome =
      day && share === 1 ? winner(day, methods, decision.value ?? 0) : `Computing the day… ${10 * Math.floor(10 * share)}%`;
    byId("bill").ariaBusy = String(!error && (share < 1 || day?.boundShare !== 1 || !day.fixed.value));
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
