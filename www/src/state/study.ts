import { signal, type Signal } from "@preact/signals-core";
import { errorText } from "../format";
import { beyondCurve, beyondMaxMin } from "../solver/keys";
import {
  isSameBut,
  yours,
  type Answer,
  type Choice,
  type Curve,
  type KnownPlan,
  type OwnMethod,
  type Scene,
  type Solver,
} from "../solver/protocol";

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
  readonly #outcomes = new Map<Choice, Signal<Outcome>>();
  /** The total power with every AP on; null if even that misses the targets. */
  readonly allOnW = signal<number | null | undefined>(undefined);
  /** The newest plan of each method, and the visitor's, for the curve to take in. */
  readonly plans = signal<Partial<Record<Choice, KnownPlan>>>({});
  readonly maxMinSE = signal<number | undefined>(undefined);
  /** It holds at any price, so scenes that differ in no more than that share it. */
  readonly curve: Signal<Curve | undefined>;
  /** Too large to hold twice, so only the chosen method runs. */
  readonly isHuge: boolean;
  readonly #heavy: boolean;
  /** The visitor's last set, and how it fares. */
  #byHand: { serve: readonly number[]; outcome: Signal<Outcome> } | undefined;

  constructor(
    readonly scene: Scene,
    private readonly own: { readonly value: OwnMethod | undefined },
    previous?: Study,
  ) {
    const statistics = scene.aps.length * scene.users.length ** 2;
    this.isHuge = statistics > 2e6;
    this.#heavy = statistics > 2e5 || scene.scenario.antennas > 16 || scene.scenario.precoder === "l-mmse";
    if (previous && isSameBut(previous.scene, scene, beyondMaxMin)) this.maxMinSE.value = previous.maxMinSE.peek();
    this.curve = previous && isSameBut(previous.scene, scene, beyondCurve) ? previous.curve : signal(undefined);
  }

  outcomeOf(choice: Choice, serve: readonly number[] = [], own?: OwnMethod): Signal<Outcome> {
    if (choice === yours) return this.#outcomeOfOwn(own ?? this.own.value);
    if (choice !== "manual") {
      const error = this.scene.unable?.[choice];
      const outcome = this.#outcomes.get(choice) ?? signal(error ? { error, done: true } : {});
      this.#outcomes.set(choice, outcome);
      return outcome;
    }
    if (this.#byHand?.serve !== serve) this.#byHand = { serve, outcome: signal({}) };
    return this.#byHand.outcome;
  }

  /** Each run of the visitor's method has its own, so that an older run's answer is never taken for it. */
  #outcomeOfOwn(own: OwnMethod | undefined): Signal<Outcome> {
    const key = `${yours} ${own?.run}`;
    const outcome = this.#outcomes.get(key) ?? signal(own ? {} : { error: "your method has not been run", done: true });
    this.#outcomes.set(key, outcome);
    return outcome;
  }

  adopt(answer: Answer): void {
    const outcome = this.outcomeOf(answer.result.method);
    if (!outcome.peek().done) outcome.value = { answer: this.#withEveryRow(answer), done: true };
    this.#notePlan(answer.result.method, outcome.peek());
  }

  /** A search's bound rises many times a second, so it counts only at the end. */
  #notePlan(method: Choice, { answer, done }: Outcome): void {
    if (!answer) return;
    const { status, serving, transmit_power_w, lower_bound_w } = answer.result;
    this.plans.value = { ...this.plans.peek(), [method]: { status, serving, transmit_power_w, ...(done && { lower_bound_w }) } };
  }

  /** The worker sends powers for the serving APs alone. */
  #withEveryRow(answer: Answer): Answer {
    const { rho_w, serving } = answer.result;
    answer.result.rho_w = this.scene.aps.map((_, ap) => rho_w[serving.indexOf(ap)] ?? this.scene.users.map(() => 0));
    return answer;
  }

  async solve(solver: Solver, method: Choice, stop: AbortSignal, serve: readonly number[] = [], own?: OwnMethod): Promise<void> {
    const outcome = this.outcomeOf(method, serve, own);
    const publish = (next: Outcome) => {
      if (next.answer) this.#withEveryRow(next.answer);
      if (!outcome.peek().done) outcome.value = next;
      this.#notePlan(method, outcome.peek());
    };
    if (outcome.peek().done || stop.aborted) return;
    try {
      const script = method === yours ? await own?.solve(this.scene, stop) : undefined;
      const answer = await solver.call(
        "solve",
        { method, serve: [...serve], script },
        {
          scene: this.scene,
          signal: stop,
          heavy: this.#heavy,
          onProgress: ({ best, measured }) => publish({ answer: best, measured }),
        },
      );
      publish({ answer, done: !(stop.aborted && answer.result.status === "time_limit") });
    } catch (error) {
      const advice = method === yours ? "" : ". Save the scenario and try the cellwake command";
      if (!stop.aborted) publish({ done: true, error: errorText(error) + advice });
    }
  }

  findAllOn(solver: Solver, stop: AbortSignal): Promise<void> {
    return this.#fill(this.allOnW, stop, (options) => solver.call("allOn", {}, options));
  }

  findMaxMin(solver: Solver, stop: AbortSignal): Promise<void> {
    return this.#fill(this.maxMinSE, stop, (options) => solver.call("maxMin", {}, options));
  }

  findCurve(solver: Solver, stop: AbortSignal): Promise<void> {
    return this.#fill(this.curve, stop, (options) => solver.call("curve", {}, options));
  }

  async #fill<T>(figure: Signal<T | undefined>, stop: AbortSignal, ask: (options: object) => Promise<T>): Promise<void> {
    if (figure.peek() !== undefined || stop.aborted) return;
    // These are extras: if one fails, its place on the page stays empty.
    const found = await ask({ scene: this.scene, signal: stop, heavy: this.#heavy }).catch(() => undefined);
    if (found !== undefined) figure.value = found;
  }
}
