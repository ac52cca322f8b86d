// The page's one ebiten canvas. A browser has few graphics contexts, and takes the oldest away for each new one.

import { effect, signal, untracked } from "@preact/signals-core";
import { loadAsset, loadPart } from "../assets";
import { listen } from "../part";
import type { EbitenHost } from "./ebiten-host";

/** More maps in view than there are contexts would take them from each other for ever. */
const restarts = { most: 3, withinMs: 60_000 };

/** Whenever it is not drawing, for whatever cause, the SVG painter stands in. So no failure here needs a message. */
export class Canvas {
  readonly state = signal<"absent" | "starting" | "drawing" | "failed">("absent");
  /** It is fetched, and a lost context is replaced, only while this is set. */
  readonly isWanted = signal(false);

  #host: EbitenHost | undefined;
  #module: WebAssembly.Module | undefined;
  #losses: number[] = [];

  constructor() {
    effect(() => {
      if (this.isWanted.value && this.state.value === "absent") untracked(() => void this.#start());
    });
    const tryAgain = () => this.state.peek() === "failed" && (this.state.value = "absent");
    effect(() => void (this.isWanted.value || tryAgain()));
    listen("online", tryAgain);
  }

  /** The host, while it draws. */
  drawing(): EbitenHost | undefined {
    return this.state.value === "drawing" ? this.#host : undefined;
  }

  async #start(): Promise<void> {
    this.state.value = "starting";
    try {
      this.#host ??= new (await loadPart<typeof import("./ebiten-host")>("ebiten")).EbitenHost();
      if (!this.#module && !this.#host.hasWebGL2()) throw new Error("no WebGL2");
      this.#module ??= await WebAssembly.compile(await (await loadAsset("canvas")).arrayBuffer());
      await this.#host.start(this.#module, () => this.#afterLoss());
      this.state.value = "drawing";
    } catch {
      this.state.value = "failed";
    }
  }

  #afterLoss(): void {
    const now = performance.now();
    this.#losses = [...this.#losses.filter((at) => now - at < restarts.withinMs), now];
    this.state.value = this.#losses.length <= restarts.most ? "absent" : "failed";
  }
}
