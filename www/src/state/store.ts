// What is too large for an address is kept in the browser, and the address names it.

/** The browser's store. Whatever is put there can be got for as long as the page is open, even if `put` rejects. */
export interface Store {
  put(key: string, value: unknown, bytes: number): Promise<void>;
  get(key: string): Promise<unknown>;
}

/** Browsers drop addresses not much longer than this; Firefox is the first. */
export const longestLink = 1_000_000;

/** Goes with every promise that the browser keeps something. */
export const safariForgets = "Safari deletes what a page has stored after a week without a visit.";

const nouns: Partial<Record<string, string>> = {
  survey: "the survey or radio map",
  statistics: "the statistics",
  correlation: "the covariances",
  gain_db: "the gains",
  shadowing_db: "the shadowing",
  back: "the way back to your own network",
  entrants: "the files to be ranked",
  code: "the code",
};

const nounOf = (key: string) => nouns[key.split(".")[0] ?? ""] ?? "a part of the scene";

/** Moves pairs between links and the store. */
export class LinkStore {
  /** Each pair's key, and whether it will outlast the page. */
  readonly #kept = new Map<string, { key: string; lasts: Promise<boolean> }>();

  constructor(
    private readonly store: Store,
    private readonly onUnkept: (noun: string) => void,
  ) {}

  /** Returns a link that fits an address. Other people's files stay out of it whatever their size. */
  shorten(link: string, longest = longestLink): { short: string; written: Promise<unknown> } {
    if (link.length <= longest && !link.includes("&entrants=")) return { short: link, written: Promise.resolve() };
    const [pairs, writes] = [link.split("&"), [] as Promise<boolean>[]];
    let length = link.length;
    for (const pair of pairs.toSorted((a, b) => b.length - a.length)) {
      if (length <= longest && !pair.startsWith("entrants=")) continue;
      const { key, lasts } = this.#keep(pair);
      pairs[pairs.indexOf(pair)] = `kept=${key}`;
      length -= pair.length - `kept=${key}`.length;
      writes.push(lasts);
    }
    return { short: pairs.join("&"), written: Promise.all(writes) };
  }

  /** Returns the whole link, and names what this browser does not have. */
  async expand(short: string): Promise<{ link: string; lost: string[] }> {
    const [pairs, lost]: [string[], string[]] = [[], []];
    for (const pair of short.split("&")) {
      const key = pair.startsWith("kept=") ? pair.slice("kept=".length) : undefined;
      const whole = key === undefined ? pair : await this.store.get(key);
      if (typeof whole === "string") pairs.push(whole);
      else lost.push(nounOf(key ?? ""));
    }
    return { link: pairs.join("&"), lost };
  }

  #keep(pair: string) {
    const remembered = 8;
    let kept = this.#kept.get(pair);
    if (!kept) {
      const key = `${pair.slice(0, pair.indexOf("="))}.${digest(pair)}`;
      const lasts = this.store.put(key, pair, pair.length).then(
        () => true,
        () => (this.onUnkept(nounOf(key)), false),
      );
      this.#kept.set(pair, (kept = { key, lasts }));
      for (const old of [...this.#kept.keys()].slice(0, -remembered)) this.#kept.delete(old);
    }
    return kept;
  }
}

/** Two 32-bit hashes side by side. The browser's own need a secure origin, and a wait. */
function digest(text: string): string {
  let [a, b] = [text.length, 1];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b + text.charCodeAt(i), 0x9e3779b1) ^ (b >>> 15);
  }
  return [a, b].map((hash) => (hash >>> 0).toString(36)).join("-");
}

export const newKey = () => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 10)}`;
