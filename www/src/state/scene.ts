import { computed, signal } from "@preact/signals-core";
import { errorText } from "../format";
import type { Choice, Description, Edit, Scene, Solver } from "../solver/protocol";
import { distinct } from "./distinct";
import { Edits, type EditOptions } from "./edits";
import { Journal } from "./journal";
import { networksLike, type Networks, type SetupReader } from "./networks";
import type { View } from "./options";
import { Player, type Clock } from "./player";
import type { Pool } from "./pool";
import { onDispose } from "./scope";
import { inPageWords } from "./wording";
import { homeOf, withView, type Network, type Work } from "./work";
import { Workspace } from "./workspace";

/** A warning stays until it is dismissed; the others go with the next change. */
type Tone = "error" | "note" | "warning";

export interface Notice {
  text: string;
  tone: Tone;
}

/** The move that the paper's method would make on one scene, with some APs awake. */
export interface Hint {
  scene: Scene;
  serve: readonly number[];
  text: string;
  aps: number[];
}

/** What all scenes share. */
export interface Services {
  description: Description;
  pool: Pool;
  setups: SetupReader;
  clock: Clock;
  /** A scene's own line to each of the two workers. */
  connect(): { front: Solver; back: Solver };
}

/** One scene: its work, its answers and its player. It is all that a part needs, and it ends with its scope. */
export class SceneModel {
  readonly journal: Journal;
  readonly workspace: Workspace;
  readonly edits: Edits;
  readonly player: Player;
  readonly description: Description;
  readonly pool: Pool;
  readonly notice = signal<Notice>({ text: "", tone: "note" });
  readonly lastHint = signal<Hint | undefined>(undefined);

  readonly view = computed((): View => this.journal.work.value.view);
  readonly isDay = computed((): boolean => this.workspace.isDay.value);
  /** The visitor's own network, whatever they are looking at. */
  readonly home = distinct(
    (): Network => homeOf(this.journal.work.value),
    (a, b) => a.scene === b.scene && a.setups === b.setups,
  );
  /** While it is the visitor's turn, the methods' answers are not shown. */
  readonly isSecret = computed((): boolean => this.workspace.method.value === "manual" && this.view.value.reveal === "0");
  /** A hint holds only while the map shows what it was asked about. */
  readonly hint = computed((): Hint | undefined => {
    const [hint, { study, method }] = [this.lastHint.value, this.workspace.shown.value];
    const isShown = method === "manual" && hint?.scene === study.scene && hint.scene === this.workspace.scene.value;
    return isShown && hint.serve === this.workspace.serve.value ? hint : undefined;
  });

  constructor(
    work: Work,
    readonly services: Services,
  ) {
    const { front, back } = services.connect();
    onDispose(() => [front, back].forEach((solver) => solver.close()));
    [this.description, this.pool] = [services.description, services.pool];
    this.journal = new Journal(work);
    this.workspace = new Workspace(front, back, this.journal);
    this.edits = new Edits(this.journal, this.workspace);
    this.player = new Player(this.workspace, services.clock);
  }

  setView(change: Partial<View>): void {
    this.journal.amend((work) => withView(work, change));
  }

  choose(method: Choice, view: Partial<View> = {}): void {
    this.journal.amend((work) => ({ ...withView(work, view), method }));
  }

  /** Those of a sweep that starts from a network. */
  networks(first: Omit<Network, "serve"> = this.home.peek(), most = this.description.networks): Networks {
    return networksLike(first, most, this.services.setups);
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
}
