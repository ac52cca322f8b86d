// The radio field under the nodes: asks Go for the picture of what is lit, and fades it in.

import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import { byId } from "../dom";
import { servingAt } from "../facts";
import { errorText } from "../format";
import type { Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { Lane } from "../state/lane";
import { when } from "../state/when";
import type { EbitenHost } from "./ebiten-host";
import type { Projection } from "./projection";

/** The APs whose beams are on, and in a day at which decision. */
export interface Lit {
  serving: number[];
  decision?: number;
}

/** What the legend says of the field: its scale, or why there is none. */
export type FieldKey = { lowDBm: number; highDBm: number; user?: number } | { whyNot: string } | undefined;

/** What a field was asked for, and when it came. */
interface Painted {
  scene: Scene;
  subject: string;
  at: number;
}

/** The field is smooth, so this many cells look as good as one for each pixel. */
const cells = 16_000;
const fadeMs = 500;

export class FieldLayer {
  readonly key = signal<FieldKey>(undefined);
  readonly ofDay = signal<Lit | undefined>(undefined);
  /** An export's, which go before the page's own. */
  readonly ofFilm = signal<Lit | undefined>(undefined);
  readonly projectionOfFilm = signal<Projection | undefined>(undefined);

  readonly #isSettled = signal(true);
  readonly #lane = new Lane(0);
  #shown: Painted | undefined;
  /** Stands for the newest request. */
  #turn = {};
  #stopFade: (() => void) | undefined;

  constructor(
    private readonly app: App,
    private readonly host: EbitenHost,
    projection: ReadonlySignal<Projection>,
    user: ReadonlySignal<number | undefined>,
    isDrawn: () => boolean,
  ) {
    const { workspace, player, view, isDay } = app;
    const scene = computed(() => (isDay.value ? workspace.scene.value : workspace.shown.value.study.scene));
    const isWanted = computed(() => view.value.field === "1");
    // As text, so that an equal one asks for nothing.
    const subject = computed(() => {
      const lit =
        this.ofFilm.value ??
        (isDay.value ? this.ofDay.value : { serving: servingAt(workspace.shown.value.answer, player.index.value) });
      return JSON.stringify({ serving: [], ...lit, user: isDay.value ? undefined : user.value });
    });
    effect(() => void (byId("field-key").ariaBusy = String(!this.#isSettled.value)));
    const grid = computed(() => JSON.stringify((this.projectionOfFilm.value ?? projection.value).cells(cells)));
    effect(() => {
      if (!isDrawn() && !this.projectionOfFilm.value) return;
      const asked = [scene.value, isWanted.value ? subject.value : "", grid.value] as const;
      untracked(() => this.#ask(...asked));
    });
  }

  /** Resolves once the field is whole on the canvas. */
  async settled(): Promise<void> {
    await when(() => this.#isSettled.value);
    this.#fade(false);
  }

  #ask(scene: Scene, subject: string, grid: string): void {
    const turn = (this.#turn = {});
    this.#isSettled.value = false;
    this.#lane.run(async () => {
      const lit: Lit & { user?: number } = JSON.parse(subject || '{"serving": []}');
      const { view, columns, rows }: ReturnType<Projection["cells"]> = JSON.parse(grid);
      const before = this.key.peek();
      let [key, levels]: [FieldKey, string] = [subject && scene.no_field ? { whyNot: scene.no_field } : undefined, ""];
      if (!key && lit.serving.length > 0) {
        const high_dbm = before && "highDBm" in before ? before.highDBm : undefined;
        await this.app.workspace.front.call("field", { ...lit, view, columns, rows, high_dbm }, { scene, heavy: true }).then(
          (picture) => {
            if (picture.levels)
              [key, levels] = [{ lowDBm: picture.low_dbm, highDBm: picture.high_dbm, user: lit.user }, picture.levels];
          },
          (error: unknown) => (key = turn === this.#turn ? { whyNot: errorText(error) } : before),
        );
      }
      this.host.give("field", () => ({ ...view, columns, levels }));
      const shown = { scene, subject, at: this.app.player.clock.now() };
      this.#fade(this.#fadesTo(shown));
      [this.#shown, this.key.value, this.#isSettled.value] = [shown, key, turn === this.#turn];
    });
  }

  #fadesTo(next: Painted): boolean {
    const [last, { isDay, pool }] = [this.#shown, this.app];
    // Under a slider, a drag or quick taps, a fade would only lag.
    if (last?.scene !== next.scene || last.subject === next.subject) return false;
    if (!isDay.peek()) return next.at - last.at > fadeMs / 2;
    // With no core to spare, it would hold up a day's bills.
    return pool.hasCoresToSpare || pool.isIdle.peek();
  }

  #fade(isGradual: boolean): void {
    const { clock } = this.app.player;
    const start = isGradual && !clock.prefersStill() ? clock.now() : -Infinity;
    const tick = () => {
      this.host.fieldFade = Math.min(1, (clock.now() - start) / fadeMs);
      this.host.requestFrame();
      if (this.host.fieldFade < 1) this.#stopFade = clock.nextFrame(tick);
    };
    this.#stopFade?.();
    tick();
  }
}
