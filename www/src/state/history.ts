// Back and Forward. Each of the browser's entries stands for a work: it is remembered while the page is open, and in its address after.

import { effect, signal } from "@preact/signals-core";
import type { App } from "./app";
import type { Past } from "./journal";
import { longestLink, newKey } from "./store";
import type { Code, Work } from "./work";

/** What the page leaves with an entry. */
export interface Mark {
  id: string;
  lineage: string;
}

export interface BrowserHistory {
  /** With no fragment, the address stays as it is. Returns false if the history has no room for it. */
  write(mark: Mark, isNewEntry: boolean, fragment?: string): boolean;
  /** Entries made in a frame would take over the deck's Back button. */
  readonly takesEntries: boolean;
}

/** Browsers refuse more than about a hundred history writes in half a minute. */
const writes = { burst: 30, refillMs: 450 };
/** A write takes the browser some milliseconds, which a slider in mid-drag cannot spare. */
const slidingWaitMs = 150;
/** Older entries are read from their addresses. */
const mostRemembered = 200;

/** Safari gives all of a document's entries 64 MB. Once that is full, the store takes what is longer than this. */
const longestWhenFull = 100_000;

interface Entry {
  mark: Mark;
  /** The whole link that its address stands for; "" if that is not known. */
  fragment: string;
  landmark: string;
}

const lineageOf = ({ code }: Work) => code?.lineage ?? "";

export class History {
  readonly isSliding = signal(false);

  readonly #remembered = new Map<string, { work: Work; past: Past; fragment: string }>();
  /** The newest text of each lineage, since going back must not take typing back. */
  readonly #newestCode = new Map<string, Code | undefined>();
  #entry: Entry = { mark: { id: "", lineage: "" }, fragment: "", landmark: "" };
  #longest = longestLink;
  #hasWarned = false;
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
    const left = this.#entry;
    this.#enter(isNewEntry ? newKey() : left.mark.id, fragment);
    this.#debtUntil = Math.max(this.#debtUntil, this.app.player.clock.now()) + writes.refillMs;
    const isWritten = this.#write(this.#entry, isNewEntry) || this.#writeWhenFull(isNewEntry ? left : undefined);
    if (!isWritten && !this.#hasWarned)
      this.app.notify(
        "This tab’s history is full, so a reload would lose your latest changes. Open the link from Share in a new tab.",
        "warning",
      );
    this.#hasWarned = !isWritten;
  }

  /** Follows the browser to an entry. One with no mark is a link from elsewhere, which Undo can take back. */
  async arrive(fragment: string, mark?: Mark): Promise<void> {
    const [known, isFirst] = [mark && this.#remembered.get(mark.id), this.#arriving === 0];
    const adapt = (entry: Work, present: Work): Work => {
      if (isFirst) this.#remember(); // the entry that is left may have changes that still waited to be written
      const work = mark ? withLineage(entry, mark.lineage) : entry;
      const code = this.#newestCode.has(lineageOf(work)) ? this.#newestCode.get(lineageOf(work)) : work.code;
      return { ...work, code, entrants: present.entrants.length > 0 ? present.entrants : work.entrants };
    };
    this.#arriving++;
    await this.app.open(known?.work ?? fragment, mark && adapt, mark && (known?.past ?? []));
    if (--this.#arriving > 0) return;
    // A link stays as it was written until something changes. The page's own gets the newest code.
    this.#adopt(mark?.id ?? newKey(), mark ? (known?.fragment ?? "") : this.app.fragment.peek());
    this.flush();
  }

  #adopt(id: string, fragment: string): void {
    this.#enter(id, fragment);
    this.browser.write(this.#entry.mark, false);
  }

  #enter(id: string, fragment: string): void {
    this.#entry = { mark: { id, lineage: lineageOf(this.app.resting.peek()) }, fragment, landmark: this.#landmark() };
    this.#remember();
  }

  #remember(): void {
    const { mark, fragment } = this.#entry;
    this.#remembered.delete(mark.id);
    this.#remembered.set(mark.id, { work: this.app.resting.peek(), past: this.app.journal.past, fragment });
    for (const old of [...this.#remembered.keys()].slice(0, -mostRemembered)) this.#remembered.delete(old);
  }

  #write({ mark, fragment }: Entry, isNewEntry: boolean): boolean {
    return this.browser.write(mark, isNewEntry, this.app.linkStore.shorten(fragment, this.#longest).short);
  }

  /** The entry that is left makes room by a shorter address. If that is not enough, the new one takes its place. */
  #writeWhenFull(left: Entry | undefined): boolean {
    this.#longest = longestWhenFull;
    if (left && this.#write(left, false) && this.#write(this.#entry, true)) return true;
    return this.#write(this.#entry, false);
  }

  /** A change in this makes a new entry. */
  #landmark(): string {
    const { method, view } = this.app.journal.work.peek();
    return `${this.app.journal.milestones} ${method} ${view.view} ${view.lab} ${view.show}`;
  }
}

function withLineage(work: Work, lineage: string): Work {
  return work.code && work.code.lineage !== lineage ? { ...work, code: { ...work.code, lineage } } : work;
}
