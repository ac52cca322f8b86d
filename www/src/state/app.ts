import { batch, computed, effect, signal } from "@preact/signals-core";
import { errorText } from "../format";
import {
  usualMethods,
  yours,
  type Choice,
  type Description,
  type Edit,
  type Method,
  type Result,
  type Scene,
} from "../solver/protocol";
import { pack, plain } from "./code";
import { distinct } from "./distinct";
import { Edits, type EditOptions } from "./edits";
import type { Journal, Past } from "./journal";
import { formatWork, type LinkReader, type Opened } from "./link";
import { lookUp } from "./lookup";
import { networksLike, onlyOneSetup, type Networks, type SetupReader } from "./networks";
import type { View } from "./options";
import { Player, type Clock, type Show } from "./player";
import type { Pool } from "./pool";
import { safariForgets, type LinkStore } from "./store";
import { when } from "./when";
import { inPageWords } from "./wording";
import { homeOf, withView, type Network, type Work } from "./work";
import type { Workspace } from "./workspace";

/** A warning stays until it is dismissed; the others go with the next change. */
type Tone = "error" | "note" | "warning";

export interface Notice {
  text: string;
  tone: Tone;
}

export interface CodeView {
  /** As if the source were typed and Run pressed. */
  run(source: string): Promise<Result>;
  /** Shows Python files, and runs none. */
  take(files: File[]): Promise<void>;
}

/** The move that the paper's method would make on one scene, with some APs awake. */
export interface Hint {
  scene: Scene;
  serve: readonly number[];
  text: string;
  aps: number[];
}

export interface Services {
  description: Description;
  pool: Pool;
  links: LinkReader;
  linkStore: LinkStore;
  setups: SetupReader;
  clock: Clock;
}

/** What every part of the page shares. */
export class App {
  readonly description: Description;
  readonly pool: Pool;
  readonly linkStore: LinkStore;
  readonly setups: SetupReader;
  readonly edits;
  readonly player;
  readonly notice = signal<Notice>({ text: "", tone: "note" });
  /** The Day view's player, once that view has loaded. */
  readonly dayShow = signal<(Show & { restingHour(): number | undefined }) | undefined>(undefined);
  /** The Code view, once it has loaded; an error if it cannot be. */
  readonly codeView = signal<CodeView | Error | undefined>(undefined);
  /** Set when something other than its tab needs the Code view. */
  readonly needsCode = signal(false);
  readonly lastHint = signal<Hint | undefined>(undefined);
  /** Counts the links and entries opened since the first. */
  readonly opened = signal(0);

  readonly view = computed((): View => this.journal.work.value.view);
  readonly isDay = computed((): boolean => this.workspace.isDay.value);
  /** The visitor's own network, whatever they are looking at. */
  readonly home = distinct(
    (): Network => homeOf(this.journal.work.value),
    (a, b) => a.scene === b.scene && a.setups === b.setups,
  );
  /** What Play, the clicker and the API drive. */
  readonly show = computed((): Show | undefined => (this.isDay.value ? this.dayShow.value : this.player));
  /** While it is the visitor's turn, the methods' answers are not shown. */
  readonly isSecret = computed((): boolean => this.workspace.method.value === "manual" && this.view.value.reveal === "0");
  /** A hint holds only while the map shows what it was asked about. */
  readonly hint = computed((): Hint | undefined => {
    const [hint, { study, method }] = [this.lastHint.value, this.workspace.shown.value];
    const isShown = method === "manual" && hint?.scene === study.scene && hint.scene === this.workspace.scene.value;
    return isShown && hint.serve === this.workspace.serve.value ? hint : undefined;
  });
  readonly compared = distinct((): Method[] => [
    ...usualMethods,
    ...this.workspace.rivals.value,
    ...(this.workspace.own.value ? [yours] : []),
  ]);

  /** The work, with the step or the hour at which the player rests. */
  readonly resting = computed((): Work => {
    const [work, isDay] = [this.journal.work.value, this.isDay.value];
    const { playing, atEnd, index } = this.player;
    const step = playing.value || atEnd.value || isDay ? undefined : index.value + 1;
    const hour = this.dayShow.value ? this.#restingHour.value : work.view.hour;
    return withView(work, isDay ? { step, hour } : { step, hour: undefined, margins: "0" });
  });
  /** All of it, as a link of any length. */
  readonly fragment = computed((): string => this.linkTo());

  readonly #restingHour = computed(() => this.dayShow.value?.restingHour());
  readonly #links: LinkReader;
  readonly #packedCode;

  constructor(
    readonly journal: Journal,
    readonly workspace: Workspace,
    { description, pool, links, linkStore, setups, clock }: Services,
  ) {
    [this.description, this.pool, this.linkStore, this.setups, this.#links] = [description, pool, linkStore, setups, links];
    this.edits = new Edits(journal, workspace);
    this.player = new Player(workspace, clock);
    this.#packedCode = lookUp(
      computed(() => journal.work.value.code?.text),
      async (text) => [plain(text), await pack(text)].reduce((a, b) => (b.length < a.length ? b : a)),
    );
    journal.amend((work) => this.#showingCodeFirst(work));
    // Code that a link brings takes the place of the method that has run.
    const linkedCode = computed(() => (journal.work.value.code?.isFromLink ? journal.work.value.code.text : undefined));
    effect(() => {
      if (linkedCode.value !== undefined && linkedCode.value !== workspace.own.peek()?.source.text)
        workspace.own.value = undefined;
    });
  }

  /** A link to the work as it is shown, or with these changes. */
  linkTo(change: Partial<Work> = {}): string {
    return formatWork({ ...this.resting.value, method: this.workspace.method.value, ...change }, this.#packedCode.value);
  }

  setView(change: Partial<View>): void {
    this.journal.amend((work) => withView(work, change));
  }

  choose(method: Choice, view: Partial<View> = {}): void {
    this.journal.amend((work) => ({ ...withView(work, view), method }));
  }

  /** Those of a sweep that starts from a network. */
  networks(first: Omit<Network, "serve"> = this.home.peek()): Networks {
    return networksLike(first, this.description.networks, this.setups);
  }

  async loadCode(): Promise<CodeView> {
    batch(() => {
      if (this.codeView.peek() instanceof Error) this.codeView.value = undefined;
      this.needsCode.value = true;
    });
    const view = await when(() => this.codeView.value ?? false);
    if (view instanceof Error) throw view;
    return view;
  }

  /** One of Go's messages, with the page's labels for its keys. */
  words(message: unknown): string {
    return inPageWords(errorText(message), this.description.parameters);
  }

  /** Shows one message, in place of the last. */
  notify(text: string, tone: Tone = "note"): Notice {
    return (this.notice.value = { text, tone });
  }

  retractNotice(): void {
    const { text, tone } = this.notice.peek();
    if (text && tone !== "warning") this.notify("");
  }

  /** Makes a person's edit, and tells them if it is refused. The steps then play, unless it is part of a gesture. */
  async change(edit: Edit, options: EditOptions = {}): Promise<boolean> {
    this.retractNotice();
    const done = this.edits.make(edit, options);
    this.player.cue(options.gesture ? undefined : "play");
    try {
      const notes = await done;
      if (notes.length > 0) this.notify(this.words(`${notes.join(". ")}.`));
      return true;
    } catch (error) {
      this.player.cue(undefined);
      this.notify(this.words(error), "error");
      return false;
    }
  }

  undo(): Promise<unknown> {
    this.retractNotice();
    return this.journal.undo();
  }

  /** Goes to a link or an earlier work, in a page that is already open. */
  async open(
    target: string | Work,
    adapt = (work: Work, present: Work) => this.#fromElsewhere(work, present),
    past?: Past,
  ): Promise<void> {
    this.retractNotice();
    this.player.cue(undefined);
    let opened: Opened | undefined;
    const prepare = async ({ scene }: Work) => {
      const { work } = (opened =
        typeof target === "string" ? await this.#links.read(target, scene) : { work: target, ignored: [], lost: [], notes: [] });
      return (present: Work) => adapt(work, present);
    };
    try {
      await this.journal.transact(prepare, undefined, () => {
        if (past) this.journal.resume(past);
        this.opened.value++;
      });
      this.player.cue((this.view.peek().step ?? Infinity) - 1);
      if (opened && typeof target === "string") this.report(opened);
    } catch (error) {
      this.notify(errorText(error), "error");
    }
  }

  /** Tells what a link could not bring. */
  report({ work: { setups }, ignored, lost, notes }: Opened): void {
    const more = ignored.length > 4 ? `; and ${ignored.length - 4} more` : "";
    const messages = [
      lost.length > 0 &&
        `This opened without ${lost.join(" and ")}, which only the browser that made the link can keep. Import the files again, or export the scenario there. ${safariForgets}`,
      setups && !setups.file.key && `This is ${onlyOneSetup(setups)}. Import that file for the rest.`,
      ignored.length > 0 && `Part of this link was ignored: ${ignored.slice(0, 4).join("; ")}${more}.`,
      ...notes.map((note) => `Note that ${note}.`),
    ].filter(Boolean);
    if (messages.length > 0) this.notify(messages.join(" "), ignored.length + lost.length > 0 ? "error" : "note");
  }

  /** A link leaves the editor alone unless it brings other code. */
  #fromElsewhere(work: Work, present: Work): Work {
    const code = work.code && work.code.text !== present.code?.text ? work.code : present.code;
    const opened = { ...work, code, entrants: work.entrants.length > 0 ? work.entrants : present.entrants };
    return this.workspace.own.peek() && code === present.code ? opened : this.#showingCodeFirst(opened);
  }

  /** A link's method never runs by itself, so a link that asks for it opens on its code. */
  #showingCodeFirst(work: Work): Work {
    return work.method === yours ? withView(work, { view: "code" }) : work;
  }
}
