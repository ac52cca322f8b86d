import { computed, signal } from "@preact/signals-core";
import { errorText } from "../format";
import { yours, type Method, type OwnMethod, type Summary, type SweepOutcome } from "../solver/protocol";
import { spread, type Networks, type Turn } from "../state/networks";
import type { Pool } from "../state/pool";

/** Summing up and drawing take time from the networks, so the waits between them double as the means settle. */
const redrawMs = { first: 300, longest: 1500 };

/** One run of the paper's experiment. */
export class Sweep {
  readonly summary = signal<Summary | undefined>(undefined);
  readonly running = signal(true);
  readonly error = signal<string | undefined>(undefined);
  /** The networks that the summary covers. */
  readonly done = computed(() => {
    const row = this.summary.value?.rows[0];
    return row ? row.drops + row.infeasible + row.unproven : 0;
  });

  readonly #outcomes: SweepOutcome[][][] = [];
  readonly #stop = new AbortController();
  #redraws = 0;
  #redrawAt = 0;

  constructor(
    readonly networks: Networks,
    private readonly methods: Method[],
    private readonly pool: Pool,
    private readonly own: OwnMethod | undefined,
  ) {
    void this.#run();
  }

  stop(): void {
    this.running.value = false;
    this.#stop.abort();
  }

  async #run(): Promise<void> {
    try {
      await spread(this.networks, this.pool, this.#stop.signal, (turn) => this.#solve(turn));
    } catch (error) {
      if (this.running.value) this.error.value = errorText(error);
    }
    this.stop();
  }

  async #solve({ solver, index, scene, network }: Turn): Promise<void> {
    const { methods, own } = this;
    const stop = this.#stop.signal;
    const script = await own?.network({ network, methods: [yours] }, scene, stop);
    this.#outcomes[index] = await solver.call("network", { network, methods, script }, { scene, heavy: true, signal: stop });
    // In the order of their seeds, so that the figures end as the command's do.
    const networks = this.#outcomes.filter(Boolean);
    if (!this.running.peek() || (networks.length < this.networks.count && performance.now() < this.#redrawAt)) return;
    this.#redrawAt = performance.now() + Math.min(redrawMs.first * 2 ** this.#redraws++, redrawMs.longest);
    const summary = await solver.call("summarise", { networks, methods }, { scene });
    if (networks.length > this.done.peek()) this.summary.value = summary;
  }
}
