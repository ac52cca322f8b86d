import { computed, effect } from "@preact/signals-core";
import { mountBars, type Bar } from "../charts/bars";
import { byId, onClick, setText, term } from "../dom";
import { methodName, percent, watts } from "../format";
import type { Choice, Result } from "../solver/protocol";
import type { App } from "../state/app";
import { bindMethodTable, type Figure } from "./table";

type Cell = (result: Result, best: Result | undefined) => string;

const ifServed =
  (cell: Cell): Cell =>
  (result, best) =>
    result.status === "infeasible"
      ? "–"
      : result.status === "short"
        ? result.method === "manual"
          ? "misses"
          : "failed"
        : cell(result, best);

const gapIfServed = ifServed(gap);

const figures: (Figure & { cell: Cell })[] = [
  { title: () => term("measured", "Measured"), cell: (result) => String(result.measured.length) },
  { title: () => "Serving", cell: ifServed((result) => String(result.serving.length)), isDetail: true },
  { title: () => "Power", cell: ifServed((result) => watts(result.total_power_w, 4)) },
  { title: () => term("gap", "Gap"), cell: gapIfServed },
  {
    title: () => term("waking", "With waking"),
    cell: ifServed((result) => watts(result.total_power_w + result.waking_power_w, 4)),
  },
];

const numberWords = ["Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];

function gap(result: Result, best: Result | undefined): string {
  if (!best) return "…";
  const share = result.total_power_w / best.total_power_w - 1;
  return percent(Math.abs(share) < 1e-6 ? 0 : share);
}

/** The methods side by side on the newest scene, and the visitor's plan once they ask. */
export function bindComparison(app: App): void {
  const { workspace } = app;
  const optimum = computed(() => workspace.study.value.outcomeOf("optimal").value);
  const isUnproven = computed(() => optimum.value.answer?.result.status === "time_limit");
  const isByHand = computed(() => workspace.method.value === "manual");
  const columns = computed(() => [...app.compared.value, ...(isByHand.value ? ["manual"] : [])]);
  effect(() => void byId("lab").toggleAttribute("data-many-methods", columns.value.length > 3));
  const nameOf = (method: Choice) =>
    method === "optimal" && isUnproven.value ? "Best found" : method === "manual" ? "You" : methodName(method);
  /** Stands in for a method's figures until it has some. */
  function waitingFor(method: Choice): string {
    const study = workspace.study.value;
    if (study.scene.unable?.[method] || (study.isHuge && workspace.method.value !== method)) return "not run";
    return study.outcomeOf(method, workspace.serve.value).value.error ? "none" : "…";
  }
  const barOf = (method: Choice): Bar => {
    const result = workspace.study.value.outcomeOf(method).value.answer?.result;
    const fault = result ? ifServed(() => "")(result, undefined) : waitingFor(method);
    const power = fault || !result ? fault : { servingW: result.total_power_w, wakingW: result.waking_power_w };
    return { method, name: nameOf(method), power: app.isSecret.value ? "?" : power, isChosen: workspace.method.value === method };
  };
  mountBars(byId("compare-bars"), () => app.compared.value.map(barOf));
  bindMethodTable("compare", columns, figures, (method, title, cells) => {
    return () => {
      const [study, isChosen] = [workspace.study.value, workspace.method.value === method];
      setText(title, nameOf(method));
      title.classList.toggle("chosen", isChosen);

      const { answer, error } = study.outcomeOf(method, workspace.serve.value).value;
      const waiting = waitingFor(method);
      title.title = app.words(error ?? "");
      for (const [{ cell }, element] of cells) {
        const isSecret = app.isSecret.value && (method !== "manual" || cell === gapIfServed);
        setText(element, isSecret ? "?" : answer ? cell(answer.result, optimum.value.answer?.result) : waiting);
        element.classList.toggle("chosen", isChosen);
      }
    };
  });
  effect(() => setText(byId("compare-title"), `${numberWords[app.compared.value.length - 3] ?? "All"} methods, one network`));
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
    setText(byId("outline-text"), `Frame the ${isUnproven.value ? "best plan found" : "optimum’s APs"}`);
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
