import { effect } from "@preact/signals-core";
import { byId, h, onClick, setText } from "../dom";
import { duration, methodNames, percent, watts } from "../format";
import { methods, type Result } from "../solver/protocol";
import type { App } from "../state/app";
import type { Outcome } from "../state/study";

type Cell = (result: Result, optimum: Outcome) => string;

const ifFeasible =
  (cell: Cell): Cell =>
  (result, optimum) =>
    result.status === "infeasible" ? "–" : cell(result, optimum);

const rows: [string, Cell][] = [
  ["Measured", (result) => String(result.measured.length)],
  ["Serving", ifFeasible((result) => String(result.serving.length))],
  ["Power", ifFeasible((result) => watts(result.total_power_w, 4))],
  ["Gap", ifFeasible(gap)],
  ["Solve time", (result) => duration(result.seconds.solve)],
];

/** Until the optimum is proven, a gap is only known to be at most that to its bound. */
function gap(result: Result, { answer }: Outcome): string {
  const optimum = answer?.result;
  if (!optimum) return "…";
  if (optimum.status !== "ok") return `≤ ${percent(result.total_power_w / (optimum.lower_bound_w ?? 0) - 1)}`;
  const share = result.total_power_w / optimum.total_power_w - 1;
  return percent(share < 1e-6 ? 0 : share);
}

/** The three methods side by side, on the newest scene. */
export function bindComparison(app: App): void {
  const { workspace } = app;
  const head = byId("compare-head");
  const lines = rows.map(([name, cell]) => ({
    cell,
    row: byId("compare-body").appendChild(h("tr", {}, h("th", { scope: "row" }, name))),
  }));
  for (const method of methods) {
    const title = head.appendChild(
      h("th", { scope: "col", "data-method": method }, methodNames[method].name, " ", h("small", {}, methodNames[method].origin)),
    );
    const cells = lines.map(({ row, cell }) => ({ cell, element: row.appendChild(h("td", { "data-method": method })) }));
    effect(() => {
      const { outcomes, isHuge } = workspace.study.value;
      const { answer, error } = outcomes[method].value;
      const waiting = error ? "failed" : isHuge && method !== workspace.method.value ? "not run" : "…";
      for (const { cell, element } of cells) setText(element, answer ? cell(answer.result, outcomes.optimal.value) : waiting);
    });
    effect(() => {
      for (const element of [title, ...cells.map((c) => c.element)])
        element.classList.toggle("chosen", workspace.method.value === method);
    });
  }

  effect(() => {
    const { answer, done } = workspace.study.value.outcomes.optimal.value;
    const result = answer?.result;
    byId("bound").hidden = result?.status !== "time_limit";
    if (result?.status !== "time_limit") return;
    const lowerW = result.lower_bound_w ?? 0;
    byId("bound-bar", HTMLProgressElement).value = lowerW / result.total_power_w;
    byId("bound-stop").hidden = Boolean(done);
    setText(
      byId("bound-text"),
      `${done ? "Not proven" : "Searching"}: the optimum is from ${watts(lowerW, 4)} to ${watts(result.total_power_w, 4)}.`,
    );
  });
  onClick("bound-stop", () => workspace.stopExact());

  const outline = byId("outline", HTMLInputElement);
  outline.addEventListener("change", () => app.setView({ outline: outline.checked ? "1" : "0" }));
  effect(() => {
    outline.checked = app.view.value.outline === "1";
  });
}
