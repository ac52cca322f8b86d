import { batch, computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import type { View } from "../state/options";
import type { Clock, Playback } from "../state/player";

/** At normal speed a day takes two minutes. */
const hoursPerMs = 24 / 120_000;
/** The clicker and the API step through the day in parts this long. */
const stepHours = 3;
const sparingFrameMs = 400;

/** Plays a day by the clock, never ahead of what has been computed. */
export class DayPlayer implements Playback {
  /** The hour asked for. */
  readonly hour = signal(0);
  readonly playing = signal(false);
  readonly speed = signal(1);
  /** Where that is among the frames at hand; undefined while it is beyond them. */
  readonly cursor = computed((): number | undefined => {
    const { decisions, known } = this.progress.value;
    if (!decisions) return undefined;
    // A link's hour has few digits, and must not fall just short of its decision.
    const cursor = Math.min((this.hour.value / 24) * decisions + 0.02, decisions - 1);
    return cursor < known ? cursor : undefined;
  });
  readonly decision = computed(() => (this.cursor.value === undefined ? undefined : Math.floor(this.cursor.value)));
  readonly #step = computed(() => Math.floor(this.hour.value / stepHours + 1e-9));

  constructor(
    /** The day's decisions, and how many of them are in for the method on the map. */
    private readonly progress: ReadonlySignal<{ decisions: number; known: number }>,
    onStage: ReadonlySignal<boolean>,
    private readonly clock: Clock,
    /** While this holds, frames would take a core from the day's own computing. */
    isSparing: () => boolean = () => false,
  ) {
    effect(() => {
      if (!this.playing.value || !onStage.value) return undefined;
      let last = clock.now();
      const tick = () => {
        const now = clock.now();
        cancel = isSparing() ? clock.after(sparingFrameMs, tick) : clock.nextFrame(tick);
        untracked(() => this.#advance(now - last));
        last = now;
      };
      let cancel = clock.nextFrame(tick);
      return () => cancel();
    });
  }

  #advance(milliseconds: number): void {
    const { decisions, known } = this.progress.value;
    if (!decisions) return;
    const lastHour = known === decisions ? 24 : ((known - 1) / decisions) * 24;
    batch(() => {
      this.hour.value = Math.max(
        this.hour.value,
        Math.min(this.hour.value + milliseconds * hoursPerMs * this.speed.value, lastHour),
      );
      if (this.hour.value >= 24) this.playing.value = false;
    });
  }

  restingHour(): number | undefined {
    return this.playing.value ? undefined : Number(this.hour.value.toFixed(4));
  }

  position(): { at: number; count: number } {
    return { at: this.#step.value, count: 24 / stepHours + 1 };
  }

  begin({ hour, clicker, autoplay }: View): void {
    const plays = hour === undefined && clicker !== "steps" && autoplay === "1" && !this.clock.prefersStill();
    // A day that does not play shows its whole bill, unless the clicker is to go through it.
    this.goTo(hour ?? (plays || clicker === "steps" ? 0 : 24), plays);
  }

  goTo(hour: number, playing = false): void {
    batch(() => {
      this.hour.value = Math.max(0, Math.min(hour, 24));
      this.playing.value = playing;
    });
  }

  play(): void {
    this.goTo(this.hour.peek() >= 24 ? 0 : this.hour.peek(), true);
  }

  pause(): void {
    this.goTo(this.hour.peek());
  }

  step(by: number): void {
    this.seek(this.#step.peek() + by);
  }

  seek(index: number): void {
    this.goTo(index * stepHours);
  }
}
