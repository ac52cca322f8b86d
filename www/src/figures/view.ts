// The Figures view: means over many networks, against any one setting.

import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import { button, byId, download, downloadCSV, h, onClick, setText, themeColour } from "../dom";
import { provenanceOf, withDescription } from "../files/picture";
import { addressOf, shownWork } from "../files/scene-link";
import { count, methodKey } from "../format";
import type { Stage } from "../lab/views";
import { inListOrder, isSameBut, type FigurePoint, type Method } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { lookAt } from "../state/look";
import type { View } from "../state/options";
import { withView } from "../state/work";
import { axisOf, bindAxisControls, namesOf } from "./axis";
import { drawChart, keyOf, type Chart } from "./charts";
import { sheetOf } from "./sheet";
import { Sweep } from "./sweep";
import { leftOut } from "./words";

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

export function bind(app: App, { figuresExport }: Stage): void {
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
  });
  effect(() =>
    byId("sweep-key").replaceChildren(...methods.value.map((method) => h("li", { "data-method": method }, methodKey(method)))),
  );
  bindChoices(app);
  const open = (point: FigurePoint) => openTypical(app, sweep.peek(), point);
  bindTypical(app, sweep, open);
  const drawing = drawingOf(app, sweep, methods);
  for (const name of Object.keys(charts)) bindChart(app, name, drawing, open);
  effect(() => {
    const { sentences } = keyOf(drawing.charts(app.view.value.figure), drawing.points(), drawing.look());
    setText(byId("sweep-marks"), sentences.join(" "));
  });
  figuresExport.value = (hasCaption) => drawing.file(app.view.value.figure, hasCaption);
}

/** What the charts are drawn from. A figure is one chart's name, or "all". */
function drawingOf(app: App, sweep: ReadonlySignal<Sweep | undefined>, methods: ReadonlySignal<Method[]>) {
  const points = () => sweep.value?.progress.value?.points ?? [];
  const look = () => ({
    axis: namesOf(app, sweep.value?.axis.key ?? ""),
    methods: methods.value,
    text: themeColour("text"),
    ground: themeColour("ground"),
    colours: methods.value.map((method) => themeColour(`method-${method}`)),
  });
  function chartsOf(figure: string): Chart[] {
    const now = {
      ...charts,
      ...(app.view.value.waking === "1" && { power: powerWithWaking }),
      ...(points().some((point) => point.is_on) && { aps: servingOnly }),
    };
    return Object.entries(now).flatMap(([name, chart]) => (figure === "all" || figure === name ? [chart] : []));
  }
  async function file(figure: string, hasCaption: boolean) {
    const [progress, noun] = [sweep.value?.progress.value, sweep.value?.networks.noun ?? "network"];
    if (!progress || points().length === 0) throw new Error("the figures have no points yet");
    const networks = count(progress.done, noun);
    const means = [`Means over up to ${networks}, with 95% confidence intervals.`, ...leftOut(progress, look().axis)];
    const sentence = figure === "served" ? `Of ${networks} at each point.` : means.join(" ");
    const markup = await sheetOf(chartsOf(figure), points(), look(), hasCaption ? sentence : "");
    return { markup, sentence, title: `Over many ${noun}s` };
  }
  return { points, look, charts: chartsOf, file };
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

function bindChart(app: App, name: string, drawing: ReturnType<typeof drawingOf>, onChoose: (point: FigurePoint) => void): void {
  const box = byId(`chart-${name}`);
  const size = signal({ width: 0, height: 0 });
  new ResizeObserver(() => (size.value = { width: box.clientWidth, height: box.clientHeight })).observe(box);
  effect(() => {
    const isDue = app.view.value.view === "figures" && size.value.width > 0 && drawing.points().length > 0;
    const due = isDue ? drawing.charts(name) : [];
    box.replaceChildren(
      ...due.map((chart) => drawChart(chart, drawing.points(), { ...drawing.look(), ...size.value, onChoose })),
    );
  });

  async function save(): Promise<void> {
    const link = addressOf(app, withView(shownWork(app), { figure: name as View["figure"] }));
    const { markup } = await drawing.file(name, true);
    download(`cellwake-${name}.svg`, withDescription(markup, provenanceOf(link)), "image/svg+xml");
  }
  const report = (error: unknown) => app.notify(`Not saved: ${app.words(error)}.`, "error");
  byId("sweep-csv").before(button(`${box.dataset.name} SVG`, () => save().catch(report)));
}
