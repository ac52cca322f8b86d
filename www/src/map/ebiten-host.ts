// ebiten expects to own the page: it restyles the body, sizes itself from it, takes
// every key and draws for ever. So it is given a stand-in for the window. There
// the body is the map's box, its canvas hears no input, and frames come on request.

import { createGo } from "built:go";
import { h } from "../dom";

const ignore = () => undefined;
const longestWaitMs = 20;

export class EbitenHost {
  readonly canvas = h("canvas", { "aria-hidden": "true" });
  /** Read by Go at each frame. */
  step = 0;
  progress = 1;
  /** While this holds, a frame is put off, briefly. */
  shouldWait = () => false;

  readonly #body = { clientWidth: 16, clientHeight: 16, style: {}, appendChild: ignore };
  readonly #unread = new Map<string, () => unknown>();
  #nextFrame: (() => void) | undefined;
  #requested = false;
  #drawStart = 0;
  #started: { resolve(): void; reject(error: Error): void } | undefined;

  /** Makes the context before ebiten does, so that the picture can be read back. */
  hasWebGL2(): boolean {
    return Boolean(
      this.canvas.getContext("webgl2", {
        preserveDrawingBuffer: true,
        premultipliedAlpha: true,
        stencil: true,
        antialias: false,
      }),
    );
  }

  /** Resolves at the first frame. */
  async start(wasm: ArrayBuffer, beforeReload: () => void): Promise<void> {
    const go = createGo(this.#standIn(beforeReload));
    const { instance } = await WebAssembly.instantiate(wasm, go.importObject);
    Object.assign(this.canvas, { wasmMemory: instance.exports.mem }); // for tools/bench.ts
    await new Promise<void>((resolve, reject) => {
      this.#started = { resolve, reject };
      go.run(instance).then(() => this.fail("it stopped"), reject);
    });
  }

  resize(width: number, height: number): void {
    Object.assign(this.#body, { clientWidth: Math.max(1, Math.round(width)), clientHeight: Math.max(1, Math.round(height)) });
    this.requestFrame();
  }

  /** Values are encoded only if a frame gets to use them. */
  give(name: "story" | "layout", value: () => unknown): void {
    this.#unread.set(name, value);
    this.requestFrame();
  }

  show(step: number, progress: number): void {
    [this.step, this.progress] = [step, progress];
    this.requestFrame();
  }

  requestFrame(): void {
    if (this.#requested) return;
    this.#requested = true;
    const latest = performance.now() + longestWaitMs;
    const onFrame = () => {
      if (!this.#requested) return;
      if (this.shouldWait() && performance.now() < latest) requestAnimationFrame(onFrame);
      else this.drawNow();
    };
    requestAnimationFrame(onFrame);
  }

  drawNow(): void {
    const frame = this.#nextFrame;
    [this.#nextFrame, this.#requested] = [undefined, false];
    const { clientWidth, clientHeight } = this.#body;
    if (this.canvas.width !== clientWidth || this.canvas.height !== clientHeight) {
      [this.canvas.width, this.canvas.height] = [clientWidth, clientHeight];
    }
    frame?.();
  }

  // Go calls the next four.

  take(name: string): string | undefined {
    const value = this.#unread.get(name);
    this.#unread.delete(name);
    return value && JSON.stringify(value());
  }

  beginDraw(): void {
    this.#drawStart = performance.now();
  }

  endDraw(): void {
    Object.assign(this.canvas, { drawMs: performance.now() - this.#drawStart }); // for tools/bench.ts
    this.#started?.resolve();
  }

  fail(cause: string): void {
    this.#started?.reject(new Error(cause));
  }

  #standIn(beforeReload: () => void): object {
    const canvas = {
      style: {},
      setAttribute: ignore,
      focus: ignore,
      getContext: () => this.canvas.getContext("webgl2"),
      addEventListener: (type: string, listener: EventListener) => {
        if (type === "webglcontextlost") this.canvas.addEventListener(type, listener);
      },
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
      window: {
        addEventListener: ignore,
        location: {
          reload() {
            beforeReload();
            location.reload();
          },
        },
      },
      requestAnimationFrame: (frame: () => void) => {
        this.#nextFrame = frame;
      },
    };
    return new Proxy(own, { get: (_, name) => (name in own ? own[name] : Reflect.get(window, name)) });
  }
}
