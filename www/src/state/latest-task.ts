type Task = (signal: AbortSignal) => Promise<void>;

/**
 * Runs one task at a time, and the newest wins: those in between are never started.
 * The running one gets a short grace before it is told to stop, so that a steady
 * drag still sees answers go by.
 */
export class LatestTask {
  #next: Task | undefined;
  #running: { controller: AbortController; startedAt: number } | undefined;

  constructor(private readonly graceMs: number) {}

  run(task: Task): void {
    this.#next = task;
    if (!this.#running) {
      void this.#drain();
      return;
    }
    const { controller, startedAt } = this.#running;
    const graceLeft = startedAt + this.graceMs - performance.now();
    if (graceLeft > 0) setTimeout(() => controller.abort(), graceLeft);
    else controller.abort();
  }

  async #drain(): Promise<void> {
    for (let task = this.#next; task; task = this.#next) {
      this.#next = undefined;
      this.#running = { controller: new AbortController(), startedAt: performance.now() };
      await task(this.#running.controller.signal);
    }
    this.#running = undefined;
  }
}
