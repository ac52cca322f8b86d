import { batch, computed, effect, signal } from "@preact/signals-core";
import type { Answer, Edit, Method, Result, Scene, Solver } from "../solver/protocol";
import { Lane } from "./lane";
import { smallNetworkAPs, Study } from "./study";
import { when } from "./when";

export interface EditOptions {
  method?: Method;
  /** Edits with the same object here, such as those of one drag, are undone as one. */
  gesture?: object;
}

/** What is on screen: an answer always with the scene that it is for. */
export interface Shown {
  study: Study;
  method: Method;
  answer: Answer | undefined;
}

const undoDepth = 100;

/**
 * The scene, and its answers. Edits go through Go one after another, so the scene
 * is always valid. One worker solves the chosen method, and another everything
 * else, so that nothing long stands between a slider and its result.
 */
export class Workspace {
  readonly study;
  readonly method;
  readonly scene = computed((): Scene => this.study.value.scene);
  readonly past = signal<Scene[]>([]);
  readonly editsPending = signal(0);
  /** Counts gestures, so that the browser's history can take one entry for each. */
  gestures = 0;

  readonly #stale;
  readonly #outcome = computed(() => this.study.value.outcomes[this.method.value].value);
  readonly #currentAnswer = computed(() => this.#outcome.value.answer);
  readonly #hasOutcome = computed(() => Boolean(this.#outcome.value.answer ?? this.#outcome.value.done));

  readonly shown = computed((): Shown => {
    if (!this.#hasOutcome.value) return this.#stale.value;
    return { study: this.study.value, method: this.method.value, answer: this.#currentAnswer.value };
  });
  /** Whether what is shown is for the newest values. */
  readonly isCurrent = computed(() => this.editsPending.value === 0 && this.#hasOutcome.value);
  /** Whether it is also the last word. */
  readonly isSettled = computed(() => this.editsPending.value === 0 && Boolean(this.#outcome.value.done));
  readonly error = computed(() => this.#outcome.value.error);
  readonly measuredSoFar = computed(() => this.#outcome.value.measured);

  #edits: Promise<unknown> = Promise.resolve();
  #gesture: object | undefined;
  readonly #frontLane = new Lane(60);
  readonly #backLane = new Lane(0);

  constructor(
    readonly front: Solver,
    private readonly back: Solver,
    scene: Scene,
    method: Method,
  ) {
    this.study = signal<Study>(new Study(scene));
    this.method = signal<Method>(method);
    this.#stale = signal<Shown>({ study: this.study.value, method, answer: undefined });
    effect(() => {
      if (this.#hasOutcome.value) this.#stale.value = this.shown.value;
    });
    effect(() => this.#schedule(this.study.value, this.method.value));
  }

  /** Resolves with the new scene. If it rejects, nothing has changed. */
  edit(edit: Edit, options: EditOptions = {}): Promise<Scene> {
    return this.#enqueue(async () => {
      const before = this.scene.peek();
      const { gesture, method } = options;
      // An answer is of no use while newer edits wait.
      const wanted = this.editsPending.peek() === 1 ? (method ?? this.method.peek()) : undefined;
      const { answer, scene } = await this.front.call("edit", { edit, method: wanted }, { scene: before });
      return () => {
        if (scene.fragment !== before.fragment) {
          if (!gesture || gesture !== this.#gesture) {
            this.past.value = [...this.past.value.slice(1 - undoDepth), before];
            this.gestures++;
          }
          this.#gesture = gesture;
          this.study.value = new Study(scene, this.study.value);
        }
        if (answer) this.study.value.adopt(answer);
        if (method) this.method.value = method;
        return scene;
      };
    });
  }

  undo(): Promise<void> {
    return this.#enqueue(async () => () => {
      const scene = this.past.value.at(-1);
      if (!scene) return;
      this.past.value = this.past.value.slice(0, -1);
      this.#gesture = undefined;
      this.gestures++;
      this.study.value = new Study(scene, this.study.value);
    });
  }

  /** Ends the exact search, and keeps its best plan. */
  stopExact(): void {
    const outcome = this.study.value.outcomes.optimal;
    if (outcome.value.answer) outcome.value = { ...outcome.value, done: true };
    this.#schedule(this.study.value, this.method.value);
  }

  /** Resolves with the result for the newest values, once there is one. */
  async result(): Promise<Result> {
    const { answer, error } = await when(() => this.isSettled.value && this.#outcome.value);
    if (!answer) throw new Error(error);
    return answer.result;
  }

  /** Runs a change after those before it. It commits in one batch with its end being counted. */
  #enqueue<T>(prepare: () => Promise<() => T>): Promise<T> {
    this.editsPending.value++;
    const finish = (commit: () => T) =>
      batch(() => {
        this.editsPending.value--;
        return commit();
      });
    const done = this.#edits.then(prepare).then(finish, (error: unknown) =>
      finish(() => {
        throw error;
      }),
    );
    this.#edits = done.catch(() => undefined);
    return done;
  }

  #schedule(study: Study, chosen: Method): void {
    this.#frontLane.run(async (stop) => {
      await study.solve(this.front, chosen, stop);
      const { answer } = study.outcomes[chosen].peek();
      if (answer && !this.#hasOutcome.peek()) this.#stale.value = { study, method: chosen, answer };
    });
    this.#backLane.run(async (stop) => {
      if (study.isHuge) return;
      const solve = (method: Method) => () => (method === chosen ? undefined : study.solve(this.back, method, stop));
      const searches = [solve("predictive"), solve("optimal")];
      const maxMin = () => study.findMaxMin(this.back, stop);
      // On all but small networks the searches take longer than the max-min SE.
      const rest = study.scene.aps.length > smallNetworkAPs ? [maxMin, ...searches] : [...searches, maxMin];
      // Sent together and run in order, so that the worker never waits for the page.
      await Promise.all([study.findAllOn(this.back, stop), ...[solve("paper"), ...rest].map((job) => job())]);
    });
  }
}
