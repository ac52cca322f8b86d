import { h, svg, term } from "../dom";
import { signed } from "../format";
import type { FieldKey } from "./field";
import { definitions, yours, type Choice, type Levels, type Scene } from "../solver/protocol";

/** A mark in a 20×20 box, as SVG paths: the page and the exported pictures both draw these. */
export interface LegendEntry {
  label: string;
  colour: string;
  fill?: string;
  stroke?: string;
  dashed?: boolean;
  /** The term that explains it. */
  term?: string;
}

export interface LegendSubject {
  scene: Scene;
  show: Choice | "day";
  /** What the frames mark, if there are any. */
  framed?: string;
  levels?: Levels;
}

const circle = (r: number) => `M${10 - r} 10a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const triangle = "M10 4l6 10.5H4z";

const square = (r: number) => `M${10 - r} ${10 - r}h${2 * r}v${2 * r}h${-2 * r}z`;

export function legendEntries({ scene, show, framed, levels }: LegendSubject): LegendEntry[] {
  const isMethod = show !== "day" && show !== "manual";
  const isTrying =
    show === yours || definitions.some(({ name, outline }) => name === show && outline.some((line) => line.includes("rank")));
  const entries: (LegendEntry | false | undefined | "")[] = levels
    ? [
        { label: `Gain ${Math.round(levels.strongest_db)} dB`.replace("-", "−"), colour: "unmet", fill: square(7) },
        { label: `${Math.round(levels.weakest_db)} dB`.replace("-", "−"), colour: "measuring", fill: square(3) },
        { label: "Not heard", colour: "asleep", fill: circle(2) },
      ]
    : [
        { label: "AP asleep", colour: "asleep", stroke: triangle, term: "aps" },
        show !== "manual" && {
          label: show === "day" ? "Woken" : "Measuring",
          colour: "measuring",
          fill: "M10 4.5l4.8 8.3H5.2z",
          stroke: circle(8.5),
        },
        { label: "Serving", colour: "serving", fill: "M10 2l8.5 14.5h-17z" },
        isMethod && { label: "Back asleep", colour: "rested", stroke: `${triangle}M3 17L17 5` },
        {
          label: "User",
          colour: "user",
          fill: circle(4.5),
          term: show === "day" ? undefined : "rate",
        },
        show !== "day" && scene.located && { label: "Thought to be", colour: "user", stroke: circle(4.5) },
        {
          label: show === "day" ? "Outage" : "Under target",
          colour: "unmet",
          fill: circle(3.5),
          stroke: show === "day" ? circle(8) : "M10 2a8 8 0 1 1-8 8",
          term: show === "day" ? "outage" : "rate",
        },
        { label: "Beam", colour: "serving", fill: "M2 15L17 3l2 2.5L4 17.5z", term: "beam" },
        scene.surveyed && { label: "Surveyed", colour: "asleep", fill: circle(2) },
        show === "predictive" && { label: "Planned", colour: "user", stroke: circle(8), dashed: true },
        isTrying && { label: "Considered", colour: "user", stroke: circle(8), dashed: true },
        framed && { label: framed, colour: "optimum", stroke: square(7) },
      ];
  return entries.filter((entry) => typeof entry === "object");
}

export function legendItem(entry: LegendEntry): HTMLElement {
  const icon = svg("svg", { viewBox: "0 0 20 20", "aria-hidden": "true", style: `color: var(--${entry.colour})` });
  if (entry.fill) icon.append(svg("path", { d: entry.fill, fill: "currentColor", stroke: "none" }));
  if (entry.stroke) icon.append(svg("path", { d: entry.stroke, "stroke-dasharray": entry.dashed ? "3 2" : "none" }));
  return h("li", {}, icon, entry.term ? term(entry.term, entry.label) : entry.label);
}

/** The words of the field's key: its title, and the ends of its scale or why it has none. */
export function fieldWords(key: FieldKey): { title: string; ends?: [string, string]; whyNot?: string } {
  if (key && "whyNot" in key) return { title: "No radio field", whyNot: key.whyNot };
  return {
    title: key?.user === undefined ? "Radio field" : `User ${key.user}’s beams`,
    ends: key && [signed(key.lowDBm), `${signed(key.highDBm)} dBm`],
  };
}
