import { batch, computed, effect, signal, untracked } from "@preact/signals-core";
import type { View } from "./options";
import { onDispose } from "./scope";
import type { Workspace } from "./workspace";

/** What the player needs of a browser. Each wait returns a function that calls it off. */
export interface Clock {
  now(): number;
  nextFrame(then: () => void): () => void;
  after(milliseconds: number, then: () => void): () => void;
  prefersStill(): boolean;
}

/** Something that plays in steps: a result's, or a day's. Reading its members subscribes to them. */
export interface Playback {
  readonly playing: { readonly value: boolean };
  /** The step shown, from 0, and how many there are. */
  position(): { at: number; count: number };
  /** Starts as a link asks: at rest on its step, waiting for the clicker, playing, or at the end. */
  begin(view: View): void;
  play(): void;
  pause(): void;
  step(by: number): void;
  seek(index: number): void;
}

/** The share of a step's time in which things move; the rest is for reading. */
export const movingShare = 0.55;

/** Long replays go faster, so that none takes much over half a minute. */
export function stepMilliseconds(steps: number): number {
  return Math.max(300, Math.min(2400, 30_000 / steps));
}

/** Plays a result's steps by the clock. A new result shows at its last step. */
export class Player implements Playback {
  readonly steps = computed(() => this.workspace.shown.value.answer?.result.steps ?? []);
  /** Derived, so that it fits the steps for every reader, in whatever order their effects run. */
  readonly index = computed((): number => {
    const [steps, cue, place] = [this.steps.value, this.#dueCue.value, this.#place.value];
    const index = cue === "play" ? 0 : (cue ?? (steps === place?.steps ? place.index : Infinity));
    return Math.max(0, Math.min(index, steps.length - 1));
  });
  /** From 0 to 1 through the current step's movement. */
  readonly progress = signal(1);
  readonly playing = signal(false);
  readonly atEnd = computed(() => this.index.value >= this.steps.value.length - 1);
  /** While false, a replay that is playing waits. */
  readonly onStage = signal(true);

  /** Counts everything that the player has been told to do. */
  commands = 0;

  readonly #cue = signal<"play" | number | undefined>(undefined);
  readonly #dueCue = computed(() => (this.workspace.isSettled.value ? this.#cue.value : undefined));
  /** Where the player was last put, and among which steps. */
  readonly #place = signal<{ steps: unknown; index: number } | undefined>(undefined);
  #cancelFrame: (() => void) | undefined;
  #cancelTimer: (() => void) | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly clock: Clock,
  ) {
    effect(() => {
      const [steps, cue] = [this.steps.value, this.#dueCue.value];
      untracked(() => {
        if (cue === "play") this.restart();
        else if (cue !== undefined) this.seek(cue);
        else if (steps !== this.#place.value?.steps) this.#show(Infinity, false, false);
      });
    });
    effect(() => {
      const onStage = this.onStage.value;
      untracked(() => this.playing.value && this.#show(this.index.value, true, onStage));
    });
    onDispose(() => this.pause());
  }

  /** Says what to do once the result for the newest values is in: play, go to a step, or nothing. */
  cue(cue: "play" | number | undefined): void {
    this.commands++;
    this.#cue.value = cue === "play" && this.clock.prefersStill() ? undefined : cue;
  }

  position(): { at: number; count: number } {
    return { at: this.index.value, count: this.steps.value.length };
  }

  /** The step shown, or the one at which a cue will bring it to rest. Infinity is the last. */
  destination(): number {
    const cue = this.#cue.value;
    return cue === "play" ? Infinity : (cue ?? this.index.value);
  }

  begin({ step, clicker, autoplay }: View): void {
    this.cue(step ? step - 1 : clicker === "steps" ? 0 : autoplay === "1" ? "play" : undefined);
  }

  restart(): void {
    if (this.steps.value.length > 1) this.#take(0, true, true);
    else this.seek(0);
  }

  play(): void {
    this.#take(this.atEnd.value ? 0 : this.index.value + 1, true, true);
  }

  pause(): void {
    this.seek(this.index.value);
  }

  seek(index: number): void {
    this.#take(index, false, false);
  }

  step(by: number): void {
    this.#take(this.index.value + by, false, by === 1 && !this.atEnd.value);
  }

  #take(index: number, playing: boolean, moving: boolean): void {
    this.cue(undefined);
    this.#show(index, playing, moving);
  }

  #show(index: number, playing: boolean, moving: boolean): void {
    this.#cancelFrame?.();
    this.#cancelTimer?.();
    const length = stepMilliseconds(this.steps.value.length);
    const animated = moving && this.onStage.value && !this.clock.prefersStill();
    batch(() => {
      this.#place.value = { steps: this.steps.value, index };
      this.playing.value = playing && !this.atEnd.value;
      this.progress.value = animated ? 0 : 1;
    });
    if (animated) this.#move(this.clock.now(), movingShare * length);
    if (this.playing.value && this.onStage.value)
      this.#cancelTimer = this.clock.after(length, () => this.#show(index + 1, true, true));
  }

  #move(start: number, milliseconds: number): void {
    this.#cancelFrame = this.clock.nextFrame(() => {
      this.progress.value = Math.min(1, (this.clock.now() - start) / milliseconds);
      if (this.progress.value < 1) this.#move(start, milliseconds);
    });
  }
}
