import { batch, computed, effect, signal } from "@preact/signals-core";
import {
  choices,
  isSameScene,
  yours,
  type OwnMethod,
  type Answer,
  type Choice,
  type Edit,
  type Method,
  type Result,
  type Scenario,
  type Scene,
  type Solver,
} from "../solver/protocol";
import { Lane } from "./lane";
import { smallNetworkAPs, Study } from "./study";
import { when } from "./when";

export interface EditOptions {
  method?: Choice;
  serve?: number[];
  /** Edits with the same object here, such as those of one drag, are undone as one. */
  gesture?: object;
}

/** What is on screen: an answer always with the scene that it is for. */
export interface Shown {
  study: Study;
  method: Choice;
  answer: Answer | undefined;
}

const undoDepth = 100;
/** On a large network the other methods wait this long after the chosen one, so that they take no core from a slider. */
const restMs = 150;

/**
 * The scene, and its answers. Edits go through Go one after another, so the scene
 * is always valid. One worker solves the chosen method, and another everything
 * else, so that nothing long stands between a slider and its result.
 */
export class Workspace {
  readonly study;
  readonly method;
  /** The APs that the visitor has woken, ascending. */
  readonly serve;
  /** While false, only the chosen method is solved. */
  readonly compares = signal(true);
  /** The methods to solve beyond the usual three. */
  readonly rivals = signal<Method[]>([]);
  /** The visitor's method, once it has been run. */
  readonly own = signal<OwnMethod | undefined>(undefined);
  readonly scene = computed((): Scene => this.study.value.scene);
  readonly past = signal<Scene[]>([]);
  readonly editsPending = signal(0);
  /** Counts gestures, so that the browser's history can take one entry for each. */
  gestures = 0;

  readonly #stale;
  readonly #outcome = computed(() => this.study.value.outcomeOf(this.method.value, this.serve.value).value);
  readonly #currentAnswer = computed(() => this.#outcome.value.answer);
  readonly #hasOutcome = computed(() => Boolean(this.#outcome.value.answer ?? this.#outcome.value.done));
  /** On a large network the other methods stop for an edit, which they would only slow. */
  readonly #wantsOthers = computed(
    () => this.compares.value && (this.editsPending.value === 0 || this.scene.value.aps.length <= smallNetworkAPs),
  );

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
  #deriving: AbortController | undefined;
  readonly #frontLane = new Lane(60);
  readonly #backLane = new Lane(0);

  constructor(
    readonly front: Solver,
    private readonly back: Solver,
    scene: Scene,
    method: Choice,
    serve: number[] = [],
  ) {
    this.study = signal<Study>(new Study(scene, this.own));
    this.method = signal<Choice>(this.#runnable(method));
    this.serve = signal(serve.filter((ap) => ap < scene.aps.length));
    this.#stale = signal<Shown>({ study: this.study.value, method: this.method.value, answer: undefined });
    effect(() => {
      if (this.#hasOutcome.value) this.#stale.value = this.shown.value;
    });
    effect(() => this.#solveChosen(this.study.value, this.method.value, this.serve.value));
    effect(() => this.#solveOthers());
  }

  /** Resolves with the new scene. If it rejects, nothing has changed. */
  edit(edit: Edit, options: EditOptions = {}): Promise<Scene> {
    return this.#enqueue(async () => {
      const before = this.scene.peek();
      const method = options.method ?? this.method.peek();
      // An answer is of no use while newer edits wait.
      const wanted = this.editsPending.peek() === 1 && method !== "manual" && method !== yours ? method : undefined;
      const heavy = "text" in edit && edit.text.length > 1e5;
      const { answer, scene } = await this.front.call(
        "edit",
        { edit, method: wanted },
        { scene: before, heavy: heavy || before.surveyed },
      );
      return () => {
        this.#take(scene, before, { serve: serveAfter(edit, this.serve.peek()), ...options });
        if (answer) this.study.value.adopt(answer);
        return scene;
      };
    });
  }

  /** Puts a scene that a worker has made from another in place of the present one, as an edit. */
  adopt(scene: Scene, madeFrom: Scene): Promise<void> {
    return this.#enqueue(async () => () => this.#take(scene, madeFrom, { serve: [] }));
  }

  /**
   * The same for a scene that is still to be made, and counts as pending meanwhile.
   * A later change overtakes it, and it then resolves with undefined.
   */
  derive(make: (scene: Scene, overtaken: AbortSignal) => Promise<Scene>): Promise<Scene | undefined> {
    const deriving = new AbortController();
    const done = this.#enqueue(async () => {
      const before = this.scene.peek();
      const made = await make(before, deriving.signal).catch((error: unknown) => {
        if (!deriving.signal.aborted) throw error;
      });
      return () => {
        if (!made || deriving.signal.aborted) return undefined;
        this.#take(made, before, { serve: [] });
        return made;
      };
    });
    this.#deriving = deriving;
    return done;
  }

  /** Shows a method of the visitor's own, or takes it away. */
  enter(own: OwnMethod | undefined): void {
    batch(() => {
      this.own.value = own;
      this.method.value = this.#runnable(own ? yours : this.method.peek());
    });
  }

  #runnable(method: Choice): Choice {
    if (method !== yours || this.own.peek()) return method;
    return this.scene.peek().unable?.paper ? "optimal" : "paper";
  }

  /** Wakes an AP by hand, or puts it to sleep. */
  toggle(ap: number): void {
    const serve = this.serve.peek();
    this.serve.value = serve.includes(ap) ? serve.filter((other) => other !== ap) : [...serve, ap].toSorted((a, b) => a - b);
  }

  #take(scene: Scene, madeFrom: Scene, { gesture, method, serve }: EditOptions): void {
    const before = this.scene.peek();
    if (scene.surveyed) scene.survey ??= madeFrom.survey;
    if (!isSameScene(scene, before)) {
      if (!gesture || gesture !== this.#gesture) {
        this.past.value = [...this.past.value.slice(1 - undoDepth), before];
        this.gestures++;
      }
      this.#gesture = gesture;
    }
    this.#show(scene, serve);
    if (method) this.method.value = this.#runnable(method);
    // A channel with no places that has just come in should show a plan, by a method that can run on it.
    else if (scene.unable?.[this.method.peek()] && !before.unable?.[this.method.peek()]) this.method.value = "optimal";
  }

  #show(scene: Scene, serve = this.serve.peek()): void {
    if (!isSameScene(scene, this.scene.peek())) this.study.value = new Study(scene, this.own, this.study.value);
    const kept = serve.filter((ap) => ap < scene.aps.length);
    if (String(kept) !== String(this.serve.peek())) this.serve.value = kept;
  }

  undo(): Promise<void> {
    return this.#enqueue(async () => () => {
      const scene = this.past.value.at(-1);
      if (!scene) return;
      this.past.value = this.past.value.slice(0, -1);
      this.#gesture = undefined;
      this.gestures++;
      this.#show(scene);
    });
  }

  /** Ends the exact search, and keeps its best plan. */
  stopExact(): void {
    const outcome = this.study.value.outcomeOf("optimal");
    if (outcome.value.answer) outcome.value = { ...outcome.value, done: true };
    this.#solveChosen(this.study.value, this.method.value, this.serve.value);
    this.#solveOthers();
  }

  /** Gives up on the present scene. Any change starts again. */
  cancel(): void {
    for (const method of choices) {
      const outcome = this.study.value.outcomeOf(method, this.serve.value);
      if (!outcome.value.done)
        outcome.value = { ...outcome.value, done: true, error: outcome.value.answer ? undefined : "it was cancelled" };
    }
    for (const lane of [this.#frontLane, this.#backLane]) lane.run(async () => undefined);
  }

  /** Ends the workers that are idle. They start again when they are next needed. */
  rest(): void {
    for (const solver of [this.front, this.back]) solver.rest();
  }

  /** The scenario as a file holds it, survey and all. */
  async file(): Promise<Scenario> {
    const scene = this.scene.peek();
    return scene.surveyed ? JSON.parse(await this.front.call("file", {}, { scene, heavy: true })) : scene.scenario;
  }

  /** Resolves with the result for the newest values, once there is one. */
  async result(): Promise<Result> {
    const { answer, error } = await when(() => this.isSettled.value && this.#outcome.value);
    if (!answer) throw new Error(error);
    return answer.result;
  }

  /** Runs a change after those before it. It commits in one batch with its end being counted. */
  #enqueue<T>(prepare: () => Promise<() => T>): Promise<T> {
    this.#deriving?.abort();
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

  #solveChosen(study: Study, chosen: Choice, serve: number[]): void {
    const [outcome, own] = [study.outcomeOf(chosen, serve), this.own.peek()];
    this.#frontLane.run(async (stop) => {
      if (serve === this.serve.peek()) await study.solve(this.front, chosen, stop, serve, own);
      const { answer } = outcome.peek();
      if (answer && !this.#hasOutcome.peek()) this.#stale.value = { study, method: chosen, answer };
    });
  }

  #solveOthers(): void {
    const [study, chosen, wanted, rivals] = [this.study.value, this.method.value, this.#wantsOthers.value, this.rivals.value];
    const own = this.own.value;
    this.#backLane.run(async (stop) => {
      if (study.isHuge || !wanted) return;
      if (study.scene.aps.length > smallNetworkAPs) {
        await when(() => this.isCurrent.value || this.study.value !== study);
        await new Promise((resolve) => setTimeout(resolve, restMs));
      }
      const solve = (method: Method) => () => (method === chosen ? undefined : study.solve(this.back, method, stop, [], own));
      const searches = ["predictive", ...rivals, ...(own ? [yours] : []), "optimal"].map(solve);
      const maxMin = () => study.findMaxMin(this.back, stop);
      // On all but small networks the searches take longer than the max-min SE.
      const rest = study.scene.aps.length > smallNetworkAPs ? [maxMin, ...searches] : [...searches, maxMin];
      // Sent together and run in order, so that the worker never waits for the page.
      await Promise.all([study.findAllOn(this.back, stop), ...[solve("paper"), ...rest].map((job) => job())]);
    });
  }
}

/** The visitor's APs keep their identity when one is removed, and all sleep on another network. */
function serveAfter(edit: Edit, serve: number[]): number[] {
  if (edit.action === "redraw" || edit.action === "open") return [];
  if (edit.action !== "remove" || edit.kind !== "aps") return serve;
  return serve.filter((ap) => ap !== edit.index).map((ap) => (ap > edit.index ? ap - 1 : ap));
}
