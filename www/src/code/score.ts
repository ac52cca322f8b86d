// Ranks Python methods beside the built-in ones, on the networks of `cellwake sweep` at one target.

import { count, errorText } from "../format";
import {
  inListOrder,
  methods,
  yours,
  type Mistake,
  type RecordedDecision,
  type Recording,
  type Score,
  type SweepOutcome,
} from "../solver/protocol";
import type { App } from "../state/app";
import { spread, type Networks } from "../state/networks";
import { commandFor, type Contest } from "./contest";
import type { Interpreters } from "./interpreters";
import { PythonMethod } from "./method";

export interface Scored extends Score {
  contest: Contest;
  networks: Networks;
  /** Each entrant's first mistake, by name. */
  mistakes: Map<string, Mistake>;
  /** Whether some network stopped the interpreter. */
  wasHalted: boolean;
  /** The entrants that met a limit of the page's, which the command does not have. */
  limited: string[];
  command: string;
  needsFile: boolean;
}

/** Each costs the time limit and a new interpreter, so after this many in a row the other networks count as failed. */
const mostHalts = 2;

const givingUp: RecordedDecision[] = [{ decision: 0, requests: [{ verb: "serve", aps: [] }] }];
const failing = (text: string): Recording => ({ script: givingUp, mistake: { text, line: 0, decision: 0 } });
const lacksModule = ({ mistake }: Recording) => mistake?.text.includes("ModuleNotFoundError");

/** A setup's number, or a seed. */
export const numberOf = ({ scene }: Contest, { noun }: Networks, index: number) =>
  (noun === "setup" ? 0 : scene.scenario.seed) + index;

export class Scoring {
  readonly #networks: Networks;
  #done = 0;
  readonly #halted = new Set<string>();

  constructor(
    private readonly app: App,
    private readonly interpreters: Interpreters,
    private readonly contest: Contest,
    private readonly stop: AbortSignal,
    private readonly onProgress: (share: number) => void,
  ) {
    this.#networks = app.networks(contest);
  }

  async run(ownFile: string): Promise<Scored> {
    const { app, contest } = this;
    const { scene, entrants } = contest;
    if (app.workspace.study.value.isHuge)
      throw new Error("this network is too large to score here, but the cellwake command can");
    const builtIn = inListOrder(methods).filter((method) => !scene.unable?.[method]);
    const [theirs, recordings] = await Promise.all([this.#judge(builtIn), this.#recordAll()]);
    const [columns, causes, mistakes] = [[theirs], {} as Record<string, string>, new Map<string, Mistake>()];
    for (const [i, { name }] of entrants.entries()) {
      const recorded = recordings[i] ?? [];
      const outcomes = await this.#judge([yours], recorded);
      columns.push(outcomes);
      causes[name] = this.#causesOf(outcomes, recorded);
      const mistake = recorded.find((recording) => recording.mistake)?.mistake;
      if (mistake) mistakes.set(name, mistake);
    }
    const { command, needsFile } = await commandFor(app, contest, this.#networks.count, ownFile);
    const all = {
      methods: [...builtIn, ...entrants.map(({ name }) => name)],
      networks: theirs.map((_, network) => columns.flatMap((column) => column[network] ?? [])),
    };
    const score = await app.workspace.front.call("rank", { ...all, causes, command }, { scene });
    const limited = entrants
      .filter(({ name }, i) => this.#halted.has(name) || recordings[i]?.some(lacksModule))
      .map(({ name }) => name);
    return {
      ...score,
      contest,
      networks: this.#networks,
      mistakes,
      wasHalted: this.#halted.size > 0,
      limited,
      command,
      needsFile,
    };
  }

  #step(): void {
    this.onProgress(++this.#done / (this.#networks.count * (1 + 2 * this.contest.entrants.length)));
  }

  async #recordAll(): Promise<Recording[][]> {
    const recordings = [];
    for (const entrant of this.contest.entrants) {
      // Each gets a fresh interpreter, which knows nothing of these networks or of the others.
      const method = new PythonMethod(entrant, this.interpreters, {});
      recordings.push(await this.#record(entrant.name, method).finally(() => method.close()));
    }
    return recordings;
  }

  async #record(name: string, method: PythonMethod): Promise<Recording[]> {
    const [sandbox, recordings] = [method.interpreterFor(this.stop), [] as Recording[]];
    for (let index = 0, halts = 0; index < this.#networks.count; index++) {
      this.#step();
      if (halts >= mostHalts) {
        recordings.push(failing(`it was not asked, after ${mostHalts} networks in a row had stopped the interpreter`));
        continue;
      }
      const { scene, network } = await this.#networks.at(index);
      await sandbox.prepare(); // a Python that cannot load is not the entrant's failure
      const args = { network, methods: [yours] };
      recordings.push(await method.recordNetwork(args, scene, this.stop).catch((error: unknown) => failing(errorText(error))));
      this.stop.throwIfAborted();
      halts = sandbox.isRunning ? 0 : halts + 1;
      if (halts > 0) this.#halted.add(name);
    }
    return recordings;
  }

  /** Each network's outcomes, by the page's own solver. */
  #judge(names: string[], recordings?: Recording[]): Promise<SweepOutcome[][]> {
    return spread(this.#networks, this.app.pool, this.stop, async ({ solver, index, scene, network }) => {
      const judge = (script: RecordedDecision[] | undefined) =>
        solver.call("network", { network, methods: names, script }, { scene, heavy: true, signal: this.stop });
      // A script that cannot be replayed was forged.
      const judged = judge(recordings?.[index]?.script).catch((error: unknown) =>
        recordings ? judge(givingUp) : Promise.reject(error),
      );
      const outcomes = await judged;
      this.#step();
      return outcomes;
    });
  }

  /** Groups the networks on which an entrant failed by why it did. */
  #causesOf(outcomes: SweepOutcome[][], recordings: Recording[]): string {
    const [mostNamed, longestCause] = [10, 300];
    const failures = new Map<string, number[]>();
    recordings.forEach(({ mistake, script }, index) => {
      if (outcomes[index]?.[0]?.status !== "short") return;
      const hasAnswered = Boolean(script[0]?.requests?.at(-1)?.aps?.length);
      const cause = mistake?.text.slice(0, longestCause) ?? (hasAnswered ? "its APs missed a target" : "it gave up");
      failures.set(cause, [...(failures.get(cause) ?? []), numberOf(this.contest, this.#networks, index)]);
    });
    const noun = this.#networks.noun === "setup" ? "setup" : "seed";
    const named = (numbers: number[]) => `${numbers.slice(0, mostNamed).join(" ")}${numbers.length > mostNamed ? " …" : ""}`;
    return [...failures].map(([cause, numbers]) => `${cause} (${count(numbers.length, noun)}: ${named(numbers)})`).join("; ");
  }
}
