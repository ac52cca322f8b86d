import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import { h } from "../dom";
import { attach, watchSize, withId, type Size } from "../part";
import type { Scene, Solver } from "../solver/protocol";
import { scopeFor } from "../state/scope";
import type { Canvas } from "./canvas";
import { feedCanvas, type CanvasSubject } from "./canvas-painter";
import { groundOf, layoutOf } from "./drawing";
import type { EbitenHost } from "./ebiten-host";
import { watchField, type Field } from "./field";
import { Projection, type Point, type Zoom } from "./projection";
import type { MapSource } from "./source";
import { paintSVG } from "./svg-painter";

export interface MapOptions {
  solver: Solver;
  source(): MapSource;
  /** While this holds, its elements have the ids of the page's main map. */
  isMain?(): boolean;
  /** What it takes for ebiten to paint it, while it is the main map. */
  ebiten?: { canvas: Canvas } & Pick<CanvasSubject, "theme" | "clock" | "shouldWait" | "canFade">;
  showsField?(): boolean;
  /** What its data-state tells, where that is more than whether it has had a picture. */
  isReady?(hasPicture: boolean): boolean;
  hasGrid?: boolean;
  boldness?: number;
  /** The scene whose ground it shows, if that must be another's too. */
  frame?(): Scene;
  /** The width at the left that something else takes. */
  inset?(): number;
  /** Set for a film, where SVG shows each instant of a step. On the page it shows each step at rest. */
  isFilmed?: boolean;
}

/** The field is smooth, so this many cells look as good as one for each pixel. */
const fieldCells = { main: 16_000, other: 4000 };

/** A map: where things are on it, and its picture. Labels, nodes and the card are parts of their own. */
export class MapView {
  readonly box: HTMLElement;
  /** Undefined while it is hidden. */
  readonly size: ReadonlySignal<Size | undefined>;
  /** Set during a drag, so that the ground does not shift under the pointer. */
  readonly heldProjection = signal<Projection | undefined>(undefined);
  readonly zoom = signal<Zoom | undefined>(undefined);
  readonly field: ReadonlySignal<Field | undefined>;
  readonly source = computed((): MapSource => this.options.source());
  readonly scene = computed((): Scene => this.source.value.scene());
  readonly projection = computed((): Projection => {
    const { width, height } = this.size.value ?? { width: 600, height: 500 };
    const frame = this.options.frame?.() ?? this.scene.value;
    return (
      this.heldProjection.value ?? new Projection(frame, width, height, this.zoom.value, this.#inset.value, this.options.boldness)
    );
  });
  /** Whether the picture, with its field, is that of the newest source. */
  readonly isSettled = computed((): boolean => this.#isFieldSettled() && (this.#isOnCanvas.value || this.#isSVGSettled.value()));
  /** Whether it has had a picture. */
  readonly isReady = signal(false);

  /** Reading it lays the page out, which a slider cannot wait for. */
  readonly #inset = computed(() => this.size.value && untracked(() => this.options.inset?.()));
  readonly #isOnCanvas = signal(false);
  readonly #isSVGSettled = signal<() => boolean>(() => false);
  readonly #isFieldSettled: () => boolean;

  constructor(
    parent: Element,
    private readonly options: MapOptions,
  ) {
    const { solver, ebiten, showsField = () => true } = options;
    this.box = attach(parent, this.element("div", "map"));
    this.size = watchSize(this.box);
    const host = computed(() => this.isMain() && ebiten?.canvas.drawing());
    const field = watchField(
      solver,
      () =>
        this.size.value && {
          request: this.source.value.field(),
          grid: this.projection.value.cells(ebiten || options.isFilmed ? fieldCells.main : fieldCells.other),
          asPNG: !host.value,
          isWanted: showsField(),
        },
    );
    [this.field, this.#isFieldSettled] = [field.field, field.isSettled];
    scopeFor(
      () => !this.#isOnCanvas.value,
      () => this.#paintSVG(),
    );
    scopeFor(
      () => host.value,
      (drawing) => ebiten && this.#paintCanvas(drawing, ebiten),
    );
    effect(() => {
      if (this.#isOnCanvas.value || this.#isSVGSettled.value()) this.isReady.value = true;
    });
    const { isReady = (hasPicture: boolean) => hasPicture } = options;
    effect(() => this.box.setAttribute("data-state", isReady(this.isReady.value) ? "ready" : "loading"));
  }

  isMain(): boolean {
    return this.options.isMain?.() ?? false;
  }

  /** An element with a name for a class, which on the main map is its id too. */
  element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, name: string, attributes: Record<string, string> = {}) {
    return withId(h(tag, { ...attributes, class: `${name} ${attributes.class ?? ""}`.trim() }), name, () => this.isMain());
  }

  pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.box.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #paintSVG(): void {
    const { solver, hasGrid = false, isFilmed } = this.options;
    const ground = computed(() => groundOf(this.scene.value.survey, this.source.value.levels()));
    const painted = () => {
      if (!this.size.value) return undefined;
      const [source, projection] = [this.source.value, this.projection.value];
      const layout = layoutOf(this.scene.value, projection, source.marks(), hasGrid);
      const drawing = { layout, ground: ground.value, transition: source.transition(), live: source.live() };
      return { drawing, progress: isFilmed ? source.progress() : 1, size: projection, projection };
    };
    this.#isSVGSettled.value = paintSVG(this.box, solver, painted, () => this.field.value);
  }

  /** The canvas takes over once it has the field too, and between two steps, so that nothing jumps. */
  #paintCanvas(host: EbitenHost, given: NonNullable<MapOptions["ebiten"]>): void {
    feedCanvas(host, {
      ...given,
      source: () => this.source.value,
      projection: () => this.projection.value,
      field: () => this.field.value,
      hasGrid: this.options.hasGrid ?? false,
    });
    effect(() => {
      host.isHidden = !this.size.value;
      host.requestFrame();
    });
    let hasTakenOver = false;
    scopeFor(
      () => (hasTakenOver ||= this.field.value?.asPNG === false && this.source.value.progress() === 1),
      () => {
        const { canvas } = host;
        this.box.prepend(canvas);
        host.drawNow();
        this.#isOnCanvas.value = true;
        effect(() => () => {
          if (canvas.parentNode === this.box) canvas.remove();
          this.#isOnCanvas.value = false;
        });
      },
    );
  }
}
