import { signal } from "@preact/signals-core";
import type { Film } from "../files/film";
import { daySource, type Instant } from "../map/day";
import type { Method } from "../solver/protocol";
import type { DayPlayer } from "./player";
import { Reel } from "./reel";
import type { DayRun } from "./run";
import { captionOf } from "./words";

/** A video runs three times as fast as the view. */
const videoMsAtNormalSpeed = 40_000;

export function filmOf(day: DayRun, methods: Method[], method: Method, player: DayPlayer): Film {
  const { frames } = day;
  const [hourShown, videoMs] = [player.hour.value, videoMsAtNormalSpeed / player.speed.value];
  const instant = signal<Instant | undefined>(undefined);
  const show = (reel: Reel, hour: number, milliseconds: number, still: boolean) => {
    const position = Math.min((hour / 24) * frames.length + 0.02, frames.length - 1);
    instant.value = reel.at(position, method, milliseconds, still);
    return captionOf(day, Math.floor(position), methods, method, hour);
  };
  const reel = new Reel(frames);
  return {
    source: daySource(
      () => day.scene,
      () => instant.value,
    ),
    durationMs: videoMs + 1000,
    still: () => show(new Reel(frames), hourShown, 0, true),
    stops: [3, 6, 9, 12, 15, 18, 21, 24].map((hour) => ({
      view: { hour },
      name: "",
      show: () => show(new Reel(frames), hour, 0, true),
    })),
    at: (milliseconds) => show(reel, Math.min(24, (24 * milliseconds) / videoMs), milliseconds, false),
  };
}
