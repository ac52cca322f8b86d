// The clock, the buttons and the charts.

import { effect, signal } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import { clockTime } from "../format";
import { dayChart, tradeOffChart, type Size } from "./charts";
import type { Method } from "../solver/protocol";
import type { DayPlayer } from "./player";
import type { DayRun } from "./run";

export function bindBar(
  player: DayPlayer,
  run: { readonly value: DayRun | undefined },
  sentence: { readonly value: string | undefined },
  compared: { readonly value: Method[] },
  shown: { readonly value: Method },
): void {
  const [scrub, speed] = [byId("day-scrub", HTMLInputElement), byId("day-speed", HTMLSelectElement)];
  onClick("day-play", () => (player.playing.value ? player.pause() : player.play()));
  scrub.addEventListener("input", () => player.goTo(scrub.valueAsNumber));
  speed.addEventListener("change", () => (player.speed.value = Number(speed.value)));
  effect(() => {
    byId("day-play").ariaLabel = player.playing.value ? "Pause" : "Play";
    byId("day-play").toggleAttribute("data-playing", player.playing.value);
  });
  effect(() => {
    const hour = player.hour.value;
    scrub.value = String(hour);
    scrub.setAttribute("aria-valuetext", clockTime(hour));
    setText(byId("clock"), clockTime(hour));
    byId("day-cursor").style.left = `${(100 * hour) / 24}%`;
  });
  effect(() => setText(byId("day-sentence"), sentence.value ?? (run.value?.error.value ? "" : "Computing…")));
  onClick("day-own-stop", () => run.value?.own?.stop());
  effect(() => {
    const { done = 0, asked = 0 } = run.value?.decided.value ?? {};
    byId("day-own").hidden = done === asked || Boolean(run.value?.error.value);
    byId("day-own-progress", HTMLProgressElement).value = done / (asked || 1);
    setText(byId("day-own-text"), `Yours has made ${done} of ${asked} decisions`);
  });

  drawInto("day-chart", (size) =>
    run.value?.share(compared.value) ? dayChart(run.value, compared.value, shown.value, size) : [],
  );
  drawInto("trade-off", (size) => (run.value ? tradeOffChart(run.value, compared.value, size) : []));
}

function drawInto(id: string, draw: (size: Size) => SVGElement[]): void {
  const [box, size] = [byId(id), signal<Size | undefined>(undefined)];
  const measure = () => {
    size.value = box.clientWidth
      ? { width: box.clientWidth, height: box.clientHeight, em: parseFloat(getComputedStyle(box).fontSize) }
      : undefined;
  };
  measure();
  new ResizeObserver(measure).observe(box);
  effect(() => box.querySelector("svg")?.replaceChildren(...(size.value ? draw(size.value) : [])));
}
