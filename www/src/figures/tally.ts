import type { SolvedPoints } from "../solver/protocol";

type Outcomes = SolvedPoints["outcomes"][number];

/** A point with more hard networks than this, or whose first three are all hard, would take minutes to prove. */
const mostHard = 20;

/**
 * What is known so far at one point of a figure. A network is hard if a brief search leaves its optimum unproven, and
 * it then gets a long one. Whether the point keeps its optimum depends on neither the clock nor the order of the answers.
 */
export class Tally {
  /** By network. */
  readonly #outcomes: Outcomes[] = [];
  readonly #hard = new Set<number>();
  readonly #waiting: number[] = [];
  #searched = 0;
  #hasLongSearchFailed = false;

  constructor(private readonly networks: number) {}

  get wantsOptimum(): boolean {
    return !this.#hasLongSearchFailed && this.#hard.size <= mostHard && !this.#isHardFromTheStart;
  }

  get #isHardFromTheStart(): boolean {
    return [0, 1, 2].every((network) => this.#hard.has(network));
  }

  add(network: number, found: Outcomes): void {
    this.#outcomes[network] = { ...this.#outcomes[network], ...found };
    if (found.optimal) this.#searched++;
    if (found.optimal?.status !== "time_limit") return;
    this.#hard.add(network);
    this.#waiting.push(network);
  }

  /** Returns a network for a long search, once the hard ones have proved rare or all have been seen. */
  takeHard(): number | undefined {
    const isDue = this.#searched >= Math.min(10 * this.#hard.size, this.networks);
    return isDue && this.wantsOptimum ? this.#waiting.shift() : undefined;
  }

  addLongSearch(network: number, found: Outcomes): void {
    this.#outcomes[network] = { ...this.#outcomes[network], ...found };
    this.#hasLongSearchFailed ||= found.optimal?.status === "time_limit";
  }

  /** Has no gaps, so that a place in it is a network's number. */
  list(): Outcomes[] {
    return Array.from(this.#outcomes, (found) => ({ ...found }));
  }
}
