// The Figures view: the paper's experiment at the current slider values.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { button, byId, download, downloadCSV, h, onClick, setText, themeColour } from "../dom";
import { count, methodKey, sum } from "../format";
import { inListOrder, isSameBut, type Method, type SweepRow } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { drawChart, type Chart, type Look } from "./charts";
import { Sweep } from "./sweep";

const charts: Record<string, Chart> = {
  aps: { title: "APs measuring (dashed) and serving", figures: ["measured_aps", "serving_aps"] },
  power: { title: "Total power (W)", figures: ["total_power_w"] },
  efficiency: { title: "Energy efficiency (Mbit/J)", figures: ["energy_efficiency_mbit_per_j"] },
};

const powerWithWaking: Chart = { title: "Total power with waking (W)", figures: ["with_waking_w"] };

/** Starting workers for every position of a slider would be wasted. */
const settleMs = 300;

export function bind(app: App): void {
  const sweep = signal<Sweep | undefined>(undefined);
  const problem = signal("");
  const isOpen = computed(() => app.view.value.view === "figures");
  // What a sweep is computed from. It sets the target itself, so that slider does not start it again.
  const setting = distinct(
    () => ({ ...app.home.value, methods: app.compared.value, own: app.workspace.own.value }),
    (a, b) =>
      a.methods === b.methods &&
      a.own === b.own &&
      a.setups?.file.key === b.setups?.file.key &&
      isSameBut(a.scene, b.scene, ["target_se"]),
  );
  const methods = computed(() => app.compared.value.filter((method) => !app.workspace.scene.value.unable?.[method]));
  const rows = computed(() => sweep.value?.summary.value?.rows ?? []);

  let hasRun = false;
  function start(): void {
    hasRun = true;
    const { isHuge } = app.workspace.study.value;
    problem.value = isHuge ? "This network is too large to sweep here, but the cellwake command can." : "";
    if (!isHuge) sweep.value = new Sweep(app.networks(), inListOrder(methods.value), app.pool, app.workspace.own.value);
  }

  effect(() => {
    void setting.value;
    sweep.value = undefined;
  });
  effect(() => {
    void setting.value;
    if (!isOpen.value) return undefined;
    const isComplete = untracked(() => sweep.value && sweep.value.done.value === sweep.value.networks.count);
    const timer = setTimeout(() => isComplete || start(), hasRun ? settleMs : 0);
    return () => clearTimeout(timer);
  });
  effect(() => {
    const current = sweep.value;
    if (!isOpen.value) current?.stop();
    return () => current !== sweep.peek() && current?.stop();
  });

  effect(() => {
    if (app.workspace.editsPending.value > 0 && isOpen.peek()) app.pool.linger();
  });

  onClick("sweep-toggle", () => (sweep.value?.running.value ? sweep.value.stop() : start()));
  onClick("sweep-csv", () => downloadCSV("cellwake-sweep.csv", sweep.value?.summary.value?.csv ?? ""));
  effect(() => {
    const done = sweep.value?.done.value ?? 0;
    const networks = sweep.value?.networks ?? app.networks(setting.value);
    byId("sweep-progress", HTMLProgressElement).value = done / networks.count;
    byId("sweep-downloads", HTMLFieldSetElement).disabled = done === 0;
    setText(byId("sweep-toggle"), sweep.value?.running.value ? "Stop" : "Run again");
    setText(
      byId("sweep-status"),
      problem.value ||
        app.words(sweep.value?.error.value ?? "") ||
        `${done} of ${count(networks.count, networks.noun)}.${networks.note} ${leftOut(rows.value)}`,
    );
  });

  effect(() =>
    byId("sweep-key").replaceChildren(...methods.value.map((method) => h("li", { "data-method": method }, methodKey(method)))),
  );
  const waking = byId("sweep-waking", HTMLInputElement);
  waking.addEventListener("change", () => app.setView({ waking: waking.checked ? "1" : "0" }));
  effect(() => void (waking.checked = app.view.value.waking === "1"));
  for (const [name, plain] of Object.entries(charts)) {
    const chart = () => (name === "power" && app.view.value.waking === "1" ? powerWithWaking : plain);
    const box = byId(`chart-${name}`);
    const size = signal({ width: 0, height: 0 });
    new ResizeObserver(() => (size.value = { width: box.clientWidth, height: box.clientHeight })).observe(box);
    effect(() => {
      void app.view.value.theme;
      const isDrawable = isOpen.value && size.value.width > 0 && rows.value.length > 0;
      box.replaceChildren(isDrawable ? drawChart(chart(), rows.value, { ...size.value, ...colours(methods.value) }) : "");
    });
    const save = button(`${box.dataset.name} SVG`, () => {
      const caption = `Means over ${count(sweep.value?.done.value ?? 0, "network")}, with 95% confidence intervals. ${leftOut(rows.value)}`;
      const svg = drawChart(chart(), rows.value, { width: 760, height: 480, caption, ...colours(methods.value) });
      download(`cellwake-${name}.svg`, new XMLSerializer().serializeToString(svg), "image/svg+xml");
    });
    byId("sweep-csv").before(save);
  }
}

function colours(methods: Method[]): Pick<Look, "text" | "ground" | "methods" | "colours"> {
  return {
    methods,
    text: themeColour("text"),
    ground: themeColour("ground"),
    colours: methods.map((method) => themeColour(`method-${method}`)),
  };
}

function leftOut(rows: SweepRow[]): string {
  const infeasible = sum(rows.filter((row) => row.method === "optimal").map((row) => row.infeasible));
  const unproven = sum(rows.map((row) => row.unproven));
  const failed = sum(rows.map((row) => row.failed));
  return `Left out: ${infeasible} infeasible, ${unproven} unproven.${failed ? ` Yours failed ${count(failed, "time")}, each billed as serving from every AP.` : ""}`;
}
