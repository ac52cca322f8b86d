// The page's link, and the look that it asks for. The first script applies that, so the page never changes its look as it loads.

import { isKnownKey, screenOf, type Options } from "../state/options";

export const presentLink = () => location.hash.slice(1);
/** An offline file holds the link that it opens on. */
export const savedLink = () => document.getElementById("saved-scene")?.getAttribute("content") ?? "";

export function applyLook(options: Options): void {
  const { theme, embed, method, reveal, margins, controls } = options;
  const screen = screenOf(options);
  const view = screen === "lab" ? options.view : "map";
  const look = {
    screen,
    theme,
    embed: screen === "lab" ? embed : embed === "1" ? screen : "0",
    view,
    margins,
    curve: controls?.includes("curve") ? "1" : "0",
    turn: method === "manual" && view !== "day" ? reveal : "",
  };
  const { dataset } = document.documentElement;
  // Setting one, even to what it is, restyles the whole page.
  for (const [key, value] of Object.entries(look)) if (dataset[key] !== value) dataset[key] = value;
}

/** Moves our keys from after the ? to after the #, and returns their names. Others, such as a host's own, stay. */
export function adoptQuery(): string[] {
  const nameOf = (pair: string) => pair.split("=", 1)[0] ?? "";
  const pairs = location.search.slice(1).split("&").filter(Boolean);
  const ours = pairs.filter((pair) => isKnownKey(nameOf(pair)));
  if (ours.length === 0) return [];
  const others = pairs.filter((pair) => !ours.includes(pair)).join("&");
  const inLink = presentLink().split("&").filter(Boolean);
  const hash = `#${[...ours.filter((pair) => !inLink.map(nameOf).includes(nameOf(pair))), ...inLink].join("&")}`;
  try {
    history.replaceState(history.state, "", `${location.pathname}${others && `?${others}`}${hash}`);
  } catch {
    location.replace(hash); // a sandbox may change no more than that
  }
  return ours.map(nameOf);
}

export function scrollToStory(part: string, behavior: ScrollBehavior = "instant"): void {
  const section = document.getElementById(`story=${part}`);
  // scrollIntoView would also move a page around this one.
  if (section) scrollTo({ top: scrollY + section.getBoundingClientRect().top, behavior });
}
