import { computed, signal } from "@preact/signals-core";
import { errorText } from "../format";
import type { Description, Edit, Solver } from "../solver/protocol";
import { formatFragment, type Options } from "./options";
import { Player, type Clock } from "./player";
import type { EditOptions, Workspace } from "./workspace";

/** A warning stays until it is dismissed; the others go with the next change. */
type Tone = "error" | "note" | "warning";

/** What every part of the page shares. */
export class App {
  readonly notice = signal<{ text: string; tone: Tone }>({ text: "", tone: "note" });
  readonly player;
  /** The view's options. Its method and step are only those of the link last opened. */
  readonly view;
  /** All options as they now are. */
  readonly options = computed((): Options => {
    const { playing, atEnd, index } = this.player;
    const step = playing.value || atEnd.value ? undefined : index.value + 1;
    return { ...this.view.value, method: this.workspace.method.value, step };
  });
  /** The whole state, as a link holds it. */
  readonly fragment = computed((): string => formatFragment(this.workspace.scene.value.fragment, this.options.value));

  constructor(
    readonly workspace: Workspace,
    readonly description: Description,
    readonly newSolver: () => Solver,
    options: Options,
    clock: Clock,
  ) {
    this.player = new Player(workspace, clock);
    this.view = signal<Options>(options);
  }

  setView(change: Partial<Options>): void {
    this.view.value = { ...this.view.value, ...change };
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
      await done;
      return true;
    } catch (error) {
      this.player.cue(undefined);
      this.notify(errorText(error), "error");
      return false;
    }
  }
}
