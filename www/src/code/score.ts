// Ranks Python methods beside the built-in ones, on the networks of `cellwake sweep` at one target.

import { errorText } from "../format";
import {
  inListOrder,
  methods,
  yours,
  type Mistake,
  type RecordedDecision,
  type Scene,
  type Score,
  type SweepOutcome,
} from "../solver/protocol";
import type { App } from "../state/app";
import type { Networks } from "../state/networks";
import { PythonMethod, type Source } from "./method";
import type { Sandbox } from "./sandbox";

export interface Entrant extends Source {
  name: string;
}

export interface Scored extends Score {
  scene: Scene;
  networks: Networks;
  /** Each entrant's first mistake, by name. */
  mistakes: Map<string, Mistake>;
}

/** Each costs the time limit and a new interpreter, so after this many in a row the other networks count as failed. */
const mostHalts = 2;

const givingUp: RecordedDecision[] = [{ decision: 0, requests: [{ verb: "serve", aps: [] }] }];

export class Scoring {
  readonly #scene: Scene;
  readonly #networks: Networks;
  readonly #mistakes = new Map<string, Mistake>();
  #done = 0;

  constructor(
    private readonly app: App,
    private readonly sandbox: Sandbox,
    private readonly entrants: Entrant[],
    private readonly stop: AbortSignal,
    private readonly onProgress: (share: number) => void,
  ) {
    this.#scene = app.workspace.scene.value;
    this.#networks = app.networks();
  }

  async run(): Promise<Scored> {
    const scene = this.#scene;
    if (this.app.workspace.study.value.isHuge) throw new Error("this network is too large to score here: use cellwake sweep");
    const builtIn = inListOrder(methods).filter((method) => !scene.unable?.[method]);
    const [theirs, scripts] = await Promise.all([this.#judge(builtIn), this.#recordAll()]);
    const columns = [theirs];
    for (const script of scripts) columns.push(await this.#judge([yours], script));
    const networks = theirs.map((_, network) => [columns.flatMap((column) => column[network] ?? [])]);
    const all = {
      methods: [...builtIn, ...this.entrants.map(({ name }) => name)],
      target_se: scene.scenario.target_se,
      networks,
    };
    return {
      ...(await this.app.workspace.front.call("rank", all, { scene })),
      scene,
      networks: this.#networks,
      mistakes: this.#mistakes,
    };
  }

  #step(): void {
    this.onProgress(++this.#done / (this.#networks.count * (1 + 2 * this.entrants.length)));
  }

  async #recordAll(): Promise<RecordedDecision[][][]> {
    const scripts = [];
    for (const entrant of this.entrants) {
      // A file gets a fresh interpreter, and leaves nothing of itself to the next.
      if (entrant.name !== yours) this.sandbox.halt();
      scripts.push(await this.#record(entrant));
    }
    if (this.entrants.some(({ name }) => name !== yours)) this.sandbox.halt();
    return scripts;
  }

  async #record(entrant: Entrant): Promise<RecordedDecision[][]> {
    const note = (mistake: Mistake) => void (this.#mistakes.has(entrant.name) || this.#mistakes.set(entrant.name, mistake));
    const method = new PythonMethod(entrant, this.sandbox, { onMistake: note });
    const scripts = [];
    for (let index = 0, halts = 0; index < this.#networks.count; index++) {
      const { scene, network } = await this.#networks.at(index);
      if (halts < mostHalts) await this.sandbox.prepare(); // a Python that cannot load is not the entrant's failure
      const args = { network, methods: [yours], target_se: this.#scene.scenario.target_se };
      const script =
        halts < mostHalts &&
        (await method.network(args, scene, this.stop).catch((error: unknown) => note({ text: errorText(error), line: 0 })));
      this.stop.throwIfAborted();
      if (halts < mostHalts) halts = this.sandbox.isRunning ? 0 : halts + 1;
      scripts.push(script || givingUp);
      this.#step();
    }
    return scripts;
  }

  /** Each network's outcomes, by the page's own solver. */
  async #judge(names: string[], scripts?: RecordedDecision[][]): Promise<SweepOutcome[][]> {
    const { pool } = this.app;
    const outcomes: SweepOutcome[][] = [];
    let next = 0;
    const work = () =>
      pool.use(async (solver) => {
        for (let index = next++; index < this.#networks.count; index = next++) {
          const { scene, network } = await this.#networks.at(index);
          const judge = (script: RecordedDecision[] | undefined) =>
            solver.call(
              "network",
              { network, methods: names, target_se: scene.scenario.target_se, script },
              { scene, heavy: true, signal: this.stop },
            );
          // A script that cannot be replayed was forged.
          const judged = judge(scripts?.[index]).catch((error: unknown) => (scripts ? judge(givingUp) : Promise.reject(error)));
          outcomes[index] = (await judged)[0] ?? [];
          this.#step();
        }
      });
    await Promise.all(Array.from({ length: scripts ? 1 : pool.size }, work));
    return outcomes;
  }
}
