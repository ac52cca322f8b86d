// Paints a map with ebiten: tells the canvas whatever changes, and fades one field into the next.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { themeColour } from "../dom";
import { listen } from "../part";
import { inks } from "../solver/inks";
import type { Clock } from "../state/player";
import { onDispose } from "../state/scope";
import { groundOf, layoutOf } from "./drawing";
import type { EbitenHost } from "./ebiten-host";
import { isSameRequest, type Field } from "./field";
import type { Projection } from "./projection";
import type { MapSource } from "./source";

export interface CanvasSubject {
  source(): MapSource;
  projection(): Projection;
  field(): Field | undefined;
  hasGrid: boolean;
  theme(): string;
  clock: Clock;
  /** While this holds, a frame is put off, briefly. */
  shouldWait(): boolean;
  /** Whether there is a core to spare for a field's fade. */
  canFade(): boolean;
}

const fadeMs = 500;

function colourOf(ink: string): number[] {
  const hex = themeColour(ink);
  return ((hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex).match(/\w\w/g) ?? []).map((pair) => parseInt(pair, 16) / 255);
}

export function feedCanvas(host: EbitenHost, subject: CanvasSubject): void {
  const { source, projection, hasGrid } = subject;
  const [theme, scene] = [computed(subject.theme), computed(() => source().scene())];
  const [survey, ratio] = [computed(() => scene.value.survey), watchPixelRatio()];
  host.shouldWait = subject.shouldWait;
  listen("beforeprint", () => host.drawNow());
  effect(() => {
    void theme.value;
    host.give("palette", () => Object.fromEntries(inks.map((ink) => [ink, colourOf(ink)])));
  });
  effect(() => {
    const layout = [scene.value, projection(), source().marks(), hasGrid, ratio.value] as const;
    host.resize(projection().width * ratio.value, projection().height * ratio.value);
    host.give("layout", () => layoutOf(...layout));
  });
  effect(() => {
    const transition = source().transition();
    host.give("transition", () => transition);
  });
  effect(() => host.show(source().progress()));
  effect(() => {
    const live = source().live();
    host.give("live", () => live);
  });
  effect(() => {
    const ground = [survey.value, source().levels()] as const;
    host.give("ground", () => groundOf(...ground));
  });
  feedField(host, subject);
}

function feedField(host: EbitenHost, { field, clock, canFade }: CanvasSubject): void {
  let last: { field: Field; at: number } | undefined;
  effect(() => {
    const now = field();
    if (!now || now.asPNG) return undefined;
    host.give("field", () => ({ ...now.grid.view, columns: now.grid.columns, levels: now.picture?.levels ?? "" }));
    // Under a slider, a drag or quick taps, a fade would only lag.
    const isNextStep = last?.field.request.scene === now.request.scene && !isSameRequest(last.field.request, now.request);
    const fades = isNextStep && last && clock.now() - last.at > fadeMs / 2 && !clock.prefersStill() && untracked(canFade);
    last = { field: now, at: clock.now() };
    const start = fades ? last.at : -Infinity;
    let stop: (() => void) | undefined;
    const tick = () => {
      host.fieldFade = Math.min(1, (clock.now() - start) / fadeMs);
      host.requestFrame();
      if (host.fieldFade < 1) stop = clock.nextFrame(tick);
    };
    tick();
    return () => stop?.();
  });
}

/** Moving the window to a projector changes the ratio and nothing else. */
function watchPixelRatio() {
  const [ratio, ended] = [signal(devicePixelRatio), new AbortController()];
  const watch = () => {
    ratio.value = devicePixelRatio;
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watch, { once: true, signal: ended.signal });
  };
  watch();
  onDispose(() => ended.abort());
  return ratio;
}
