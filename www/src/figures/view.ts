// The Figures view: means over many networks, against any one setting.

import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import { button, byId, download, downloadCSV, h, onClick, setText, themeColour } from "../dom";
import { count, methodKey } from "../format";
import { inListOrder, isSameBut, type FigurePoint, type Method } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { lookAt } from "../state/look";
import type { View } from "../state/options";
import { axisOf, bindAxisControls, namesOf } from "./axis";
import { drawChart, type Chart, type Look } from "./charts";
import { Sweep } from "./sweep";
import { leftOut, marksKey } from "./words";

const charts: Record<string, Chart> = {
  aps: { title: "APs measuring (dashed) and serving", quantities: ["measured_aps", "serving_aps"] },
  power: { title: "Total power (W)", quantities: ["total_power_w"] },
  efficiency: { title: "Energy efficiency (Mbit/J)", quantities: ["energy_efficiency_mbit_per_j"] },
  served: { title: "Networks that can be served (%)", quantities: [] },
};

const powerWithWaking: Chart = { title: "Total power with waking (W)", quantities: ["with_waking_w"] };
const servingOnly: Chart = { title: "APs serving", quantities: ["serving_aps"] };

/** Starting workers for every position of a slider would be wasted. */
const settleMs = 300;

export function bind(app: App): void {
  const sweep = signal<Sweep | undefined>(undefined);
  const isOpen = computed(() => app.view.value.view === "figures");
  const axis = axisOf(app);
  // What a sweep is computed from. It sets the axis's key itself, so that slider does not start it again.
  const setting = distinct(
    () => ({ ...app.home.value, axis: axis.value, methods: app.compared.value, own: app.workspace.own.value }),
    (a, b) =>
      a.axis === b.axis &&
      a.methods === b.methods &&
      a.own === b.own &&
      a.setups?.file.key === b.setups?.file.key &&
      isSameBut(a.scene, b.scene, typeof a.axis === "object" ? Object.keys(a.axis.points[0]?.set ?? {}) : []),
  );
  const methods = computed(() => app.compared.value.filter((method) => !app.workspace.scene.value.unable?.[method]));
  const progress = computed(() => sweep.value?.progress.value);

  let hasRun = false;
  function start(): void {
    if (typeof axis.value !== "object") return;
    hasRun = true;
    sweep.value = new Sweep(app.networks(), axis.value, inListOrder(methods.value), app.pool, app.workspace.own.value);
  }

  effect(() => {
    void setting.value;
    sweep.value = undefined;
  });
  effect(() => {
    void setting.value;
    if (!isOpen.value) return undefined;
    const isComplete = untracked(() => sweep.value && progress.value?.done === sweep.value.networks.count);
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

  bindAxisControls(app, axis);
  onClick("sweep-toggle", () => (sweep.value?.running.value ? sweep.value.stop() : start()));
  onClick("sweep-csv", () => downloadCSV("cellwake-sweep.csv", progress.value?.csv ?? ""));
  effect(() => {
    const done = progress.value?.done ?? 0;
    const networks = sweep.value?.networks ?? app.networks(setting.value);
    const notes = leftOut(progress.value, namesOf(app, sweep.value?.axis.key ?? ""));
    const problem = typeof axis.value === "string" ? `No figure: ${axis.value}.` : app.words(sweep.value?.error.value ?? "");
    byId("sweep-progress", HTMLProgressElement).value = done / networks.count;
    byId("sweep-downloads", HTMLFieldSetElement).disabled = !progress.value;
    setText(byId("sweep-toggle"), sweep.value?.running.value ? "Stop" : "Run again");
    setText(
      byId("sweep-status"),
      problem || `${done} of ${count(networks.count, networks.noun)}.${networks.note} ${notes.join(" ")}`,
    );
    setText(byId("sweep-marks"), progress.value ? marksKey(progress.value).join(" ") : "");
  });
  effect(() =>
    byId("sweep-key").replaceChildren(...methods.value.map((method) => h("li", { "data-method": method }, methodKey(method)))),
  );
  bindChoices(app);
  const open = (point: FigurePoint) => openTypical(app, sweep.peek(), point);
  bindTypical(app, sweep, open);
  for (const name of Object.keys(charts)) bindChart(app, name, sweep, methods, open);
}

function bindChoices(app: App): void {
  const [waking, figure] = [byId("sweep-waking", HTMLInputElement), byId("sweep-figure", HTMLSelectElement)];
  waking.addEventListener("change", () => app.setView({ waking: waking.checked ? "1" : "0" }));
  const cells = byId("sweep-cells", HTMLInputElement);
  cells.addEventListener("change", () => app.setView({ cells: cells.checked ? "both" : "one" }));
  figure.addEventListener("change", () => app.setView({ figure: figure.value as View["figure"] }));
  effect(() => {
    waking.checked = app.view.value.waking === "1";
    cells.checked = app.view.value.cells === "both";
    byId("figures").dataset.figure = figure.value = app.view.value.figure;
  });
}

function openTypical(app: App, sweep: Sweep | undefined, { typical, set }: FigurePoint): void {
  if (sweep)
    lookAt(app, sweep.networks, typical, { set, view: { view: "map" } }).catch((error: unknown) =>
      app.notify(app.words(error), "error"),
    );
}

/** The click on a point, for a keyboard. */
function bindTypical(app: App, sweep: ReadonlySignal<Sweep | undefined>, open: (point: FigurePoint) => void): void {
  const select = byId("sweep-point", HTMLSelectElement);
  effect(() => {
    const { key = "", points = [] } = sweep.value?.axis ?? {};
    select.replaceChildren(
      ...points.map(({ x, is_on }) => h("option", {}, `${namesOf(app, key).at(x)}${is_on ? ", small cells" : ""}`)),
    );
  });
  onClick("sweep-open", () => {
    const point = sweep.peek()?.progress.peek()?.points[select.selectedIndex];
    if (point) open(point);
  });
}

function bindChart(
  app: App,
  name: string,
  sweep: ReadonlySignal<Sweep | undefined>,
  methods: ReadonlySignal<Method[]>,
  onChoose: (point: FigurePoint) => void,
): void {
  const box = byId(`chart-${name}`);
  const size = signal({ width: 0, height: 0 });
  new ResizeObserver(() => (size.value = { width: box.clientWidth, height: box.clientHeight })).observe(box);
  function draw(look: Pick<Look, "width" | "height" | "caption">): Element | undefined {
    const { points = [] } = sweep.value?.progress.value ?? {};
    let chart = charts[name];
    if (name === "power" && app.view.value.waking === "1") chart = powerWithWaking;
    if (name === "aps" && points.some((point) => point.is_on)) chart = servingOnly;
    if (!chart || points.length === 0) return undefined;
    return drawChart(chart, points, {
      ...look,
      onChoose,
      axis: namesOf(app, sweep.value?.axis.key ?? ""),
      methods: methods.value,
      text: themeColour("text"),
      ground: themeColour("ground"),
      colours: methods.value.map((method) => themeColour(`method-${method}`)),
    });
  }
  effect(() => box.replaceChildren((app.view.value.view === "figures" && size.value.width > 0 && draw(size.value)) || ""));

  const save = button(`${box.dataset.name} SVG`, () => {
    const progress = sweep.value?.progress.value;
    if (!progress) return;
    const [networks = "", ...notes] = leftOut(progress, namesOf(app, sweep.value?.axis.key ?? ""));
    const first = `Means over up to ${count(progress.done, "network")}, with 95% confidence intervals. ${networks}`;
    const svg = draw({ width: 760, height: 480, caption: [first, ...notes, ...marksKey(progress)] });
    if (svg) download(`cellwake-${name}.svg`, new XMLSerializer().serializeToString(svg), "image/svg+xml");
  });
  byId("sweep-csv").before(save);
}
