// The workers that read files: a lean one for plain text, and one with the libraries for workbooks, arrays, XML and legacy encodings.

import { hasAsset, loadAsset } from "../assets";
import { errorText } from "../format";
import { WorkerSolver } from "../solver/client";
import type { Imported, Operations, Scene, Solver } from "../solver/protocol";
import { roles, type Files } from "./drop";

type Build = "tables" | "readers";
const purposes = { tables: "files", readers: "workbooks, arrays, KML and legacy encodings" };

/** Enough of any file for Go to see that it is over its limit. */
const mostBytesRead = 33 << 20;
const mostChannelBytes = 512 << 20;
const bytesOf = async (file: File | undefined, most = mostBytesRead) =>
  file && new Uint8Array(await file.slice(0, most).arrayBuffer());

export class Readers {
  readonly #workers: Partial<Record<Build, Solver>> = {};

  async read(request: Operations["import"][0], files: Files, scene: Scene): Promise<Imported> {
    if (files.channel && files.channel.size > mostChannelBytes)
      throw new Error(`${files.channel.name} is over the page’s limit of 512 MB, but the cellwake command can read it`);
    const bytes = roles.map((role) => bytesOf(files[role], role === "channel" ? mostChannelBytes : mostBytesRead));
    const options = { scene, files: await Promise.all(bytes), heavy: true };
    const ask = (worker: Solver) => worker.call("import", request, options);
    return files.channel ? ask(await this.#worker("readers")) : this.#leanFirst(ask);
  }

  async kindOf(file: File, suggested: string): Promise<string> {
    const options = { files: [await bytesOf(file)], heavy: true };
    return (await this.#leanFirst((worker) => worker.call("content", { name: file.name, suggested }, options))).kind;
  }

  /** Gives away the worker that holds the last channel read. */
  release(): Solver | undefined {
    const { readers } = this.#workers;
    delete this.#workers.readers;
    return readers;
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
