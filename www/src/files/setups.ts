// Files of many setups. Each is kept in the store, and one at a time is open in the worker that read it.

import type { Operations, Scene, Solver } from "../solver/protocol";
import type { SetupReader } from "../state/networks";
import { unableOn } from "../state/edits";
import { newKey, type Store } from "../state/store";
import type { SetupsFile } from "../state/work";
import { hasPlaces, type Files } from "./drop";
import { Readers } from "./readers";

/** All that is needed to read a file again as it was first read. */
export interface Reading {
  request: Operations["import"][0];
  files: Files;
  /** The scene that it was read into. */
  base: Scene;
  stated: string[];
}

export class SetupFiles implements SetupReader {
  #open: { key: string | undefined; worker: Promise<Solver> } | undefined;

  constructor(
    private readonly store: Store,
    private readonly front: Solver,
    private readonly onUnkept: (noun: string) => void,
  ) {}

  /** Takes over the worker that has just read a file. */
  async add(name: string, count: number, reading: Reading, worker: Solver): Promise<SetupsFile> {
    const key = newKey();
    this.#hold(key, Promise.resolve(worker));
    try {
      // A copy, since the file on the disk may be written again.
      const copy = async ([role, file]: [string, File]) => [role, new File([await file.arrayBuffer()], file.name)];
      const files = Object.entries(reading.files).filter(([, file]) => file);
      const bytes = files.reduce((total, [, { size }]) => total + size, 0);
      await this.store.put(key, { ...reading, files: Object.fromEntries(await Promise.all(files.map(copy))) }, bytes);
    } catch {
      this.onUnkept(`the other setups of ${name}`);
    }
    return { name, count, key };
  }

  async scene(file: SetupsFile, setup: number, settings: Scene, inSweep = false): Promise<Scene> {
    const worker = this.#open && this.#open.key === file.key ? this.#open.worker : this.#hold(file.key, this.#reopen(file));
    const scene = await (await worker).call("setup", { setup, in_sweep: inSweep }, { scene: settings, heavy: true });
    // A file may have places for only one of its setups.
    return { ...scene, unable: scene.placeless === settings.placeless ? settings.unable : await unableOn(this.front, scene) };
  }

  async reading(file: SetupsFile): ReturnType<SetupReader["reading"]> {
    const { request, files, stated } = await this.#find(file);
    return { options: request.channel, unit: request.unit, stated, hasPlaceFiles: hasPlaces(files) };
  }

  #hold(key: string | undefined, worker: Promise<Solver>): Promise<Solver> {
    this.#open?.worker.then(
      (old) => old.close(),
      () => undefined,
    );
    this.#open = { key, worker };
    worker.catch(() => this.#open?.worker === worker && (this.#open = undefined));
    return worker;
  }

  async #find({ key = "", name }: SetupsFile): Promise<Reading> {
    const reading = await this.store.get(key);
    if (!reading)
      throw new Error(
        `this browser no longer has ${name} (Safari deletes a page’s files after a week without a visit): import it again`,
      );
    return reading as Reading;
  }

  async #reopen(file: SetupsFile): Promise<Solver> {
    const [{ request, files, base }, readers] = [await this.#find(file), new Readers()];
    const { error } = await readers.read(request, files, base);
    const worker = error ? undefined : readers.release();
    readers.close();
    if (!worker) throw new Error(`${file.name} could not be read again (${error}): import it again`);
    return worker;
  }
}
