import { signal, type Signal } from "@preact/signals-core";
import { errorText } from "../format";
import type { Answer, Method, Scene, Solver } from "../solver/protocol";

/** Up to this many APs, every method answers within a frame or two. */
export const smallNetworkAPs = 20;

/** How far one method has got on a scene. */
export interface Outcome {
  /** Until `done`, the exact search's best plan so far. */
  answer?: Answer;
  measured?: number;
  done?: boolean;
  error?: string;
}

/** Everything computed for one scene. Answers live here, so none can be taken for another scene's. */
export class Study {
  readonly outcomes: Record<Method, Signal<Outcome>> = { paper: signal({}), predictive: signal({}), optimal: signal({}) };
  /** The total power with every AP on; null if even that misses the targets. */
  readonly allOnW = signal<number | null | undefined>(undefined);
  readonly maxMinSE = signal<number | undefined>(undefined);
  /** Too large to hold twice, so only the chosen method runs. */
  readonly isHuge: boolean;
  readonly #heavy: boolean;

  constructor(
    readonly scene: Scene,
    previous?: Study,
  ) {
    const statistics = scene.aps.length * scene.users.length ** 2;
    this.isHuge = statistics > 2e6;
    this.#heavy = statistics > 2e5 || scene.scenario.antennas > 16;
    if (previous && radioOf(previous.scene) === radioOf(scene)) this.maxMinSE.value = previous.maxMinSE.peek();
  }

  adopt(answer: Answer): void {
    const outcome = this.outcomes[answer.result.method];
    if (!outcome.peek().done) outcome.value = { answer, done: true };
  }

  async solve(solver: Solver, method: Method, stop: AbortSignal): Promise<void> {
    const outcome = this.outcomes[method];
    const publish = (next: Outcome) => {
      if (!outcome.peek().done) outcome.value = next;
    };
    if (outcome.peek().done || stop.aborted) return;
    try {
      const answer = await solver.call(
        "solve",
        { method },
        {
          scene: this.scene,
          signal: stop,
          heavy: this.#heavy,
          onProgress: ({ best, measured }) => publish({ answer: best, measured }),
        },
      );
      publish({ answer, done: !(stop.aborted && answer.result.status === "time_limit") });
    } catch (error) {
      if (!stop.aborted) publish({ done: true, error: errorText(error) });
    }
  }

  findAllOn(solver: Solver, stop: AbortSignal): Promise<void> {
    return this.#fill(this.allOnW, stop, (options) => solver.call("allOn", {}, options));
  }

  findMaxMin(solver: Solver, stop: AbortSignal): Promise<void> {
    return this.#fill(this.maxMinSE, stop, (options) => solver.call("maxMin", {}, options));
  }

  async #fill<T>(figure: Signal<T | undefined>, stop: AbortSignal, ask: (options: object) => Promise<T>): Promise<void> {
    if (figure.peek() !== undefined || stop.aborted) return;
    // These are extras: if one fails, its place on the page stays empty.
    figure.value = await ask({ scene: this.scene, signal: stop, heavy: this.#heavy }).catch(() => undefined);
  }
}

/** The scene but for the keys that the max-min SE does not depend on. */
function radioOf(scene: Scene): string {
  return scene.fragment.replace(/&(target_se|p_bb_w|delta)=[^&]*/g, "");
}
