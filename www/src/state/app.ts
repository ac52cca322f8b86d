import { computed, signal } from "@preact/signals-core";
import { errorText } from "../format";
import { notify, retractNotice } from "../panels/notice";
import type { Solver } from "../solver/client";
import type { Edit, Operations } from "../solver/protocol";
import { formatFragment, type Options } from "./options";
import { Player } from "./player";
import type { EditOptions, Workspace } from "./workspace";

/** What every part of the page shares. */
export class App {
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
    readonly description: Operations["describe"][1],
    readonly newSolver: () => Solver,
    options: Options,
  ) {
    this.player = new Player(workspace);
    this.view = signal<Options>(options);
  }

  setView(change: Partial<Options>): void {
    this.view.value = { ...this.view.value, ...change };
  }

  /** Makes a person's edit, and tells them if it is refused. The steps then play, unless it is part of a gesture. */
  async change(edit: Edit, options: EditOptions = {}): Promise<boolean> {
    retractNotice();
    const done = this.workspace.edit(edit, options);
    this.player.cue(options.gesture ? undefined : "play");
    try {
      await done;
      return true;
    } catch (error) {
      this.player.cue(undefined);
      notify(errorText(error), "error");
      return false;
    }
  }
}
