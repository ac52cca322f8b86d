// The store, in IndexedDB. It drops what was used longest ago.

import type { Store } from "../state/store";

const most = { items: 40, bytes: 2 ** 31 };

interface Use {
  key: string;
  at: number;
  bytes: number;
}

const resultOf = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });

export class BrowserStore implements Store {
  readonly #inMemory = new Map<string, unknown>();
  #database: Promise<IDBDatabase> | undefined;

  async put(key: string, value: unknown, bytes: number): Promise<void> {
    this.#inMemory.set(key, value);
    for (const old of [...this.#inMemory.keys()].slice(0, -most.items)) this.#inMemory.delete(old);
    const { values, uses, done } = await this.#begin();
    values.put(value, key);
    uses.put({ key, at: Date.now(), bytes } satisfies Use);
    const evict = (all: Use[]) => {
      let total = 0;
      for (const [place, use] of all.toSorted((a, b) => b.at - a.at).entries()) {
        total += use.bytes;
        if (place >= most.items || total > most.bytes) for (const store of [values, uses]) store.delete(use.key);
      }
    };
    await Promise.all([resultOf<Use[]>(uses.getAll()).then(evict), done]);
  }

  async get(key: string): Promise<unknown> {
    return this.#inMemory.get(key) ?? this.#read(key).catch(() => undefined); // a browser that forbids storage has nothing
  }

  async #read(key: string): Promise<unknown> {
    const { values, uses, done } = await this.#begin();
    const touch = (use: Use | undefined) => use && uses.put({ ...use, at: Date.now() });
    const [value] = await Promise.all([resultOf(values.get(key)), resultOf(uses.get(key)).then(touch), done]);
    return value;
  }

  async #begin() {
    const transaction = (await (this.#database ??= open())).transaction(["values", "uses"], "readwrite");
    const done = new Promise((resolve, reject) => {
      transaction.addEventListener("complete", resolve);
      transaction.addEventListener("abort", () => reject(transaction.error));
    });
    return { values: transaction.objectStore("values"), uses: transaction.objectStore("uses"), done };
  }
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open("cellwake");
  request.addEventListener("upgradeneeded", () => {
    request.result.createObjectStore("values");
    request.result.createObjectStore("uses", { keyPath: "key" });
  });
  return resultOf(request);
}
