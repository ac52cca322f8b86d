// The clock, the buttons and the charts.

import { effect } from "@preact/signals-core";
import { mountChart } from "../charts/axes";
import { playButton } from "../controls/player";
import { byId, onClick, setText } from "../dom";
import { clockTime } from "../format";
import { savingChart, tradeOffChart } from "./charts";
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
  speed.before(Object.assign(playButton(player), { id: "day-play" }));
  scrub.addEventListener("input", () => player.goTo(scrub.valueAsNumber));
  speed.addEventListener("change", () => (player.speed.value = Number(speed.value)));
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

  mountChart(byId("day-chart"), "The power over 24 hours, under that with every AP awake", (size) =>
    run.value?.share(compared.value) ? savingChart(run.value, shown.value, size, compared.value) : [],
  );
  mountChart(byId("trade-off"), "Each method’s energy against its outage, as its margin grows", (size) =>
    run.value ? tradeOffChart(run.value, compared.value, size) : [],
  );
}
