// A file of many setups, which stays in the worker that read it.

import type { Scene, Solver } from "../solver/protocol";
import type { DataSet } from "../state/networks";

const gainsOf = ({ fragment }: Scene) => /gain_db=[^&]*/.exec(fragment)?.[0] ?? "";

export class ImportedSetups implements DataSet {
  /** By their gains, so that Undo and Back come to the right number too. */
  readonly #seen = new Map<string, number>();

  constructor(
    readonly name: string,
    readonly count: number,
    private readonly reader: Solver,
    private readonly first: Scene,
  ) {
    this.#seen.set(gainsOf(first), 0);
  }

  setupOf(scene: Scene): number | undefined {
    return this.#seen.get(gainsOf(scene));
  }

  async scene(setup: number, settings: Scene, inSweep = false): Promise<Scene> {
    const scene = await this.reader.call("setup", { setup, in_sweep: inSweep }, { scene: settings, heavy: true });
    this.#seen.set(gainsOf(scene), setup);
    return { ...scene, unable: this.first.unable };
  }

  close(): void {
    this.reader.close();
  }
}
