import { computed, effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { loadAsset } from "../assets";
import { byId, onClick, setText } from "../dom";
import { errorText } from "../format";
import { whyAwake, type Why } from "../sentences";
import type { Cause, Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { lookUp } from "../state/lookup";
import { watchCauses } from "../state/reasons";
import { smallNetworkAPs } from "../state/study";
import type { Shown } from "../state/workspace";
import { daySource } from "./day";
import { groundOf, layoutOf, readPalette } from "./drawing";
import { EbitenHost } from "./ebiten-host";
import { FieldLayer } from "./field";
import { Graphics } from "./graphics";
import type { LegendSubject } from "./legend";
import { Projection, type Point, type Zoom } from "./projection";
import type { MapSource, Marks } from "./source";
import { previewSource, stepsOnShow, stepsSource, type Steps } from "./steps";

/** A source, and how it is laid on the canvas. */
interface Framing {
  source: MapSource;
  projection: Projection;
  /** The canvas's pixels to each of the projection's. */
  scale: number;
}

/** The map: what its canvas is told, and where things are on it. */
export class MapView {
  readonly host = new EbitenHost();
  readonly graphics = new Graphics(this.host);
  readonly box = byId("map");
  readonly state = signal<"loading" | "ready" | "unavailable">("loading");
  /** Set during a drag, so that the ground does not shift under the pointer. */
  readonly heldProjection = signal<Projection | undefined>(undefined);
  readonly zoom = signal<Zoom | undefined>(undefined);
  readonly size = signal({ width: 600, height: 500, ratio: devicePixelRatio, inset: 0 });
  readonly selected = signal<Marks["selected"]>(null);
  /** A plan that is only pointed at. The map shows it in place of the steps. */
  readonly preview = signal<Shown | undefined>(undefined);
  readonly causes: ReadonlySignal<Cause[] | undefined>;
  readonly field: FieldLayer;
  readonly why: ReadonlySignal<Why | undefined>;
  readonly steps: Steps;
  readonly #whyUnavailable = signal("");
  readonly #stepsSource: MapSource;
  readonly #daySource = signal(
    daySource(
      () => this.app.workspace.scene.value,
      () => undefined,
    ),
  );
  /** While it is set, the canvas is an export's. */
  readonly #loan = signal<Framing | undefined>(undefined);
  readonly #levels;

  /** What the page shows. */
  readonly source = computed((): MapSource => {
    if (this.app.isDay.value) return this.#daySource.value;
    return this.preview.value ? previewSource(this.preview.value, this.steps) : this.#stepsSource;
  });
  readonly scene = computed((): Scene => this.source.value.scene());
  readonly projection = computed(
    (): Projection =>
      this.heldProjection.value ??
      new Projection(this.scene.value, this.size.value.width, this.size.value.height, this.zoom.value, this.size.value.inset),
  );
  readonly legend = computed((): LegendSubject => ({
    scene: this.scene.value,
    ...this.source.value.subject(),
    levels: this.#levels.value,
  }));
  readonly #framing = computed(
    (): Framing =>
      this.#loan.value ?? { source: this.source.value, projection: this.projection.value, scale: this.size.value.ratio },
  );

  constructor(private readonly app: App) {
    const causes = (this.causes = watchCauses(app));
    this.why = computed(() => causes.value && whyAwake(app.workspace.shown.value.answer?.result.serving ?? [], causes.value));
    this.steps = stepsOnShow(app, this.selected, this.why);
    this.#stepsSource = stepsSource(this.steps);
    this.#levels = this.#watchLevels();
    this.box.prepend(this.host.canvas);
    this.#watchSize();
    this.#feedCanvas();
    const isDrawn = computed(() => this.state.value === "ready" && !["table", "figures"].includes(app.view.value.view));
    this.field = new FieldLayer(app, this.host, () => {
      if (!isDrawn.value && !this.#loan.value) return undefined;
      const { source, projection } = this.#framing.value;
      return { lit: source.lit(), projection };
    });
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

  /** Gives the Day view's source, once that view has loaded. */
  setDay(source: MapSource): void {
    this.#daySource.value = source;
  }

  /** Draws an export on the canvas, until the function returned is called. */
  lend(framing: Framing): () => void {
    if (this.state.value !== "ready") throw new Error("there is no map to picture");
    if (this.#loan.value) throw new Error("a video is still being recorded");
    this.#loan.value = framing;
    return () => (this.#loan.value = undefined);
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
    const { workspace, view, isDay } = this.app;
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
    const palette = computed(() => (void theme.value, readPalette()));
    const source = computed(() => this.#framing.value.source);
    const scene = computed(() => source.value.scene());
    const survey = computed(() => scene.value.survey);
    effect(() => this.host.give("replay", source.value.replay()));
    effect(() => {
      const { projection, scale } = this.#framing.value;
      const layout = [scene.value, projection, scale, palette.value, source.value.marks()] as const;
      this.host.resize(projection.width * scale, projection.height * scale);
      this.host.give("layout", () => layoutOf(...layout));
    });
    effect(() => {
      const { step, progress } = source.value.position();
      this.host.show(step, progress);
    });
    effect(() => {
      const live = source.value.live();
      this.host.give("live", () => live);
    });
    effect(() => {
      const ground = [survey.value, this.#loan.value ? undefined : this.#levels.value] as const;
      this.host.give("ground", () => groundOf(...ground));
    });
  }

  /** How well the AP that is pointed at is heard, on a survey. */
  #watchLevels() {
    const question = distinct(
      () => {
        const [scene, selected] = [this.scene.value, this.selected.value];
        return scene.survey && selected?.kind === "aps" ? { scene, ap: selected.index } : undefined;
      },
      (a, b) => a?.scene.survey === b?.scene.survey && a?.ap === b?.ap,
    );
    return lookUp(question, ({ scene, ap }) => this.app.workspace.front.call("levels", { ap }, { scene, heavy: true }));
  }
}
