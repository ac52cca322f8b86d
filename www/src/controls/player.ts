// The buttons that play a scene's steps.

import { effect } from "@preact/signals-core";
import { button, icon } from "../dom";
import type { Playback } from "../state/player";

const solid = { fill: "currentColor" };

export function playButton(player: Playback): HTMLButtonElement {
  const element = button("", () => (player.playing.value ? player.pause() : player.play()), { class: "icon primary" });
  effect(() => {
    const isPlaying = element.toggleAttribute("data-playing", player.playing.value);
    element.setAttribute("aria-label", isPlaying ? "Pause" : "Play");
    element.replaceChildren(icon(isPlaying ? "M6 5h2v10H6zM12 5h2v10h-2z" : "M7 4.5l8 5.5-8 5.5z", solid));
  });
  return element;
}

export function stepButton(player: Playback, by: 1 | -1): HTMLButtonElement {
  const [label, path] = by > 0 ? ["Step forward", "M15 5v10M5 5l7 5-7 5z"] : ["Step back", "M5 5v10M15 5l-7 5 7 5z"];
  return button(icon(path, solid), () => player.step(by), { class: "icon", "aria-label": label });
}
