// Back and Forward. Each of the browser's entries stands for a work: it is remembered while the page is open, and in its address after.

import { effect, signal } from "@preact/signals-core";
import type { App } from "./app";
import { newKey } from "./store";
import type { Code, Work } from "./work";

/** What the page leaves with an entry. */
export interface Mark {
  id: string;
  lineage: string;
}

export interface BrowserHistory {
  /** With no fragment, the address stays as it is. */
  write(mark: Mark, isNewEntry: boolean, fragment?: string): void;
  /** Entries made in a frame would take over the deck's Back button. */
  readonly takesEntries: boolean;
}

/** Browsers refuse more than about a hundred history writes in half a minute. */
const writes = { burst: 30, refillMs: 450 };
/** A write takes the browser some milliseconds, which a slider in mid-drag cannot spare. */
const slidingWaitMs = 150;
/** Older entries are read from their addresses. */
const mostRemembered = 200;

const lineageOf = ({ code }: Work) => code?.lineage ?? "";

export class History {
  readonly isSliding = signal(false);

  readonly #remembered = new Map<string, Work>();
  /** The newest text of each lineage, since going back must not take typing back. */
  readonly #newestCode = new Map<string, Code | undefined>();
  #entry = { id: "", fragment: "", landmark: "" };
  #arriving = 0;
  #debtUntil = 0;
  #cancelWait: (() => void) | undefined;

  constructor(
    private readonly app: App,
    private readonly browser: BrowserHistory,
    mark?: Mark,
  ) {
    const { clock } = app.player;
    if (mark) app.journal.amend((work) => withLineage(work, mark.lineage));
    this.#adopt(mark?.id ?? newKey(), app.fragment.peek());
    effect(() => {
      const work = app.resting.value;
      this.#newestCode.set(lineageOf(work), work.code);
      void app.fragment.value;
      const debt = this.#debtUntil - clock.now() - writes.burst * writes.refillMs;
      const wait = Math.max(debt, this.isSliding.value ? slidingWaitMs : 0);
      if (wait <= 0) this.flush();
      else this.#cancelWait ??= clock.after(wait, () => this.flush());
    });
  }

  flush(): void {
    this.#cancelWait?.();
    this.#cancelWait = undefined;
    const [fragment, landmark] = [this.app.fragment.peek(), this.#landmark()];
    if (this.#arriving > 0 || fragment === this.#entry.fragment) return;
    const isNewEntry = this.browser.takesEntries && landmark !== this.#entry.landmark;
    this.#entry = { id: isNewEntry ? newKey() : this.#entry.id, fragment, landmark };
    this.#debtUntil = Math.max(this.#debtUntil, this.app.player.clock.now()) + writes.refillMs;
    this.browser.write(this.#remember(), isNewEntry, this.app.linkStore.shorten(fragment).short);
  }

  /** Follows the browser to an entry. One with no mark is a link from elsewhere. */
  async arrive(fragment: string, mark?: Mark): Promise<void> {
    const known = mark && this.#remembered.get(mark.id);
    const adapt = (entry: Work, present: Work): Work => {
      const work = mark ? withLineage(entry, mark.lineage) : entry;
      const code = this.#newestCode.has(lineageOf(work)) ? this.#newestCode.get(lineageOf(work)) : work.code;
      return { ...work, code, entrants: present.entrants.length > 0 ? present.entrants : work.entrants };
    };
    this.#arriving++;
    await this.app.open(known ?? fragment, mark && adapt);
    if (--this.#arriving > 0) return;
    // A link stays as it was written until something changes. The page's own gets the newest code.
    const isBehind = mark && this.app.journal.work.peek().code !== known?.code;
    this.#adopt(mark?.id ?? newKey(), isBehind ? "" : this.app.fragment.peek());
    this.flush();
  }

  #adopt(id: string, fragment: string): void {
    this.#entry = { id, fragment, landmark: this.#landmark() };
    this.browser.write(this.#remember(), false);
  }

  #remember(): Mark {
    const [{ id }, work] = [this.#entry, this.app.resting.peek()];
    this.#remembered.delete(id);
    this.#remembered.set(id, work);
    for (const old of [...this.#remembered.keys()].slice(0, -mostRemembered)) this.#remembered.delete(old);
    return { id, lineage: lineageOf(work) };
  }

  /** A change in this makes a new entry. */
  #landmark(): string {
    const { method, view } = this.app.journal.work.peek();
    return `${this.app.journal.milestones} ${method} ${view.view} ${view.tour}`;
  }
}

function withLineage(work: Work, lineage: string): Work {
  return work.code && work.code.lineage !== lineage ? { ...work, code: { ...work.code, lineage } } : work;
}
