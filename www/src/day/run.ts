import { batch, signal } from "@preact/signals-core";
import { errorText } from "../format";
import type { DayPart, Frame, Scene, Solver } from "../solver/protocol";

/** One scene's day. The worker computes a little at each request, and so nothing while none is made. */
export class DayRun {
  readonly frames: Frame[] = [];
  /** The worker's last reply. It changes whenever frames grows. */
  readonly latest = signal<DayPart | undefined>(undefined);
  readonly error = signal<string | undefined>(undefined);
  #isWanted = false;
  #isAsking = false;

  constructor(
    readonly scene: Scene,
    private readonly solver: Solver,
  ) {}

  get isComplete(): boolean {
    return this.latest.value !== undefined && this.frames.length >= this.latest.value.decisions;
  }

  want(isWanted: boolean): void {
    this.#isWanted = isWanted;
    if (!this.#isAsking) void this.#ask();
  }

  async #ask(): Promise<void> {
    this.#isAsking = true;
    try {
      while (this.#isWanted && !this.error.peek() && this.frames.length < (this.latest.peek()?.decisions ?? 1)) {
        const part = await this.solver.call("day", { from: this.frames.length }, { scene: this.scene, heavy: true });
        batch(() => {
          this.frames.push(...part.frames);
          this.latest.value = part;
        });
      }
    } catch (error) {
      this.error.value = errorText(error);
    }
    this.#isAsking = false;
  }
}
