// The workers that read files: a lean one for plain text, and one with the libraries for workbooks, XML and legacy encodings.

import { hasAsset, loadAsset } from "../assets";
import { errorText } from "../format";
import { WorkerSolver } from "../solver/client";
import type { Imported, Operations, Scene, Solver } from "../solver/protocol";

type Build = "tables" | "readers";
const purposes = { tables: "files", readers: "workbooks, KML and legacy encodings" };

/** Enough of any file for Go to see that it is over its limit. */
const mostBytesRead = 33 << 20;

export class Readers {
  readonly #workers: Partial<Record<Build, Solver>> = {};

  async read(request: Operations["import"][0], files: (File | undefined)[], scene: Scene): Promise<Imported> {
    const bytes = await Promise.all(
      files.map(async (file) => file && new Uint8Array(await file.slice(0, mostBytesRead).arrayBuffer())),
    );
    const ask = async (build: Build) => (await this.#worker(build)).call("import", request, { scene, files: bytes, heavy: true });
    const lean = hasAsset("tables") ? await ask("tables") : undefined;
    return lean && !lean.needs_readers ? lean : ask("readers");
  }

  close(): void {
    for (const worker of Object.values(this.#workers)) worker.close();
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
