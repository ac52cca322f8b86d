import { h } from "../dom";

/** A mark in a 20×20 box, as SVG paths: the page and the exported pictures both draw these. */
export interface LegendEntry {
  label: string;
  colour: string;
  fill?: string;
  stroke?: string;
  dashed?: boolean;
}

const circle = (r: number) => `M${10 - r} 10a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const triangle = "M10 4l6 10.5H4z";

export function legendEntries(method: string, outlined: boolean): LegendEntry[] {
  return [
    { label: "AP asleep", colour: "asleep", stroke: triangle },
    { label: "Measuring", colour: "measuring", fill: "M10 4.5l4.8 8.3H5.2z", stroke: circle(8.5) },
    { label: "Serving", colour: "serving", fill: "M10 2l8.5 14.5h-17z" },
    { label: "Back asleep", colour: "rested", stroke: `${triangle}M3 17L17 5` },
    { label: "User", colour: "user", fill: circle(4.5) },
    { label: "Falls short", colour: "short", fill: circle(3.5), stroke: circle(8) },
    { label: "Beam", colour: "serving", fill: "M2 15L17 3l2 2.5L4 17.5z" },
    ...(method === "predictive" ? [{ label: "Planned", colour: "user", stroke: circle(8), dashed: true }] : []),
    ...(outlined ? [{ label: "In the optimum", colour: "optimum", stroke: "M3 3h14v14H3z" }] : []),
  ];
}

export function legendItem({ label, colour, fill, stroke, dashed }: LegendEntry): HTMLElement {
  const icon = svgElement("svg", { viewBox: "0 0 20 20", "aria-hidden": "true", style: `color: var(--${colour})` });
  if (fill) icon.append(svgElement("path", { d: fill, fill: "currentColor", stroke: "none" }));
  if (stroke) icon.append(svgElement("path", { d: stroke, "stroke-dasharray": dashed ? "3 2" : "none" }));
  return h("li", {}, icon, label);
}

function svgElement(tag: string, attributes: Record<string, string>): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
