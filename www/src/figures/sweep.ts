import { signal } from "@preact/signals-core";
import { errorText } from "../format";
import { yours, type Axis, type Figure, type Method, type OwnMethod, type Scene, type Solver } from "../solver/protocol";
import { spread, type Networks, type Turn } from "../state/networks";
import type { Pool } from "../state/pool";
import { Tally } from "./tally";

/** Summing up and drawing take time from the networks, so the waits between them double as the means settle. */
const redrawMs = { first: 300, longest: 1500 };

export interface Progress extends Figure {
  /** The networks that every method has done. */
  done: number;
  /** The setups in which no link is heard. */
  silent: number[];
}

/** One run of an experiment: every method, on every network, at every point of an axis. */
export class Sweep {
  readonly progress = signal<Progress | undefined>(undefined);
  readonly running = signal(true);
  readonly error = signal<string | undefined>(undefined);

  readonly #tallies: Tally[];
  readonly #silent: number[] = [];
  readonly #stop = new AbortController();
  /** How many networks the built-in methods have done, and how many decisions the visitor's has made. */
  readonly #done = { builtIn: 0, own: 0 };
  #summaries = { asked: 0, shown: 0, nextAt: 0 };

  constructor(
    readonly networks: Networks,
    readonly axis: Axis,
    private readonly methods: Method[],
    private readonly pool: Pool,
    private readonly own: OwnMethod | undefined,
  ) {
    this.#tallies = axis.points.map(() => new Tally(networks.count));
    void this.#run();
  }

  stop(): void {
    this.running.value = false;
    this.#stop.abort();
  }

  async #run(): Promise<void> {
    try {
      await Promise.all([spread(this.networks, this.pool, this.#stop.signal, (turn) => this.#solve(turn)), this.#askOwn()]);
    } catch (error) {
      if (this.running.value) this.error.value = errorText(error);
    }
    this.stop();
  }

  async #solve({ solver, index, scene, network }: Turn): Promise<void> {
    const questions = this.axis.points.map(({ set }, i) => ({
      set,
      methods: this.methods.filter(
        (method) => method !== yours && !scene.unable?.[method] && (method !== "optimal" || this.#tallies[i]?.wantsOptimum),
      ),
    }));
    const solved = await solver.call("points", { network, questions }, { scene, heavy: true, signal: this.#stop.signal });
    solved.outcomes.forEach((found, i) => this.#tallies[i]?.add(index, found));
    if (solved.is_silent) this.#silent.push(index);
    await this.#proveHardNetworks(solver);
    this.#done.builtIn++;
    await this.#summarise(solver, scene);
  }

  async #proveHardNetworks(solver: Solver): Promise<void> {
    for (const [i, tally] of this.#tallies.entries())
      for (let index = tally.takeHard(); index !== undefined; index = tally.takeHard()) {
        const { scene, network } = await this.networks.at(index);
        const questions = [{ set: this.axis.points[i]?.set, methods: ["optimal"], is_hard: true }];
        const solved = await solver.call("points", { network, questions }, { scene, heavy: true, signal: this.#stop.signal });
        tally.addLongSearch(index, solved.outcomes[0] ?? {});
      }
  }

  /** As in the command, each point gets a new interpreter, which is asked about the networks in order. */
  async #askOwn(): Promise<void> {
    const [{ own, networks }, stop] = [this, this.#stop.signal];
    if (!own) return;
    for (const [i, { set }] of this.axis.points.entries()) {
      own.forget();
      const scripts: Awaited<ReturnType<OwnMethod["network"]>>[] = [];
      for (let index = 0; index < networks.count; index++) {
        const { scene, network } = await networks.at(index);
        stop.throwIfAborted();
        scripts.push(await own.network({ network, set, methods: [yours] }, scene, stop));
      }
      await spread(networks, this.pool, stop, async ({ solver, index, scene, network }) => {
        const question = { network, set, methods: [yours], script: scripts[index] };
        const [outcome] = await solver.call("network", question, { scene, heavy: true, signal: stop });
        this.#tallies[i]?.add(index, { [yours]: outcome });
        this.#done.own++;
        await this.#summarise(solver, scene, index === networks.count - 1);
      });
    }
  }

  async #summarise(solver: Solver, scene: Scene, isDue = false): Promise<void> {
    const [{ axis, methods }, summaries] = [this, this.#summaries];
    const done = Math.min(this.#done.builtIn, this.own ? Math.floor(this.#done.own / axis.points.length) : Infinity);
    if (!this.running.peek() || (done < this.networks.count && !isDue && performance.now() < summaries.nextAt)) return;
    summaries.nextAt = performance.now() + Math.min(redrawMs.first * 2 ** summaries.asked, redrawMs.longest);
    const number = ++summaries.asked;
    const silent = this.#silent.toSorted((a, b) => a - b);
    const figure = await solver.call(
      "summarise",
      { axis, methods, outcomes: this.#tallies.map((tally) => tally.list()) },
      { scene },
    );
    if (number < summaries.shown) return;
    summaries.shown = number;
    this.progress.value = { ...figure, done, silent };
  }
}
