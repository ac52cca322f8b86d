import { computed, signal } from "@preact/signals-core";
import { errorText } from "../format";
import type { Scene, Solver, Summary, SweepOutcome } from "../solver/protocol";

const mostWorkers = 6;
const redrawEveryMs = 400;

/** One run of the paper's experiment, on workers of its own. */
export class Sweep {
  readonly summary = signal<Summary | undefined>(undefined);
  readonly running = signal(true);
  readonly error = signal<string | undefined>(undefined);
  /** The drops that the summary covers. */
  readonly done = computed(() => {
    const row = this.summary.value?.rows[0];
    return row ? row.drops + row.infeasible + row.unproven : 0;
  });

  readonly #drops: SweepOutcome[][][] = [];
  readonly #solvers: Solver[];
  #started = 0;
  #summarisedAt = -Infinity;

  constructor(
    private readonly scene: Scene,
    private readonly total: number,
    newSolver: () => Solver,
  ) {
    this.#solvers = Array.from({ length: Math.max(1, Math.min(mostWorkers, navigator.hardwareConcurrency || 1)) }, newSolver);
    void this.#run();
  }

  stop(): void {
    this.running.value = false;
    for (const solver of this.#solvers) solver.close();
  }

  async #run(): Promise<void> {
    try {
      await Promise.all(this.#solvers.map((solver) => this.#work(solver)));
    } catch (error) {
      if (this.running.value) this.error.value = errorText(error);
    }
    this.stop();
  }

  async #work(solver: Solver): Promise<void> {
    while (this.running.peek() && this.#started < this.total) {
      const drop = this.#started++;
      this.#drops[drop] = await solver.call("drop", { drop }, { scene: this.scene, heavy: true });
      // In the order of their seeds, so that the figures end as the command's do.
      const drops = this.#drops.filter(Boolean);
      if (!this.running.peek() || (drops.length < this.total && performance.now() - this.#summarisedAt < redrawEveryMs)) continue;
      this.#summarisedAt = performance.now();
      const summary = await solver.call("summarise", { drops });
      if (drops.length > this.done.peek()) this.summary.value = summary;
    }
  }
}
