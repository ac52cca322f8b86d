import type { MapOptions } from "../map/map";
import type { Choice } from "../solver/protocol";
import type { Control, View } from "../state/options";
import type { SceneModel } from "../state/scene";

/** Where an exhibit stands, and the places that its frame has for its parts. */
export interface Stand {
  /** Whether it fills the window, and so has the page's ids. */
  isMain: boolean;
  ebiten?: MapOptions["ebiten"];
  picture: HTMLElement;
  /** Above the sentence. */
  side: HTMLElement;
  /** For buttons that stay whatever the link's controls are. */
  buttons: HTMLElement;
}

/** Calling a member subscribes to it. */
export interface Mounted {
  /** Undefined while the last one should stand. */
  sentence(): string | undefined;
  isSettled(): boolean;
  /** From 0 to 1 through long work. */
  progress?(): number | undefined;
  /** Mounts a usual control that is no setting of the scenario. */
  mountControl?(parent: Element): void;
}

/** One idea: a question, a picture of its cause, one sentence and one control. */
export interface Definition {
  title(view: View, method: Choice): string;
  /** A large map stands beside the words. Any other picture stands over them. */
  hasLargeMap?: boolean;
  hasSteps?: boolean;
  controls: Control[];
  mount(stand: Stand, model: SceneModel): Mounted;
}
