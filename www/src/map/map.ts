import { computed, effect, signal } from "@preact/signals-core";
import { loadAsset } from "../assets";
import { byId, h, setText } from "../dom";
import { errorText, metres } from "../format";
import type { Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { smallNetworkAPs } from "../state/study";
import { layoutOf, readPalette, storyOf } from "./drawing";
import { EbitenHost } from "./ebiten-host";
import { placeLabels } from "./labels";
import { legendEntries, legendItem } from "./legend";
import { Projection } from "./projection";

/** The map: the canvas, and the text laid over it. */
export class MapView {
  readonly host = new EbitenHost();
  readonly box = byId("map");
  readonly state = signal<"loading" | "ready" | "unavailable">("loading");
  /** While true the canvas is an export's, at another size. */
  readonly lent = signal(false);
  /** Set during a drag, so that the ground does not shift under the pointer. */
  readonly heldProjection = signal<Projection | undefined>(undefined);
  readonly #size = signal({ width: 600, height: 500, ratio: devicePixelRatio });

  /** The newest places if they match the answer on show, so that a dragged node never lags. */
  readonly scene = computed((): Scene => {
    const newest = this.app.workspace.scene.value;
    const shown = this.app.workspace.shown.value.study.scene;
    return newest.aps.length === shown.aps.length && newest.users.length === shown.users.length ? newest : shown;
  });
  readonly projection = computed(
    (): Projection =>
      this.heldProjection.value ?? new Projection(this.scene.value, this.#size.value.width, this.#size.value.height),
  );
  readonly outlined = computed((): number[] => {
    if (this.app.view.value.outline === "0") return [];
    return this.app.workspace.shown.value.study.outcomes.optimal.value.answer?.result.serving ?? [];
  });

  constructor(private readonly app: App) {
    this.box.prepend(this.host.canvas);
    this.#watchSize();
    this.#feedCanvas();
    this.#drawText();
    effect(() => {
      this.box.dataset.state = this.state.value;
    });
  }

  async load(beforeReload: () => void): Promise<void> {
    const bar = byId("map-progress", HTMLProgressElement);
    try {
      if (!this.host.hasWebGL2()) throw new Error("this browser has no WebGL2");
      const wasm = await loadAsset("canvas", (share) => (bar.value = share));
      await this.host.start(await wasm.arrayBuffer(), beforeReload);
      this.state.value = "ready";
    } catch (error) {
      setText(
        byId("map-message"),
        `The map cannot be drawn: ${errorText(error)}. The sliders, the numbers and the table still work.`,
      );
      this.state.value = "unavailable";
    }
  }

  #watchSize(): void {
    const measure = () => {
      const { width, height } = this.box.getBoundingClientRect();
      if (width > 0 && height > 0) this.#size.value = { width, height, ratio: devicePixelRatio };
    };
    // Moving the window to a projector changes the ratio and nothing else.
    const watchRatio = () => {
      measure();
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchRatio, { once: true });
    };
    new ResizeObserver(measure).observe(this.box);
    watchRatio();
  }

  #feedCanvas(): void {
    const { workspace, player, view } = this.app;
    // Where WebGL runs in software a frame blocks the page, and answers that are a
    // few milliseconds away would queue behind it.
    this.host.shouldWait = () => {
      const { scene, outcomes } = workspace.study.peek();
      return scene.aps.length <= smallNetworkAPs && !outcomes.optimal.peek().done;
    };
    const theme = computed(() => view.value.theme);
    const palette = computed(() => theme.value && readPalette());
    effect(() => {
      if (this.lent.value) return;
      const shown = workspace.shown.value;
      this.host.give("story", () => storyOf(shown));
    });
    effect(() => {
      if (this.lent.value) return;
      const { width, height, ratio } = this.#size.value;
      const layout = [this.scene.value, this.projection.value, ratio, palette.value, this.outlined.value] as const;
      this.host.resize(width * ratio, height * ratio);
      this.host.give("layout", () => layoutOf(...layout));
    });
    effect(() => {
      if (!this.lent.value) this.host.show(player.index.value, player.progress.value);
    });
  }

  #drawText(): void {
    const { workspace, player, view } = this.app;
    effect(() => {
      const projection = this.projection.value;
      const fontSize = Math.max(10, Math.min(18, projection.unit));
      const labels = placeLabels(this.scene.value, projection, player.steps.value[player.index.value], fontSize);
      byId("labels").style.fontSize = `${fontSize}px`;
      byId("labels").replaceChildren(
        ...labels.map(({ text, at, tone }) =>
          h("span", { style: `left: ${at[0]}px; top: ${at[1]}px; color: var(--${tone})` }, text),
        ),
      );
    });
    effect(() => {
      const bar = this.projection.value.scaleBar();
      byId("scale-bar").style.width = `${bar.pixels}px`;
      setText(byId("scale-bar"), metres(bar.metres));
    });
    effect(() => {
      byId("legend").replaceChildren(...legendEntries(workspace.method.value, view.value.outline === "1").map(legendItem));
    });
  }
}
