// The workers that read files: a lean one for plain text, and one with the libraries for workbooks, XML and legacy encodings.

import { hasAsset, loadAsset } from "../assets";
import { errorText } from "../format";
import { WorkerSolver } from "../solver/client";
import type { Imported, Operations, Scene, Solver } from "../solver/protocol";

type Build = "tables" | "readers";
const purposes = { tables: "files", readers: "workbooks, KML and legacy encodings" };

/** Enough of any file for Go to see that it is over its limit. */
const mostBytesRead = 33 << 20;
const bytesOf = async (file: File | undefined) => file && new Uint8Array(await file.slice(0, mostBytesRead).arrayBuffer());

export class Readers {
  readonly #workers: Partial<Record<Build, Solver>> = {};

  async read(request: Operations["import"][0], files: (File | undefined)[], scene: Scene): Promise<Imported> {
    const options = { scene, files: await Promise.all(files.map(bytesOf)), heavy: true };
    return this.#leanFirst((worker) => worker.call("import", request, options));
  }

  async isTraffic(file: File, suggested: boolean): Promise<boolean> {
    const options = { files: [await bytesOf(file)], heavy: true };
    return (await this.#leanFirst((worker) => worker.call("isTraffic", { name: file.name, suggested }, options))).is_traffic;
  }

  close(): void {
    for (const worker of Object.values(this.#workers)) worker.close();
  }

  async #leanFirst<Reply extends { needs_readers?: boolean }>(ask: (worker: Solver) => Promise<Reply>): Promise<Reply> {
    const lean = hasAsset("tables") ? await ask(await this.#worker("tables")) : undefined;
    return lean && !lean.needs_readers ? lean : ask(await this.#worker("readers"));
  }

  async #worker(build: Build): Promise<Solver> {
    if (this.#workers[build]) return this.#workers[build];
    if (!hasAsset(build)) throw new Error(`this copy of cellwake was saved without its reader of ${purposes[build]}`);
    try {
      const wasm = await (await loadAsset(build)).arrayBuffer();
      return (this.#workers[build] ??= new WorkerSolver(wasm, () => undefined));
    } catch (error) {
      throw new Error(`the reader of ${purposes[build]} could not be loaded: ${errorText(error)}`, { cause: error });
    }
  }
}
