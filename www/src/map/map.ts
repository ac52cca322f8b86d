import { computed, effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { loadAsset } from "../assets";
import { byId, onClick, setText } from "../dom";
import { errorText } from "../format";
import type { Film } from "../files/caption";
import type { Why } from "../sentences";
import type { Kind, Levels, Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { smallNetworkAPs } from "../state/study";
import { groundOf, layoutOf, readPalette, replayOf, type Marks } from "./drawing";
import { EbitenHost } from "./ebiten-host";
import { FieldLayer } from "./field";
import { Graphics } from "./graphics";
import type { LegendSubject } from "./legend";
import { Projection, type Point, type Zoom } from "./projection";
import { watchWhy } from "./why";

/** The map: what its canvas is told, and where things are on it. */
export class MapView {
  readonly host = new EbitenHost();
  readonly graphics = new Graphics(this.host);
  readonly box = byId("map");
  readonly state = signal<"loading" | "ready" | "unavailable">("loading");
  /** While true the canvas is an export's, at another size. */
  readonly lent = signal(false);
  /** Set during a drag, so that the ground does not shift under the pointer. */
  readonly heldProjection = signal<Projection | undefined>(undefined);
  readonly zoom = signal<Zoom | undefined>(undefined);
  readonly size = signal({ width: 600, height: 500, ratio: devicePixelRatio, inset: 0 });
  readonly selected = signal<Marks["selected"]>(null);
  readonly field: FieldLayer;
  readonly why: ReadonlySignal<Why | undefined>;
  readonly hinted = signal<number[]>([]);
  /** Set by the Day view: an instant to show in place of the steps, and its export. */
  readonly live = signal<object | undefined>(undefined);
  day: { film(): Promise<Film>; csv(): Promise<string> } | undefined;
  readonly #whyUnavailable = signal("");
  readonly #levels = signal<Levels | undefined>(undefined);

  /** The newest places if they match the answer on show, so that a dragged node never lags. */
  readonly scene = computed((): Scene => {
    const newest = this.app.workspace.scene.value;
    const shown = this.app.workspace.shown.value.study.scene;
    return this.app.isDay.value || (newest.aps.length === shown.aps.length && newest.users.length === shown.users.length)
      ? newest
      : shown;
  });
  readonly projection = computed(
    (): Projection =>
      this.heldProjection.value ??
      new Projection(this.scene.value, this.size.value.width, this.size.value.height, this.zoom.value, this.size.value.inset),
  );
  readonly #framed = computed(() => {
    const { view, workspace, isDay } = this.app;
    const isWanted = workspace.method.value === "manual" ? view.value.reveal === "1" : view.value.outline === "1";
    return isWanted && !isDay.value ? workspace.shown.value.study.outcomeOf("optimal").value : undefined;
  });
  readonly marks = computed((): Marks => ({
    outlined: this.#framed.value?.answer?.result.serving ?? [],
    hinted: this.hinted.value,
    selected: this.app.isDay.value ? null : this.selected.value,
  }));
  readonly legend = computed((): LegendSubject => {
    const framed = this.#framed.value;
    return {
      scene: this.scene.value,
      show: this.app.isDay.value ? "day" : this.app.workspace.method.value,
      framed: framed && (framed.answer?.result.status === "time_limit" ? "In the best found" : "In the optimum"),
      levels: this.#levels.value,
    };
  });

  constructor(private readonly app: App) {
    this.why = watchWhy(
      app.workspace,
      computed(() => !app.isSecret.value && !app.isDay.value),
    );
    this.box.prepend(this.host.canvas);
    this.#watchSize();
    this.#feedCanvas();
    this.#feedGround();
    const isDrawn = computed(() => this.state.value === "ready" && !["table", "figures"].includes(app.view.value.view));
    this.field = new FieldLayer(app, this.host, this.projection, this.#selectedIndex("users"), () => isDrawn.value);
    effect(() => {
      const isHalted = this.graphics.state.value === "halted";
      const why = isHalted ? this.graphics.whyHalted.value : this.#whyUnavailable.value;
      this.box.dataset.state = isHalted ? "unavailable" : this.state.value;
      if (why)
        setText(byId("map-message"), `The map cannot be drawn: ${why}. The sliders, the numbers and the table still work.`);
    });
    const retry = () => void (this.state.peek() === "unavailable" ? this.load() : this.graphics.wake());
    onClick("map-retry", retry);
    addEventListener("online", () => this.state.peek() === "unavailable" && retry());
  }

  #selectedIndex(kind: Kind) {
    return computed(() => (this.selected.value?.kind === kind ? this.selected.value.index : undefined));
  }

  async load(): Promise<void> {
    const bar = byId("map-progress", HTMLProgressElement);
    try {
      if (!this.host.hasWebGL2()) throw new Error("this browser has no WebGL2");
      const wasm = await loadAsset("canvas", (share) => (bar.value = share));
      await this.graphics.start(await wasm.arrayBuffer());
      this.state.value = "ready";
    } catch (error) {
      this.#whyUnavailable.value = errorText(error);
      this.state.value = "unavailable";
    }
  }

  pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.box.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** Takes the map's size now, as a frame out of sight must: it is told of no change. */
  measure(): void {
    const { width, height } = this.box.getBoundingClientRect();
    const [size, ratio] = [this.size.peek(), devicePixelRatio];
    const wasHidden = this.host.isHidden;
    this.host.isHidden = width === 0;
    if (wasHidden) this.host.requestFrame();
    if (width > 0 && height > 0 && (width !== size.width || height !== size.height || ratio !== size.ratio))
      this.size.value = { width, height, ratio, inset: this.#legendInset() };
  }

  /** On a wide map the legend stands on the map's left edge. */
  #legendInset(): number {
    const legend = byId("legend");
    return getComputedStyle(legend).position === "absolute" ? legend.offsetWidth - 8 : 0;
  }

  #watchSize(): void {
    // Moving the window to a projector changes the ratio and nothing else.
    const watchRatio = () => {
      this.measure();
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchRatio, { once: true });
    };
    new ResizeObserver(() => this.measure()).observe(this.box);
    watchRatio();
  }

  #feedCanvas(): void {
    const { workspace, player, view, isDay } = this.app;
    // Where WebGL runs in software a frame blocks the page, and answers that are a
    // few milliseconds away would queue behind it.
    this.host.shouldWait = () => {
      const study = workspace.study.peek();
      return (
        !workspace.isCurrent.peek() ||
        (!isDay.peek() && study.scene.aps.length <= smallNetworkAPs && !study.outcomeOf("optimal").peek().done)
      );
    };
    const theme = computed(() => view.value.theme);
    const palette = computed(() => theme.value && readPalette());
    const unlessLent = (feed: () => void) => effect(() => void (this.lent.value || feed()));
    unlessLent(() => {
      const shown = workspace.shown.value;
      this.host.give("replay", () => replayOf(shown));
    });
    unlessLent(() => {
      const { width, height, ratio } = this.size.value;
      const layout = [this.scene.value, this.projection.value, ratio, palette.value, this.marks.value] as const;
      this.host.resize(width * ratio, height * ratio);
      this.host.give("layout", () => layoutOf(...layout));
    });
    unlessLent(() => isDay.value || this.host.show(player.index.value, player.progress.value));
    unlessLent(() => {
      const live = isDay.value ? (this.live.value ?? { users: [], before: {}, now: {} }) : null;
      this.host.give("live", () => live);
    });
  }

  #feedGround(): void {
    const [survey, pointedAP] = [computed(() => this.scene.value.survey), this.#selectedIndex("aps")];
    effect(() => {
      const ground = [survey.value, this.#levels.value] as const;
      this.host.give("ground", () => groundOf(...ground));
    });
    effect(() => {
      const [ap, left] = [pointedAP.value, new AbortController()];
      this.#levels.value = undefined;
      if (ap === undefined || !survey.value) return undefined;
      this.app.workspace.front.call("levels", { ap }, { scene: this.scene.peek(), heavy: true }).then(
        (levels) => left.signal.aborted || (this.#levels.value = levels),
        () => undefined, // the AP has just been removed
      );
      return () => left.abort();
    });
  }
}
