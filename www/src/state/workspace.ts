import { computed, effect, signal } from "@preact/signals-core";
import {
  choices,
  rivals,
  yours,
  type Answer,
  type Choice,
  type Method,
  type OwnMethod,
  type Result,
  type Scenario,
  type Scene,
  type Solver,
} from "../solver/protocol";
import { distinct } from "./distinct";
import type { Journal } from "./journal";
import { LatestTask } from "./latest-task";
import { screenOf } from "./options";
import { pause } from "./pause";
import { onDispose } from "./scope";
import { smallNetworkAPs, Study } from "./study";
import { when } from "./when";

/** What is on screen: an answer always with the scene that it is for. */
export interface Shown {
  study: Study;
  method: Choice;
  answer: Answer | undefined;
}

/** What a part reads: the chosen method's answer, another method's, or one of the study's other figures. */
export type Need = "chosen" | "allOn" | "maxMin" | "curve" | Method;

/** On a large network the other methods wait this long after the chosen one, so that they take no core from a slider. */
const restMs = 150;
/** On a small one the curve waits until a slider has been still for this long. */
const curveRestMs = 200;

/**
 * The answers for a scene's work, as far as its parts need them. One worker solves the chosen method, and
 * another everything else, so that nothing long stands between a slider and its result.
 */
export class Workspace {
  /** The visitor's method, once it has been run. It is no part of the work, since code never runs by itself. */
  readonly own = signal<OwnMethod | undefined>(undefined);
  readonly scene = computed((): Scene => this.journal.work.value.scene);
  readonly serve = computed((): readonly number[] => this.journal.work.value.serve);
  readonly isDay = computed((): boolean => {
    const { view } = this.journal.work.value;
    return view.view === "day" && screenOf(view) === "lab";
  });
  /** The method chosen, or its stand-in where that cannot run. */
  readonly method = computed((): Choice => {
    const { method, scene } = this.journal.work.value;
    if (method === yours && !this.own.value) return scene.unable?.paper ? "optimal" : "paper";
    return method === "manual" && this.isDay.value ? "predictive" : method;
  });
  /** The methods to solve beyond the usual three: those chosen, and the one on the map. */
  readonly rivals = distinct((): Method[] =>
    rivals.filter((rival) => this.journal.work.value.view.rivals?.includes(rival) || this.method.value === rival),
  );
  readonly editsPending = computed((): number => this.journal.pending.value);

  readonly #needers = signal<(() => Need[])[]>([]);
  readonly #needs = distinct((): Need[] => [...new Set(this.#needers.value.flatMap((needs) => needs()))].toSorted());
  readonly #needsChosen = computed(() => this.#needs.value.includes("chosen"));

  #lastStudy: Study | undefined;
  readonly study = computed((): Study => (this.#lastStudy = new Study(this.scene.value, this.own, this.#lastStudy)));

  readonly #stale;
  readonly #outcome = computed(() => this.study.value.outcomeOf(this.method.value, this.serve.value).value);
  readonly #currentAnswer = computed(() => this.#outcome.value.answer);
  readonly #hasOutcome = computed(() => Boolean(this.#outcome.value.answer ?? this.#outcome.value.done));
  /** On a large network the other methods stop for an edit, which they would only slow. */
  readonly #wantsOthers = computed(
    () => !this.isDay.value && (this.editsPending.value === 0 || this.scene.value.aps.length <= smallNetworkAPs),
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

  readonly #frontTask = new LatestTask(60);
  readonly #backTask = new LatestTask(0);

  constructor(
    readonly front: Solver,
    private readonly back: Solver,
    private readonly journal: Journal,
  ) {
    this.#stale = signal<Shown>({ study: this.study.value, method: this.method.value, answer: undefined });
    effect(() => {
      if (this.#hasOutcome.value) this.#stale.value = this.shown.value;
    });
    effect(() => {
      if (this.#needsChosen.value) this.#solveChosen(this.study.value, this.method.value, this.serve.value);
    });
    effect(() => this.#solveOthers());
    onDispose(() => this.#stop());
  }

  /** Keeps these solved for as long as the present scope lasts. The function may read signals. */
  need(needs: () => Need[]): void {
    this.#needers.value = [...this.#needers.peek(), needs];
    onDispose(() => (this.#needers.value = this.#needers.peek().filter((other) => other !== needs)));
  }

  /** Ends the exact search, and keeps its best plan. */
  stopExact(): void {
    const outcome = this.study.value.outcomeOf("optimal");
    if (outcome.value.answer) outcome.value = { ...outcome.value, done: true };
    this.#solveChosen(this.study.value, this.method.value, this.serve.value);
    this.#solveOthers();
  }

  /** Gives up on the present scene, and on one that is on its way. Any later change starts again. */
  cancel(): void {
    if (this.editsPending.value > 0) void when(() => this.editsPending.value === 0).then(() => this.cancel());
    for (const method of choices) {
      const outcome = this.study.value.outcomeOf(method, this.serve.value);
      if (!outcome.value.done)
        outcome.value = { ...outcome.value, done: true, error: outcome.value.answer ? undefined : "it was cancelled" };
    }
    this.#stop();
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

  #stop(): void {
    for (const task of [this.#frontTask, this.#backTask]) task.run(async () => undefined);
  }

  #solveChosen(study: Study, chosen: Choice, serve: readonly number[]): void {
    const [outcome, own] = [study.outcomeOf(chosen, serve), chosen === yours ? this.own.value : undefined];
    this.#frontTask.run(async (stop) => {
      if (serve === this.serve.peek()) await study.solve(this.front, chosen, stop, serve, own);
      const { answer } = outcome.peek();
      if (answer && !this.#hasOutcome.peek()) this.#stale.value = { study, method: chosen, answer };
    });
  }

  #solveOthers(): void {
    const [study, wanted, needs] = [this.study.value, this.#wantsOthers.value, this.#needs.value];
    const [chosen, own] = [this.#needsChosen.value ? this.method.value : undefined, this.own.value];
    const isSmall = study.scene.aps.length <= smallNetworkAPs;
    this.#backTask.run(async (stop) => {
      if (study.isHuge || !wanted) return;
      if (!isSmall) {
        await when(() => !chosen || this.isCurrent.value || this.study.value !== study);
        await pause(restMs, stop);
      }
      const find = (need: Need) => {
        if (!needs.includes(need) || need === chosen) return undefined;
        if (need === "allOn") return study.findAllOn(this.back, stop);
        if (need === "maxMin") return study.findMaxMin(this.back, stop);
        return need === "curve" ? study.findCurve(this.back, stop) : study.solve(this.back, need, stop, [], own);
      };
      // On all but small networks the searches take longer than the max-min SE.
      const searches = ["predictive", ...rivals, yours];
      const rest = isSmall ? [...searches, "optimal", "maxMin"] : ["maxMin", ...searches, "curve", "optimal"];
      const rested = this.journal.isInGesture && pause(curveRestMs, stop);
      // Sent together and run in order, so that the worker never waits for the page.
      await Promise.all(["allOn", "paper", ...rest].map(find));
      if (!isSmall || study.curve.peek()) return;
      await rested;
      await find("curve");
    });
  }
}
