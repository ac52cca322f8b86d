import { computed, effect } from "@preact/signals-core";
import { byId, h, onClick, setText, term } from "../dom";
import { methodNames, percent, watts } from "../format";
import { choices, type Result } from "../solver/protocol";
import type { App } from "../state/app";

type Cell = (result: Result, best: Result | undefined) => string;

const ifServed =
  (cell: Cell): Cell =>
  (result, best) =>
    result.status === "infeasible" ? "–" : result.status === "short" ? "short" : cell(result, best);

const gapIfServed = ifServed(gap);

const rows: [title: Node | string, Cell][] = [
  [term("measured", "Measured"), (result) => String(result.measured.length)],
  ["Serving", ifServed((result) => String(result.serving.length))],
  ["Power", ifServed((result) => watts(result.total_power_w, 4))],
  [term("gap", "Gap"), gapIfServed],
  [term("waking", "With waking"), ifServed((result) => watts(result.total_power_w + result.waking_power_w, 4))],
];

function gap(result: Result, best: Result | undefined): string {
  if (!best) return "…";
  const share = result.total_power_w / best.total_power_w - 1;
  return percent(Math.abs(share) < 1e-6 ? 0 : share);
}

/** The methods side by side on the newest scene, and the visitor's plan once they ask. */
export function bindComparison(app: App): void {
  const { workspace } = app;
  const optimum = computed(() => workspace.study.value.outcomes.optimal.value);
  const isUnproven = computed(() => optimum.value.answer?.result.status === "time_limit");
  const lines = rows.map(([title, cell]) => ({
    cell,
    row: byId("compare-body").appendChild(h("tr", {}, h("th", { scope: "row" }, title))),
  }));
  for (const method of choices) {
    const [name, origin] = [h("span"), h("small")];
    const title = byId("compare-head").appendChild(h("th", { scope: "col", "data-method": method }, name, " ", origin));
    const cells = lines.map(({ row, cell }) => ({ cell, element: row.appendChild(h("td", { "data-method": method })) }));
    effect(() => {
      const isChosen = workspace.method.value === method;
      for (const element of [title, ...cells.map((c) => c.element)]) {
        element.classList.toggle("chosen", isChosen);
        element.hidden = method === "manual" && !isChosen;
      }
      const isBestFound = method === "optimal" && isUnproven.value;
      setText(name, isBestFound ? "Best found" : method === "manual" ? "You" : methodNames[method].name);
      setText(origin, isBestFound ? "not proven" : methodNames[method].origin);
    });
    effect(() => {
      if (method === "manual" && workspace.method.value !== method) return;
      const study = workspace.study.value;
      const { answer, error } = study.outcomeOf(method, workspace.serve.value).value;
      const waiting = error ? "failed" : study.isHuge && method !== workspace.method.value ? "not run" : "…";
      for (const { cell, element } of cells) {
        const isSecret = app.isSecret.value && (method !== "manual" || cell === gapIfServed);
        setText(element, isSecret ? "?" : answer ? cell(answer.result, optimum.value.answer?.result) : waiting);
      }
    });
  }
  effect(() => {
    const { wake_s, interval_s } = workspace.scene.value.scenario;
    setText(
      byId("assumed"),
      `We assume that waking an AP costs ${wake_s} s of its power, with a decision every ${interval_s} s.`,
    );
  });

  effect(() => {
    const { answer, done } = optimum.value;
    byId("bound").hidden = !isUnproven.value || app.isSecret.value;
    setText(byId("outline-text"), `Frame the ${isUnproven.value ? "best plan found" : "optimum’s APs"} on the map`);
    if (!answer || !isUnproven.value) return;
    const { lower_bound_w: lowerW = 0, total_power_w: bestW } = answer.result;
    byId("bound-bar", HTMLProgressElement).value = lowerW / bestW;
    byId("bound-stop").hidden = Boolean(done);
    const range = `the optimum is from ${watts(lowerW, 4)} to ${watts(bestW, 4)}`;
    setText(
      byId("bound-text"),
      `${done ? "Not proven" : "Searching"}: ${range}, so the best found is within ${percent(bestW / lowerW - 1)}.`,
    );
  });
  onClick("bound-stop", () => workspace.stopExact());

  const outline = byId("outline", HTMLInputElement);
  outline.addEventListener("change", () => app.setView({ outline: outline.checked ? "1" : "0" }));
  effect(() => {
    outline.checked = app.view.value.outline === "1";
    outline.disabled = workspace.method.value === "manual";
  });
}
