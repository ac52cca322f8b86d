import { batch, computed, effect, signal } from "@preact/signals-core";
import { errorText } from "../format";
import { linkOf, rivals, usualMethods, yours, type Description, type Edit, type Method, type Result } from "../solver/protocol";
import { networksLike, type DataSet, type Networks } from "./networks";
import { formatFragment, type Options } from "./options";
import { Player, type Clock, type Show } from "./player";
import type { Pool } from "./pool";
import { when } from "./when";
import type { EditOptions, Workspace } from "./workspace";

/** A warning stays until it is dismissed; the others go with the next change. */
type Tone = "error" | "note" | "warning";

/** What a link asks for. */
export interface Address {
  options: Options;
  edit: Edit;
  ignored: string[];
}

export interface CodeView {
  /** As if the source were typed and Run pressed. */
  run(source: string): Promise<Result>;
  /** Shows Python files, and runs none. */
  take(files: File[]): Promise<void>;
}

/** What every part of the page shares. */
export class App {
  readonly notice = signal<{ text: string; tone: Tone }>({ text: "", tone: "note" });
  readonly player;
  /** The Day view's player, once that view has loaded. */
  readonly dayShow = signal<(Show & { restingHour(): number | undefined }) | undefined>(undefined);
  /** The Code view, once it has loaded; an error if it cannot be. */
  readonly codeView = signal<CodeView | Error | undefined>(undefined);
  /** Set when something other than its tab needs the Code view. */
  readonly needsCode = signal(false);
  readonly dataSet = signal<DataSet | undefined>(undefined);
  /** The view's options. Its method, APs, step and hour are only those of the link last opened. */
  readonly view;
  /** Counts the links opened since the first. */
  readonly opened = signal(0);
  readonly isDay = computed((): boolean => this.view.value.view === "day");
  /** What Play, the clicker and the API drive. */
  readonly show = computed((): Show | undefined => (this.isDay.value ? this.dayShow.value : this.player));
  /** While it is the visitor's turn, the methods' answers are not shown. */
  readonly isSecret = computed((): boolean => this.workspace.method.value === "manual" && this.view.value.reveal === "0");

  /** As text, so that an equal list is no change. */
  readonly #rivals = computed((): string =>
    rivals.filter((rival) => this.view.value.rivals?.includes(rival) || this.workspace.method.value === rival).join(),
  );
  readonly #hasOwn = computed((): boolean => this.workspace.own.value !== undefined);
  /** Those chosen, and the one on the map. */
  readonly rivals = computed((): Method[] => this.#rivals.value.split(",").filter(Boolean));
  readonly compared = computed((): Method[] => [...usualMethods, ...this.rivals.value, ...(this.#hasOwn.value ? [yours] : [])]);

  /** All options as they now are. */
  readonly options = computed((): Options => {
    const { playing, atEnd, index } = this.player;
    const [view, day] = [this.view.value, this.dayShow.value];
    const step = playing.value || atEnd.value || this.isDay.value ? undefined : index.value + 1;
    const hour = this.isDay.value ? (day ? day.restingHour() : view.hour) : undefined;
    const margins = this.isDay.value ? view.margins : "0";
    return { ...view, margins, method: this.workspace.method.value, serve: this.workspace.serve.value, step, hour };
  });
  /** The whole state, as a link holds it. */
  readonly fragment = computed((): string => formatFragment(linkOf(this.workspace.scene.value), this.options.value));

  constructor(
    readonly workspace: Workspace,
    readonly description: Description,
    readonly pool: Pool,
    options: Options,
    clock: Clock,
  ) {
    this.player = new Player(workspace, clock);
    this.view = signal<Options>(showingCodeFirst(options));
    effect(() => void (workspace.rivals.value = this.rivals.value));
  }

  setView(change: Partial<Options>): void {
    this.view.value = { ...this.view.peek(), ...change };
  }

  /** Those of a sweep at the present settings. */
  networks(): Networks {
    return networksLike(this.workspace.scene.peek(), this.description.networks, this.dataSet.peek());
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

  /** Shows one message, in place of the last. */
  notify(text: string, tone: Tone = "note"): void {
    this.notice.value = { text, tone };
  }

  retractNotice(): void {
    const { text, tone } = this.notice.peek();
    if (text && tone !== "warning") this.notify("");
  }

  /** Makes a person's edit, and tells them if it is refused. The steps then play, unless it is part of a gesture. */
  async change(edit: Edit, options: EditOptions = {}): Promise<boolean> {
    this.retractNotice();
    const done = this.workspace.edit(edit, options);
    this.player.cue(options.gesture ? undefined : "play");
    try {
      const { notes } = await done;
      if (notes) this.notify(`${notes.join(". ")}.`);
      return true;
    } catch (error) {
      this.player.cue(undefined);
      this.notify(errorText(error), "error");
      return false;
    }
  }

  /** Goes to a link, in a page that is already open. */
  async open({ options, edit, ignored }: Address): Promise<void> {
    this.retractNotice();
    this.player.cue(undefined);
    try {
      const scene = await this.workspace.edit(edit, { method: options.method, serve: options.serve ?? [] });
      batch(() => {
        this.view.value =
          this.workspace.own.peek() && options.code === this.view.peek().code ? options : showingCodeFirst(options);
        this.opened.value++;
      });
      this.player.cue(options.step ? options.step - 1 : Infinity);
      this.reportIgnored([...ignored, ...(scene.notes ?? [])]);
    } catch (error) {
      this.notify(errorText(error), "error");
    }
  }

  /** Names what the link last opened held in vain. */
  reportIgnored(ignored: string[]): void {
    const aps = this.workspace.scene.peek().aps.length;
    const missing = this.view.peek().serve?.find((ap) => ap >= aps);
    const all = missing === undefined ? ignored : [...ignored, `serve names AP ${missing}, but the last is ${aps - 1}`];
    const more = all.length > 4 ? `; and ${all.length - 4} more` : "";
    if (all.length > 0) this.notify(`Part of this link was ignored: ${all.slice(0, 4).join("; ")}${more}.`, "error");
  }
}

/** A link's method never runs by itself, so a link that asks for it opens on its code. */
function showingCodeFirst(options: Options): Options {
  return options.method === yours ? { ...options, view: "code" } : options;
}
