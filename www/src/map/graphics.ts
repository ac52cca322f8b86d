// Whether the map has a graphics context. A browser has few, and takes the oldest away for each new one.

import { effect, signal, untracked } from "@preact/signals-core";
import { errorText } from "../format";
import { when } from "../state/when";
import type { EbitenHost } from "./ebiten-host";

/** More maps in view than there are contexts would take them from each other for ever. */
const restarts = { most: 3, withinMs: 60_000 };
const stillAfterMs = 400;

export class Graphics {
  /** A parked map shows a still. One that is halted waits for a person. */
  readonly state = signal<"starting" | "drawing" | "parked" | "lost" | "halted">("starting");
  readonly whyHalted = signal("");
  /** A lost context is replaced only while the map can be seen. */
  readonly isWanted = signal(true);
  /** Set for print, where every scene shows at once: the context is held only while the picture changes. */
  readonly parks = signal(false);

  readonly #changes = signal(0);
  #module: WebAssembly.Module | undefined;
  #losses: number[] = [];
  #lastCause = "";

  constructor(private readonly host: EbitenHost) {
    host.onChange = () => {
      if (!this.parks.peek()) return;
      if (this.state.peek() === "parked") void this.#draw();
      queueMicrotask(() => this.#changes.value++);
    };
    effect(() => {
      if (this.state.value === "lost" && this.isWanted.value) untracked(() => this.#afterLoss());
    });
    effect(() => {
      if (!this.isWanted.value && this.state.value === "halted") [this.#losses, this.state.value] = [[], "lost"];
    });
    let triesInPrint = 20; // there the others give their contexts up in time
    effect(() => {
      if (this.parks.value && this.state.value === "halted" && triesInPrint-- > 0)
        setTimeout(() => this.wake(), 5000 * Math.random());
    });
    effect(() => {
      void this.#changes.value;
      if (!this.parks.value || this.state.value !== "drawing") return undefined;
      const timer = setTimeout(() => {
        host.park();
        this.state.value = "parked";
      }, stillAfterMs);
      return () => clearTimeout(timer);
    });
  }

  async start(wasm: ArrayBuffer): Promise<void> {
    this.#module = await WebAssembly.compile(wasm);
    await this.#draw();
  }

  /** Draws again because a person wants it. Resolves when the map draws, or cannot. */
  async wake(): Promise<void> {
    if (!this.#module) return;
    this.#losses = [];
    if (!["starting", "drawing"].includes(this.state.peek())) void this.#draw();
    await when(() => this.state.value !== "starting");
  }

  async #draw(): Promise<void> {
    this.state.value = "starting";
    try {
      if (this.#module) await this.host.start(this.#module, (cause) => ([this.#lastCause, this.state.value] = [cause, "lost"]));
      this.state.value = "drawing";
    } catch (error) {
      this.#halt(errorText(error));
    }
  }

  #afterLoss(): void {
    const now = performance.now();
    this.#losses = [...this.#losses.filter((at) => now - at < restarts.withinMs), now];
    if (this.#losses.length <= restarts.most) void this.#draw();
    else this.#halt(this.#lastCause);
  }

  #halt(why: string): void {
    this.whyHalted.value = why;
    this.state.value = "halted";
  }
}
