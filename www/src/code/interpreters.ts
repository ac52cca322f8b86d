// Each job has an interpreter of its own. So no job sees another's globals or random numbers, or waits for its turn.

import { computed, signal } from "@preact/signals-core";
import { Sandbox } from "./sandbox";

/** An interpreter in which no method has run. It lasts until `end`, or until its job is stopped. */
export interface Loan {
  sandbox: Sandbox;
  end(): void;
}

export class Interpreters {
  #forMap = new Sandbox();
  readonly #all = signal([this.#forMap]);

  /** While Python loads: the share of it that has been downloaded. */
  readonly loading = computed(() => this.#all.value.map(({ loading }) => loading.value).find((share) => share !== undefined));
  readonly isBusy = computed(() => this.#all.value.some(({ isBusy }) => isBusy.value));

  /** It answers the sliders, and so stays from one solve to the next. */
  get forMap(): Sandbox {
    return this.#forMap;
  }

  lend(stop: AbortSignal): Loan {
    stop.throwIfAborted();
    let sandbox = new Sandbox();
    this.#all.value = [...this.#all.peek(), sandbox];
    // Python takes seconds to start, and the map's may have been started ahead.
    if (this.#forMap.isUnused) [sandbox, this.#forMap] = [this.#forMap, sandbox];
    const end = () => {
      stop.removeEventListener("abort", end);
      sandbox.close();
      this.#all.value = this.#all.peek().filter((other) => other !== sandbox);
    };
    stop.addEventListener("abort", end);
    return { sandbox, end };
  }

  /** Frees the memory of all but the jobs that are at work. */
  rest(): void {
    for (const sandbox of this.#all.peek()) if (sandbox === this.#forMap || !sandbox.isBusy.peek()) sandbox.rest();
  }
}
