import { signal } from "@preact/signals-core";
import { errorText } from "../format";
import {
  yours,
  type DayJob,
  type DaySetting,
  type FixedDay,
  type Frame,
  type Method,
  type OwnMethod,
  type RecordedDecision,
  type Scene,
  type Solver,
} from "../solver/protocol";
import type { Pool } from "../state/pool";
import { when } from "../state/when";
import { Account, type Bill } from "./ledger";

/** The lower bound needs no decision before it, so it goes out in parts this long. */
const boundDecisions = 24;
const publishEveryMs = 400;

/** Of some ranked things, the lowest goes first. */
interface Ranked {
  rank(): number;
}

interface Task extends Ranked {
  job: DayJob;
  /** Where it was paused. */
  next?: number;
  script?: RecordedDecision[];
  take(frame: Frame, decision: number): void;
}

/**
 * One scene's day, shared among a pool. Each method's day is a job, since it goes on from one
 * decision to the next. The lower bound follows in parts. Nothing is computed while it is not wanted.
 */
export class DayRun {
  /** One for each decision, filled in as the jobs report. */
  readonly frames: Frame[] = [];
  readonly setting = signal<DaySetting | undefined>(undefined);
  readonly error = signal<string | undefined>(undefined);
  readonly fixed = signal<FixedDay | undefined>(undefined);
  /** The decisions that the visitor's method has made, of all that are asked of it, its days at other margins included. */
  readonly decided = signal({ done: 0, asked: 0 });
  /** The method on the map, whose day goes first. */
  shown: Method | undefined;

  readonly #changes = signal(0);
  readonly #accounts = new Map<Method, Account>();
  readonly #curves = new Map<Method, Account[]>();
  readonly #waiting: (Task | Ranked)[] = [];
  readonly #stop = new AbortController();
  readonly #isWanted = signal(false);
  /** The search for the fixed set cannot pause, so it is given up when the day is hidden. */
  #search: AbortController | undefined;
  /** The visitor's method goes through one day at a time. */
  #ownDays: Promise<unknown> = Promise.resolve();
  #workers = 0;
  #publishedAt = -Infinity;

  constructor(
    readonly scene: Scene,
    private readonly pool: Pool,
    setting: Promise<DaySetting>,
    readonly own?: OwnMethod,
  ) {
    setting.then(
      (known) => this.#begin(known),
      (error: unknown) => (this.error.value = errorText(error)),
    );
  }

  /** A method's bills so far, one for each decision. Like every reader here, it subscribes to what comes in. */
  bills(method: Method): Bill[] {
    void this.#changes.value;
    return this.#accounts.get(method)?.bills ?? [];
  }

  /** A method's whole bill at each margin, as far as they are in. */
  curve(method: Method): Bill[] {
    void this.#changes.value;
    return (this.#curves.get(method) ?? []).flatMap(({ bills }) => bills[this.frames.length - 1] ?? []);
  }

  /** How much of these methods' days is in, from 0 to 1. */
  share(methods: Method[]): number {
    return methods.reduce((sum, method) => sum + this.bills(method).length, 0) / (methods.length * this.frames.length || 1);
  }

  get boundShare(): number {
    void this.#changes.value;
    return this.frames.filter(({ lower_bound }) => lower_bound).length / (this.frames.length || 1);
  }

  want(isWanted: boolean): void {
    this.#isWanted.value = isWanted && !this.#stop.signal.aborted;
    if (!isWanted) this.#search?.abort();
    this.#hire();
  }

  close(): void {
    this.#stop.abort();
    this.want(false);
  }

  /** Asks for these methods' days, and perhaps for each at every margin. The setting must be known. */
  add(methods: Method[], withCurves: boolean): void {
    const to = this.frames.length;
    for (const [order, method] of methods.entries()) {
      if (!this.#accounts.has(method)) {
        this.#accounts.set(method, new Account(method, to));
        const rank = () => (method === this.shown ? -1 : order);
        this.#ask({ job: { methods: [method], from: 0, to }, rank, take: this.#merge });
      }
      if (!withCurves || this.#curves.has(method)) continue;
      const accounts = (this.setting.peek()?.margins_db ?? []).map((margin_db, i) => {
        const account = new Account(method, to);
        const job = { methods: [method], from: 0, to, margin_db };
        this.#ask({ job, rank: () => 2 * to + i, take: (frame) => void account.enter(frame) });
        return account;
      });
      this.#curves.set(method, accounts);
    }
    this.#hire();
  }

  /** The visitor's method decides first, and holds no worker meanwhile. A worker then replays what it did. */
  #ask(task: Task): void {
    const { own, decided } = this;
    if (!own || !task.job.methods.includes(yours)) return void this.#waiting.push(task);
    const job = { ...task.job, run: own.run };
    const before = decided.peek().asked;
    decided.value = { ...decided.peek(), asked: before + job.to };
    const watcher = {
      turn: () => when(() => this.#isWanted.value).then(() => this.pool.turn()),
      onProgress: (decisions: number) => (decided.value = { ...decided.peek(), done: before + decisions }),
    };
    this.#ownDays = this.#ownDays
      .then(async () => {
        await watcher.turn();
        const script = await own.day(job, this.scene, this.#stop.signal, watcher);
        this.#waiting.push({ ...task, job, script });
        this.#hire();
      })
      .catch(this.#fail);
  }

  readonly #fail = (error: unknown): void => {
    if (!this.#stop.signal.aborted) this.error.value = errorText(error);
    this.close();
  };

  #begin(setting: DaySetting): void {
    const { decisions, afresh } = setting;
    this.frames.push(...Array.from({ length: decisions }, () => ({ plans: {} })));
    // An optimum that starts afresh with no margin is the lower bound's own plan.
    const methods = afresh.includes("optimal") && !this.scene.scenario.margin_db ? ["optimal"] : [];
    for (const method of methods) this.#accounts.set(method, new Account(method, decisions));
    for (let from = 0; from < decisions; from += boundDecisions) {
      const job = { methods, from, to: Math.min(from + boundDecisions, decisions), lower_bound: true };
      const rank = () => (methods[0] === this.shown ? from - decisions : decisions + from);
      this.#waiting.push({ job, rank, take: this.#merge });
    }
    // The fixed set is one long search, which the lower bound's parts can fill in beside.
    this.#waiting.push({ rank: () => decisions - 1 });
    this.setting.value = setting;
    this.#hire();
  }

  readonly #merge = (part: Frame, decision: number): void => {
    const plans = { ...this.frames[decision]?.plans, ...part.plans };
    this.frames[decision] = { ...this.frames[decision], ...part, plans };
    for (const account of this.#accounts.values()) while (account.enter(this.frames[account.bills.length]));
  };

  #hire(): void {
    while (this.#isWanted.peek() && this.#workers < Math.min(this.pool.size, this.#waiting.length)) {
      this.#workers++;
      this.pool
        .use((solver) => this.#work(solver))
        .catch(this.#fail)
        .finally(() => {
          this.#workers--;
          this.#hire();
        });
    }
  }

  async #work(solver: Solver): Promise<void> {
    await this.pool.turn();
    while (this.#isWanted.peek()) {
      const task = this.#waiting.sort((a, b) => a.rank() - b.rank()).shift();
      if (!task) return;
      if ("job" in task) await this.#run(task, solver);
      else await this.#findFixedSet(task, solver);
    }
  }

  async #findFixedSet(task: Ranked, solver: Solver): Promise<void> {
    const { signal: hidden } = (this.#search = new AbortController());
    await this.pool.turn();
    try {
      hidden.throwIfAborted();
      this.fixed.value = await solver.call("fixedSet", {}, { scene: this.scene, heavy: true, signal: hidden });
    } catch (error) {
      if (!hidden.aborted) throw error;
      this.#waiting.push(task);
    }
  }

  /** A pause gives the worker back. The job then goes on where it was, or catches up if that worker has ended. */
  async #run(task: Task, solver: Solver): Promise<void> {
    const { job } = task;
    for (let next = task.next ?? job.from; next < job.to;) {
      if (!this.#isWanted.peek()) return void this.#waiting.push({ ...task, next });
      await this.pool.turn();
      const frames = await solver.call(
        "day",
        { job, next, script: task.script },
        { scene: this.scene, heavy: true, signal: this.#stop.signal },
      );
      const isFirst = next === 0;
      for (const frame of frames) task.take(frame, next++);
      const isLast = next === job.to && (!job.lower_bound || this.boundShare === 1);
      if (!isFirst && !isLast && performance.now() - this.#publishedAt < publishEveryMs) continue;
      this.#publishedAt = performance.now();
      this.#changes.value++;
    }
  }
}
