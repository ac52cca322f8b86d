import { batch, computed, effect, signal } from "@preact/signals-core";
import { errorText } from "../format";
import { usualMethods, yours, type Method, type Result } from "../solver/protocol";
import { pack, plain } from "./code";
import { distinct } from "./distinct";
import type { Past } from "./journal";
import { formatWork, type LinkReader, type Opened } from "./link";
import { lookUp } from "./lookup";
import { onlyOneSetup } from "./networks";
import { onScreen, screenOf, type Screen, type View } from "./options";
import type { Playback } from "./player";
import { SceneModel, type Services } from "./scene";
import { safariForgets, type LinkStore } from "./store";
import { when } from "./when";
import { withView, type Work } from "./work";

export interface CodeView {
  /** As if the source were typed and Run pressed. */
  run(source: string): Promise<Result>;
  /** Shows Python files, and runs none. */
  take(files: File[]): Promise<void>;
}

export interface LinkServices {
  links: LinkReader;
  linkStore: LinkStore;
}

/** The visitor's own scene, with what only the page as a whole has: its address, its screens and the lab's views. */
export class App extends SceneModel {
  readonly links: LinkReader;
  readonly linkStore: LinkStore;
  readonly setups = this.services.setups;
  /** The Day view's player, once that view has loaded. */
  readonly dayShow = signal<(Playback & { restingHour(): number | undefined }) | undefined>(undefined);
  /** The Code view, once it has loaded; an error if it cannot be. */
  readonly codeView = signal<CodeView | Error | undefined>(undefined);
  /** Set when something other than its tab needs the Code view. */
  readonly needsCode = signal(false);
  /** Counts the links and entries opened since the first. */
  readonly opened = signal(0);

  readonly screen = computed((): Screen => screenOf(this.view.value));
  /** What Play, the clicker and the API drive. */
  readonly playback = computed((): Playback | undefined => (this.isDay.value ? this.dayShow.value : this.player));
  readonly compared = distinct((): Method[] => [
    ...usualMethods,
    ...this.workspace.rivals.value,
    ...(this.workspace.own.value ? [yours] : []),
  ]);

  /** The work, with the step or the hour at which the player rests. */
  readonly resting = computed((): Work => {
    const [work, isDay] = [this.journal.work.value, this.isDay.value];
    const { playing, atEnd, index } = this.player;
    // What is stepped by hand would open on its first step, so its link names the last one too.
    const isStepped = (work.view.clicker === "steps" || work.view.show === "steps") && index.value > 0;
    const step = playing.value || (atEnd.value && !isStepped) || isDay ? undefined : index.value + 1;
    const hour = this.dayShow.value ? this.#restingHour.value : work.view.hour;
    return withView(work, isDay ? { step, hour } : { step, hour: undefined, margins: "0" });
  });
  /** All of it, as a link of any length. */
  readonly fragment = computed((): string => this.linkTo());

  readonly #restingHour = computed(() => this.dayShow.value?.restingHour());
  readonly #packedCode;

  constructor(first: Work, services: Services & LinkServices) {
    super(first, services);
    const { journal, workspace } = this;
    [this.links, this.linkStore] = [services.links, services.linkStore];
    workspace.need(() => ["chosen"]); // for the page's API, whatever is on show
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

  /** Shows the same scene at the front door or in the lab. */
  goTo(screen: "door" | "lab", view: Partial<View> = {}): void {
    const lecturers = this.screen.peek() === "exhibit" ? ({ controls: undefined, embed: "0", clicker: "slides" } as const) : {};
    this.setView({ ...lecturers, ...onScreen({ lab: screen === "lab" ? "1" : "0" }), ...view });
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
        typeof target === "string" ? await this.links.read(target, scene) : { work: target, ignored: [], lost: [], notes: [] });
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
      ignored.length > 0 && `Part of this link was ignored: ${ignored.slice(0, 4).join("; ")}${more}.`.replace(/\?\.$/, "?"),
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
    return work.method === yours && !work.view.show ? withView(work, { view: "code", lab: "1" }) : work;
  }
}
