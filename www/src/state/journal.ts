import { batch, computed, signal } from "@preact/signals-core";
import { hasOtherNetwork, reverted, settled, type Change, type Work } from "./work";

const undoDepth = 100;

/** Changes with the same gesture, such as those of one drag, are undone as one. */
export type Gesture = object;

/** Finds a change with the solver's help. A later one sets `overtaken`, and may then be heeded by returning nothing. */
export type Preparation = (work: Work, overtaken: AbortSignal) => Promise<Change | undefined>;

interface Step {
  before: Work;
  after: Work;
}

/** The changes that led to a work, oldest first. */
export type Past = readonly Step[];

/** Holds the visitor's work. Nothing else can change it. */
export class Journal {
  readonly #work;
  readonly #past = signal<Past>([]);
  readonly #pending = signal(0);

  readonly work = computed((): Work => this.#work.value);
  readonly canUndo = computed(() => this.#past.value.length > 0);
  /** The changes that are on their way. */
  readonly pending = computed(() => this.#pending.value);
  /** Counts the changes to the network, a gesture as one, so that the browser's history can take an entry for each. */
  milestones = 0;

  #queue: Promise<unknown> = Promise.resolve();
  /** How things stood before the last step. */
  #begun: { gesture: Gesture | undefined; before: Work; past: Past } | undefined;
  #preparing: AbortController | undefined;

  constructor(first: Work) {
    this.#work = signal<Work>(settled(first));
  }

  /** Whether the last step came from a gesture, so that another may soon follow. */
  get isInGesture(): boolean {
    return this.#begun?.gesture !== undefined;
  }

  get past(): Past {
    return this.#past.peek();
  }

  /** For a return to an earlier work: Undo goes on with the changes that led to it. */
  resume(past: Past): void {
    this.#begun = undefined;
    this.#past.value = past;
  }

  /** For what Undo passes over: the view, the method chosen, and typing. */
  amend(change: Change): void {
    this.#work.value = settled(change(this.#work.peek()), this.#work.peek());
  }

  /** A change that Undo can take back. It is made at once, unless others are on their way. */
  commit(change: Change): Promise<unknown> {
    return this.#inTurn(() => this.#record(change));
  }

  /** The same for a change that takes time to find. It resolves with whether it was made; if it rejects, nothing has changed. */
  transact(prepare: Preparation, gesture?: Gesture, then?: () => void): Promise<boolean> {
    return this.#enqueue(async (overtaken) => {
      const change = await prepare(this.#work.peek(), overtaken);
      return () => {
        if (!change) return false;
        this.#record(change, gesture);
        then?.();
        return true;
      };
    });
  }

  undo(): Promise<unknown> {
    return this.#inTurn(() => {
      const [last, now] = [this.#past.peek().at(-1), this.#work.peek()];
      if (!last) return;
      const work = settled(reverted(now, last.before, last.after), now);
      if (hasOtherNetwork(now, work)) this.milestones++;
      this.#begun = undefined;
      this.#past.value = this.#past.peek().slice(0, -1);
      this.#work.value = work;
    });
  }

  #record(change: Change, gesture?: Gesture): void {
    const now = this.#work.peek();
    const after = settled(change(now), now);
    const begun = gesture && gesture === this.#begun?.gesture ? this.#begun : undefined;
    const [before, past] = begun ? [{ ...now, ...undoable(begun.before) }, begun.past] : [now, this.#past.peek()];
    // A slider that is back where it started leaves nothing to undo.
    const hasMoved = hasOtherNetwork(before, settled(after, before));
    const isStep = hasMoved || now.code !== after.code || now.entrants !== after.entrants;
    if (isStep || begun) this.#past.value = isStep ? [...past.slice(1 - undoDepth), { before, after }] : past;
    if (isStep && !begun) this.#begun = { gesture, before, past };
    if (hasMoved && !begun) this.milestones++;
    this.#work.value = after;
  }

  async #inTurn(act: () => void): Promise<void> {
    if (this.#pending.peek() === 0) batch(act);
    else await this.#enqueue(async () => act);
  }

  /** Runs a change after those before it. It commits in one batch with its end being counted. */
  #enqueue<T>(prepare: (overtaken: AbortSignal) => Promise<() => T>): Promise<T> {
    this.#preparing?.abort();
    const { signal: overtaken } = (this.#preparing = new AbortController());
    this.#pending.value++;
    const finish = (commit: () => T) =>
      batch(() => {
        this.#pending.value--;
        return commit();
      });
    const done = this.#queue
      .then(() => prepare(overtaken))
      .then(finish, (error: unknown) =>
        finish(() => {
          throw error;
        }),
      );
    this.#queue = done.catch(() => undefined);
    return done;
  }
}

/** What a gesture can change. */
const undoable = ({ scene, serve, setups, detour, provenance }: Work) => ({ scene, serve, setups, detour, provenance });
