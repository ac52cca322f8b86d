// The keys to a map's marks and to its field.

import { effect } from "@preact/signals-core";
import { h, setText, svg, term } from "../dom";
import { signed } from "../format";
import { sharesPilots } from "../facts";
import { attach } from "../part";
import { fieldRamp } from "../solver/inks";
import { distinct } from "../state/distinct";
import { apsThatAre, ratesOf, type APState } from "../state/step";
import type { MapView } from "./map";
import type { MapSource } from "./source";

/** A mark in a 20×20 box, as SVG paths. */
interface Entry {
  label: string;
  ink: string;
  fill?: string;
  stroke?: string;
  isDashed?: boolean;
  /** The term that explains it. */
  term?: string;
  /** A brief legend leaves it out. */
  isDetail?: boolean;
}

const circle = (r: number) => `M${10 - r} 10a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const square = (r: number) => `M${10 - r} ${10 - r}h${2 * r}v${2 * r}h${-2 * r}z`;
const triangle = "M10 4l6 10.5H4z";

/** Only those that the picture has now. */
function entriesOf(source: MapSource): Entry[] {
  const [scene, levels, live, { now }] = [source.scene(), source.levels(), source.live(), source.transition()];
  if (levels)
    return [
      { label: `Gain ${signed(Math.round(levels.strongest_db))} dB`, ink: "heard-4", fill: square(7) },
      { label: `${signed(Math.round(levels.weakest_db))} dB`, ink: "heard-0", fill: square(3) },
      { label: "Not heard", ink: "asleep", fill: circle(2) },
    ];
  const has = (state: APState) => apsThatAre(now, state).length > 0;
  const isCells = scene.scenario.small_cells;
  const serves = live !== null || has("serving");
  // A day changes too quickly for its legend to follow.
  const entries: (Entry | false | undefined)[] = [
    serves && { label: "Serving", ink: isCells ? "group-0" : "serving", fill: "M10 2l8.5 14.5h-17z" },
    (live !== null || has("measuring")) && {
      label: live ? "Woken" : "Measuring",
      ink: "measuring",
      fill: "M10 4.5l4.8 8.3H5.2z",
      stroke: circle(8.5),
    },
    (!now.states || has("asleep")) && { label: "Asleep", ink: "asleep", stroke: triangle, term: "aps" },
    has("rested") && { label: "Back asleep", ink: "rested", stroke: `${triangle}M3 17L17 5` },
    { label: "User", ink: "user", fill: circle(4.5), term: live ? undefined : "rate" },
    (live !== null || ratesOf(now).some((rate) => rate < 100)) && {
      label: live ? "Outage" : "Under target",
      ink: "unmet",
      fill: circle(3.5),
      stroke: live ? circle(8) : "M10 2a8 8 0 1 1-8 8",
      term: live ? "outage" : "rate",
    },
    serves && {
      label: "Signal",
      ink: isCells ? "group-0" : "serving",
      fill: "M2 15L17 3l2 2.5L4 17.5z",
      term: "signal",
      isDetail: true,
    },
    serves && isCells && { label: "One tint, one cell", ink: "group-1", fill: circle(5), term: "small_cells" },
    scene.pilots && sharesPilots(scene) && { label: "One shape, one pilot", ink: "group-2", fill: square(5), term: "pilots" },
    !live && scene.located && { label: "Thought to be", ink: "user", stroke: circle(4.5) },
    scene.surveyed && { label: "Surveyed", ink: "asleep", fill: circle(2) },
    (now.planned !== undefined || now.tested !== undefined) && {
      label: "Considered",
      ink: "user",
      stroke: circle(8),
      isDashed: true,
      isDetail: now.planned === undefined,
    },
    source.marks().outlined.length > 0 && { label: source.framed(), ink: "optimum", stroke: square(7) },
  ];
  return entries.filter((entry) => typeof entry === "object");
}

function itemOf(entry: Entry, isBrief: boolean): HTMLElement {
  const icon = svg("svg", { viewBox: "0 0 20 20", "aria-hidden": "true", class: "glyph", style: `color: var(--${entry.ink})` });
  if (entry.fill) icon.append(svg("path", { d: entry.fill, fill: "currentColor", stroke: "none" }));
  if (entry.stroke) icon.append(svg("path", { d: entry.stroke, "stroke-dasharray": entry.isDashed ? "3 2" : "none" }));
  return h("li", {}, icon, entry.term && !isBrief ? term(entry.term, entry.label) : entry.label);
}

/** A brief legend has no details, and no terms to press. `last` stays at its end. */
export function mountLegend(parent: Element, map: MapView, isBrief: boolean, last?: HTMLElement): HTMLElement {
  const list = attach(parent, map.element("ul", "legend", { "aria-label": "Legend" }));
  const entries = distinct(() => [
    ...entriesOf(map.source.value).filter(({ isDetail }) => !(isBrief && isDetail)),
    ...(isBrief && map.field.value?.picture ? [{ label: "Radio waves", ink: "waves", fill: circle(7) }] : []),
  ]);
  if (last) list.append(last);
  effect(() => {
    const items = entries.value.map((entry) => itemOf(entry, isBrief));
    list.prepend(...items);
    return () => items.forEach((item) => item.remove());
  });
  return list;
}

/** The field's scale, or why it has none. `words` puts one of Go's messages in the page's words. */
export function fieldKeyOf(map: MapView, words: (message: string) => string, toggle?: HTMLElement): HTMLElement {
  const [title, low, high, note] = [term("field"), h("span"), h("span"), h("small")];
  const ramp = fieldRamp.map((colour, i) => svg("stop", { offset: i / (fieldRamp.length - 1), "stop-color": colour }));
  const gradient = svg("linearGradient", { id: toggle ? "field-ramp" : "saved-field-ramp" }, ...ramp);
  const bar = svg(
    "svg",
    { "aria-hidden": "true" },
    gradient,
    svg("rect", { width: "100%", height: "100%", fill: `url(#${gradient.id})` }),
  );
  const key = map.element("li", "field-key");
  const scale = map.element("span", "field-scale");
  for (const [id, element] of Object.entries({ title, low, high, note })) if (toggle) element.id = `field-${id}`;
  scale.append(low, bar, high);
  key.append(h("span", { class: "check" }, toggle ?? "", title), scale, note);
  effect(() => void (key.ariaBusy = String(!map.isSettled.value)));
  effect(() => {
    const known = map.field.value?.key;
    const [ends, whyNot] = known && "whyNot" in known ? [undefined, known.whyNot] : [known, ""];
    key.dataset.shows = ends ? "scale" : whyNot ? "reason" : "";
    setText(title, whyNot ? "No radio field" : ends?.user === undefined ? "Radio field" : `User ${ends.user}’s beams`);
    setText(low, ends ? signed(ends.lowDBm) : "");
    setText(high, ends ? `${signed(ends.highDBm)} dBm` : "");
    const surveyed = ends && map.scene.value.surveyed ? "Unknown far from the surveyed places." : "";
    setText(note, whyNot ? `It is unknown: ${words(whyNot)}.` : surveyed);
  });
  return key;
}
