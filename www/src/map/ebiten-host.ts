// ebiten expects to own the page: it restyles the body, sizes itself from it, takes
// every key and draws for ever. So it is given a stand-in for the window. There
// the body is the map's box, its canvas hears no input, and frames come on request.

import { createGo } from "built:go";
import { h } from "../dom";
import type { Drawing, FieldLevels } from "../solver/protocol";

/** What Go can be told. The palette has each ink's red, green and blue, from 0 to 1. */
type Messages = Drawing & { field: FieldLevels; palette: Record<string, number[]> };

const ignore = () => undefined;
const longestWaitMs = 34;
/** A frame out of sight gets no animation frames, yet may be printed. */
const unseenWaitMs = 400;

export class EbitenHost {
  canvas = h("canvas", { "aria-hidden": "true" });
  /** Read by Go at each frame. */
  progress = 1;
  fieldFade = 1;
  /** While this holds, a frame is put off, briefly. */
  shouldWait = () => false;
  /** While this holds, no frame is drawn unless it is demanded. */
  isHidden = false;

  readonly #body = { clientWidth: 16, clientHeight: 16, style: {}, appendChild: ignore };
  readonly #told = new Map<string, () => unknown>();
  readonly #unread = new Set<string>();
  #unseen: ReturnType<typeof setTimeout> | undefined;
  #nextFrame: (() => void) | undefined;
  #requested = false;
  #drawStart = 0;
  /** Set until the first frame is drawn. */
  #starting: { resolve(): void; reject(error: Error): void } | undefined;
  /** Set from then on. */
  #onLost: (() => void) | undefined;

  hasWebGL2(): boolean {
    return this.#context() !== null;
  }

  /** Makes the context before ebiten does, so that the picture can be read back. */
  #context(): WebGL2RenderingContext | null {
    return this.canvas.getContext("webgl2", {
      preserveDrawingBuffer: true,
      premultipliedAlpha: true,
      stencil: true,
      antialias: false,
    });
  }

  /**
   * Resolves at the first frame, on a new canvas unless the present one is fit. ebiten cannot restore a context, so Go
   * starts anew. `onLost` is told if the context is then lost, or if Go ends.
   */
  async start(module: WebAssembly.Module, onLost: () => void): Promise<void> {
    const attempts = 4;
    for (let attempt = 1; ; attempt++) {
      if (this.#isLost()) this.#replaceCanvas();
      try {
        if (!this.#isLost()) await this.#run(module);
        if (!this.#isLost()) break;
      } catch (error) {
        if (!this.#isLost()) throw error;
      }
      if (attempt === attempts) throw new Error("the browser keeps dropping its graphics context");
      await new Promise((resolve) => setTimeout(resolve, 300 * attempt));
    }
    this.#onLost = onLost;
    this.drawNow();
    const { canvas } = this;
    canvas.addEventListener("webglcontextlost", () => this.#lose(canvas));
  }

  #lose(canvas: HTMLCanvasElement): void {
    if (canvas !== this.canvas) return;
    const onLost = this.#onLost;
    this.#replaceCanvas();
    canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext();
    onLost?.();
  }

  /** The Go that drew on the old canvas gets no more frames or timers, and so is collected. */
  #replaceCanvas(): void {
    const next = h("canvas", { "aria-hidden": "true" });
    [this.canvas, this.#nextFrame, this.#starting, this.#onLost] = [next, undefined, undefined, undefined];
    for (const name of this.#told.keys()) this.#unread.add(name);
  }

  #isLost(): boolean {
    return this.#context()?.isContextLost() ?? true;
  }

  async #run(module: WebAssembly.Module): Promise<void> {
    const { canvas } = this;
    const go = createGo(this.#standIn(), (task, ms) => setTimeout(() => canvas === this.canvas && task(), ms));
    const instance = await WebAssembly.instantiate(module, go.importObject);
    Object.assign(this.canvas, { wasmMemory: instance.exports.mem }); // for tools/bench.ts
    await new Promise<void>((resolve, reject) => {
      this.#starting = { resolve, reject };
      this.canvas.addEventListener("webglcontextlost", () => reject(new Error("the context was lost")));
      const onEnd = () => {
        reject(new Error("its program stopped"));
        this.#lose(canvas);
      };
      go.run(instance).then(onEnd, onEnd);
      this.requestFrame();
    });
  }

  resize(width: number, height: number): void {
    Object.assign(this.#body, { clientWidth: Math.max(1, Math.round(width)), clientHeight: Math.max(1, Math.round(height)) });
    this.requestFrame();
  }

  /** Values are encoded only if a frame gets to use them. */
  give<Name extends keyof Messages>(name: Name, value: () => Messages[Name]): void {
    this.#told.set(name, value);
    this.#unread.add(name);
    this.requestFrame();
  }

  show(progress: number): void {
    this.progress = progress;
    this.requestFrame();
  }

  requestFrame(): void {
    if (this.#requested || (this.isHidden && !this.#starting)) return;
    this.#requested = true;
    const latest = performance.now() + longestWaitMs;
    const onFrame = () => {
      if (!this.#requested) return;
      if (this.shouldWait() && performance.now() < latest) requestAnimationFrame(onFrame);
      else this.drawNow();
    };
    this.#unseen = setTimeout(() => this.drawNow(), unseenWaitMs);
    requestAnimationFrame(onFrame);
  }

  drawNow(): void {
    clearTimeout(this.#unseen);
    const frame = this.#nextFrame;
    [this.#nextFrame, this.#requested] = [undefined, false];
    if (!frame) return;
    const { clientWidth, clientHeight } = this.#body;
    if (this.canvas.width !== clientWidth || this.canvas.height !== clientHeight) {
      [this.canvas.width, this.canvas.height] = [clientWidth, clientHeight];
    }
    frame();
  }

  // Go calls the next four.

  take(name: string): string | undefined {
    return this.#unread.delete(name) ? JSON.stringify(this.#told.get(name)?.()) : undefined;
  }

  beginDraw(): void {
    this.#drawStart = performance.now();
  }

  endDraw(): void {
    Object.assign(this.canvas, { drawMs: performance.now() - this.#drawStart }); // for tools/bench.ts
    this.#starting?.resolve();
    this.#starting = undefined;
  }

  fail(cause: string): void {
    this.#starting?.reject(new Error(cause));
  }

  #standIn(): object {
    const real = this.canvas;
    const canvas = {
      style: {},
      setAttribute: ignore,
      focus: ignore,
      getContext: () => real.getContext("webgl2"),
      addEventListener: ignore,
    };
    const own: Record<string | symbol, unknown> = {
      host: this,
      navigator: { userAgent: navigator.userAgent, getGamepads: () => [] },
      Document: {
        prototype: {
          get hidden() {
            return false;
          },
        },
      },
      document: {
        body: this.#body,
        head: { appendChild: ignore },
        documentElement: { style: {} },
        createElement: (tag: string) => (tag === "canvas" ? canvas : {}),
        addEventListener: ignore,
        hasFocus: () => true,
      },
      window: { addEventListener: ignore },
      requestAnimationFrame: (frame: () => void) => {
        if (real === this.canvas) this.#nextFrame = frame;
      },
    };
    return new Proxy(own, { get: (_, name) => (name in own ? own[name] : Reflect.get(window, name)) });
  }
}
