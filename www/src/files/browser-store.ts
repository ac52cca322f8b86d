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

  async put(key: string, value: unknown, bytes: number): Promise<void> {
    this.#inMemory.set(key, value);
    for (const old of [...this.#inMemory.keys()].slice(0, -most.items)) this.#inMemory.delete(old);
    await transact(async (values, uses) => {
      values.put(value, key);
      uses.put({ key, at: Date.now(), bytes } satisfies Use);
      let total = 0;
      for (const [place, use] of (await resultOf<Use[]>(uses.getAll())).toSorted((a, b) => b.at - a.at).entries()) {
        total += use.bytes;
        if (place >= most.items || total > most.bytes) for (const store of [values, uses]) store.delete(use.key);
      }
    });
  }

  async get(key: string): Promise<unknown> {
    const read = async (values: IDBObjectStore, uses: IDBObjectStore) => {
      const use = await resultOf<Use | undefined>(uses.get(key));
      if (use) uses.put({ ...use, at: Date.now() });
      return resultOf(values.get(key));
    };
    return this.#inMemory.get(key) ?? transact(read).catch(() => undefined); // a browser that forbids storage has nothing
  }
}

/** Safari closes connections when it likes. So each transaction opens its own, and gets a second try. */
function transact<T>(work: (values: IDBObjectStore, uses: IDBObjectStore) => Promise<T>): Promise<T> {
  async function attempt(): Promise<T> {
    const database = await open();
    try {
      const transaction = database.transaction(["values", "uses"], "readwrite");
      const done = new Promise((resolve, reject) => {
        transaction.addEventListener("complete", resolve);
        transaction.addEventListener("abort", () => reject(transaction.error));
      });
      const [result] = await Promise.all([work(transaction.objectStore("values"), transaction.objectStore("uses")), done]);
      return result;
    } finally {
      database.close();
    }
  }
  return attempt().catch(attempt);
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open("cellwake");
  request.addEventListener("upgradeneeded", () => {
    request.result.createObjectStore("values");
    request.result.createObjectStore("uses", { keyPath: "key" });
  });
  return resultOf(request);
}
