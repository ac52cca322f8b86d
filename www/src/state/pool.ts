import { computed, signal } from "@preact/signals-core";
import type { Solver } from "../solver/protocol";
import { when } from "./when";

/** A worker holds about 40 MB, so there is at most one for each gigabyte of the device's. */
const mostWorkers = 8;
const idleMs = 3000;
const lingerMs = 250;

export function poolSize({ hardwareConcurrency, deviceMemory }: { hardwareConcurrency?: number; deviceMemory?: number }): number {
  return Math.max(1, Math.floor(Math.min(hardwareConcurrency || 1, deviceMemory ?? 4, mostWorkers)));
}

/** Workers for long jobs, started when needed and ended soon after. */
export class Pool {
  readonly #idle: Solver[] = [];
  readonly #lent = signal(0);
  readonly isIdle = computed(() => this.#lent.value === 0);
  readonly #lingering = signal<ReturnType<typeof setTimeout> | undefined>(undefined);
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly size: number,
    private readonly newSolver: () => Solver,
    private readonly isHeld: () => boolean,
  ) {}

  /** With two cores, whatever else the page does slows its jobs by half. */
  get hasCoresToSpare(): boolean {
    return this.size > 2;
  }

  /** Keeps jobs waiting a moment longer, since one move of a slider is usually followed by another. */
  linger(): void {
    clearTimeout(this.#lingering.peek());
    this.#lingering.value = setTimeout(() => (this.#lingering.value = undefined), lingerMs);
  }

  /** Resolves when no slider is waiting for its answer. Jobs call it between their slices. */
  async turn(): Promise<void> {
    const isFree = () => !this.isHeld() && this.#lingering.value === undefined;
    if (!isFree()) await when(isFree);
  }

  /** Lends a worker to a job, once one is free. */
  async use<T>(job: (solver: Solver) => Promise<T>): Promise<T> {
    while (this.#lent.peek() >= this.size) await when(() => this.#lent.value < this.size);
    this.#lent.value++;
    clearTimeout(this.#timer);
    const solver = this.#idle.pop() ?? this.newSolver();
    try {
      return await job(solver);
    } finally {
      this.#idle.push(solver);
      if (--this.#lent.value === 0) this.#timer = setTimeout(() => this.#idle.splice(0).forEach((idle) => idle.close()), idleMs);
    }
  }
}
