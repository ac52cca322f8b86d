// The radio field under the nodes: asks Go for the picture of what is lit, and fades it in.

import { effect, signal, untracked } from "@preact/signals-core";
import { byId } from "../dom";
import { errorText } from "../format";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { Lane } from "../state/lane";
import { when } from "../state/when";
import type { EbitenHost } from "./ebiten-host";
import type { Projection } from "./projection";
import type { Lit } from "./source";

/** What the legend says of the field: its scale, or why there is none. */
export type FieldKey = { lowDBm: number; highDBm: number; user?: number } | { whyNot: string } | undefined;

/** What a field was asked for, and when it came. */
interface Painted {
  lit: Lit;
  at: number;
}

/** The field is smooth, so this many cells look as good as one for each pixel. */
const cells = 16_000;
const fadeMs = 500;

const isSameLit = (a: Lit, b: Lit) =>
  a.scene === b.scene && String(a.serving) === String(b.serving) && a.decision === b.decision && a.user === b.user;

export class FieldLayer {
  readonly key = signal<FieldKey>(undefined);

  readonly #isSettled = signal(true);
  readonly #lane = new Lane(0);
  #shown: Painted | undefined;
  /** Stands for the newest request. */
  #turn = {};
  #stopFade: (() => void) | undefined;

  constructor(
    private readonly app: App,
    private readonly host: EbitenHost,
    /** Undefined while the map is not on show. */
    drawn: () => { lit: Lit; projection: Projection } | undefined,
  ) {
    const question = distinct(
      () => {
        const now = drawn();
        return now && { lit: now.lit, grid: now.projection.cells(cells), isWanted: app.view.value.field === "1" };
      },
      (a, b) =>
        a && b
          ? isSameLit(a.lit, b.lit) && a.isWanted === b.isWanted && JSON.stringify(a.grid) === JSON.stringify(b.grid)
          : a === b,
    );
    effect(() => void (byId("field-key").ariaBusy = String(!this.#isSettled.value)));
    effect(() => {
      const asked = question.value;
      if (asked)
        untracked(() => this.#ask(asked.isWanted ? asked.lit : { ...asked.lit, serving: [] }, asked.grid, asked.isWanted));
    });
  }

  /** Resolves once the field is whole on the canvas. */
  async settled(): Promise<void> {
    await when(() => this.#isSettled.value);
    this.#fade(false);
  }

  #ask(shown: Lit, { view, columns, rows }: ReturnType<Projection["cells"]>, isWanted: boolean): void {
    const turn = (this.#turn = {});
    this.#isSettled.value = false;
    this.#lane.run(async () => {
      const { scene, ...lit } = shown;
      const before = this.key.peek();
      let [key, levels]: [FieldKey, string] = [isWanted && scene.no_field ? { whyNot: scene.no_field } : undefined, ""];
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
      const painted = { lit: shown, at: this.app.player.clock.now() };
      this.#fade(this.#fadesTo(painted));
      [this.#shown, this.key.value, this.#isSettled.value] = [painted, key, turn === this.#turn];
    });
  }

  #fadesTo(next: Painted): boolean {
    const [last, { isDay, pool }] = [this.#shown, this.app];
    // Under a slider, a drag or quick taps, a fade would only lag.
    if (last?.lit.scene !== next.lit.scene || isSameLit(last.lit, next.lit)) return false;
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
