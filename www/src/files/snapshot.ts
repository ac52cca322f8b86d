// Turns what the page's parts have laid out into an SVG file, so that no export has drawing code of its own.

import { h, svg } from "../dom";
import { scope } from "../state/scope";

/** Builds parts out of sight, at a size of their own, for as long as they are used. */
export async function offstage<Built, Made>(
  build: (stage: HTMLElement) => Built,
  use: (built: Built) => Promise<Made>,
  stop?: AbortSignal,
): Promise<Made> {
  const stage = document.body.appendChild(h("div", { class: "offstage", inert: "" }));
  const [built, dispose] = scope(() => build(stage));
  try {
    stop?.throwIfAborted();
    const stopped = new Promise<never>((_, reject) => stop?.addEventListener("abort", () => reject(stop.reason)));
    return await Promise.race([use(built), stopped]);
  } finally {
    dispose();
    stage.remove();
  }
}

/** What only a live page has a use for. */
const leftOut = "button:not(.term), input:not([type=checkbox]), progress, canvas, .nodes, .card, [data-live]";
const inherited = ["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "fill-opacity", "paint-order"];
const round = (pixels: number) => Math.round(10 * pixels) / 10;

export function snapshot(root: HTMLElement): string {
  const origin = root.getBoundingClientRect();
  const [width, height] = [Math.round(origin.width), Math.round(origin.height)];
  const file = svg("svg", {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "cellwake Inter, Inter, Helvetica, Arial, sans-serif",
  });
  const glow = document.getElementById("glow");
  file.append(
    svg("defs", {}, svg("style", {}, document.getElementById("font")?.textContent ?? ""), glow ? styledCopy(glow) : ""),
  );
  const placeOf = ({ left, top, ...size }: Pick<DOMRect, "left" | "top" | "width" | "height">) => ({
    x: round(left - origin.left),
    y: round(top - origin.top),
    width: round(size.width),
    height: round(size.height),
  });

  function visit(element: Element): void {
    const style = getComputedStyle(element);
    if (element.matches(leftOut) || style.display === "none" || style.visibility !== "visible") return;
    const place = placeOf(element.getBoundingClientRect().toJSON());
    if (element instanceof SVGElement) {
      const copy = styledCopy(element);
      for (const [name, value] of Object.entries({ ...place, overflow: style.overflow })) copy.setAttribute(name, String(value));
      return void file.append(copy);
    }
    if (element instanceof HTMLInputElement) return void file.append(tickBoxOf(element.checked, place, style));
    if (element instanceof HTMLSelectElement) return void file.append(choiceOf(element, place, style));
    file.append(...boxOf(style, place));
    // A flex box gives each of its texts a box of its own.
    const flows = !/flex|grid/.test(style.display);
    const isInline = style.display === "inline";
    if (!isInline) line = undefined;
    for (const child of element.childNodes) {
      if (child instanceof Element) visit(child);
      else if (child instanceof Text) for (const { words, box } of linesOf(child)) write(words, placeOf(box), style);
      if (!flows) line = undefined;
    }
    if (!isInline) line = undefined;
  }

  /** The runs of one line are one text, which a reader without our font can space by itself. Its length keeps lines apart. */
  let line: { text: SVGElement; left: number; place: Place } | undefined;
  function write(words: string, place: Place, style: CSSStyleDeclaration): void {
    const gap = line ? place.x - line.place.x - line.place.width : 0;
    if (!line || Math.abs(place.y - line.place.y) > 1 || place.height !== line.place.height || gap > place.height / 2) {
      line = {
        text: file.appendChild(svg("text", { x: place.x, y: round(place.y + 0.8 * place.height) })),
        left: place.x,
        place,
      };
    } else if (gap > 1) words = ` ${words}`;
    line.text.append(runOf(words, style));
    line.text.setAttribute("textLength", String(round(place.x + place.width - line.left)));
    line.place = place;
  }
  visit(root);
  return new XMLSerializer().serializeToString(file);
}

/** A computed colour, in the form that every reader of SVG knows. */
function paint(name: "fill" | "stroke", colour: string): Record<string, string> {
  const scale = colour.startsWith("color(") ? 255 : 1;
  const [red = 0, green = 0, blue = 0, alpha = 1] = colour.match(/[\d.]+/g)?.map(Number) ?? [];
  const rgb = `rgb(${[red, green, blue].map((level) => Math.round(scale * level)).join(", ")})`;
  return { [name]: alpha > 0 ? rgb : "none", ...(alpha < 1 && { [`${name}-opacity`]: String(alpha) }) };
}

type Place = Record<"x" | "y" | "width" | "height", number>;

/** An element's background, and its border: all around, or else the one line that it has. */
function boxOf(style: CSSStyleDeclaration, place: Place): SVGElement[] {
  const [{ x, y, width, height }, rx] = [place, Math.min(parseFloat(style.borderTopLeftRadius) || 0, place.height / 2)];
  const [fill, top, bottom] = [
    paint("fill", style.backgroundColor),
    parseFloat(style.borderTopWidth),
    parseFloat(style.borderBottomWidth),
  ];
  const shapes = fill.fill === "none" ? [] : [svg("rect", { ...place, rx, ...fill })];
  if (top === 0 && bottom === 0) return shapes;
  const line = {
    ...paint("stroke", top ? style.borderTopColor : style.borderBottomColor),
    "stroke-width": top || bottom,
    fill: "none",
  };
  if (top && bottom) return [...shapes, svg("rect", { ...place, rx, ...line })];
  // A label's leader is a turned line, and so a diagonal of its box.
  const { a, b } = new DOMMatrix(style.transform);
  const [from, to] = b === 0 ? (top ? [y, y] : [y + height, y + height]) : a * b > 0 ? [y, y + height] : [y + height, y];
  return [...shapes, svg("path", { d: `M${x} ${from}L${x + width} ${to}`, ...line })];
}

function tickBoxOf(isTicked: boolean, { x, y, width }: Place, { color }: CSSStyleDeclaration): SVGElement {
  const d = `M0 0h10v10H0z${isTicked ? "M2 5l2.5 3L8 2" : ""}`;
  return svg("path", { d, transform: `translate(${x} ${y}) scale(${width / 10})`, fill: "none", ...paint("stroke", color) });
}

function choiceOf({ selectedOptions }: HTMLSelectElement, { x, y, height }: Place, { fontSize, color }: CSSStyleDeclaration) {
  const at = { x, y: round(y + height / 2 + 0.35 * parseFloat(fontSize)) };
  return svg(
    "text",
    { ...at, "font-size": fontSize, "font-weight": 650, ...paint("fill", color) },
    selectedOptions[0]?.text ?? "",
  );
}

function linesOf(node: Text): { words: string; box: DOMRect }[] {
  const lines: { start: number; words: string; box: DOMRect }[] = [];
  const boxFrom = (start: number, end: number) => {
    const range = new Range();
    range.setStart(node, start);
    range.setEnd(node, end);
    return range.getBoundingClientRect();
  };
  for (const { 0: word, index } of node.data.matchAll(/[^\s-]+-?|-/g)) {
    const [end, last] = [index + word.length, lines.at(-1)];
    const start = last && Math.abs(boxFrom(index, end).top - last.box.top) < 2 ? (lines.pop()?.start ?? index) : index;
    lines.push({ start, words: node.data.slice(start, end).replaceAll(/\s+/g, " "), box: boxFrom(start, end).toJSON() });
  }
  return lines.filter(({ box }) => box.width > 0);
}

function runOf(words: string, { fontSize, fontWeight, fontVariantNumeric, color }: CSSStyleDeclaration): SVGElement {
  const run = svg("tspan", { "font-size": fontSize, "font-weight": fontWeight, ...paint("fill", color) }, words);
  if (fontVariantNumeric !== "normal") run.style.fontVariantNumeric = fontVariantNumeric;
  return run;
}

/** On the page, style sheets and the theme give a drawing its look. */
function styledCopy(original: Element): Element {
  const copy = original.cloneNode(true) as Element;
  const copies = [copy, ...copy.querySelectorAll("*")];
  [original, ...original.querySelectorAll("*")].forEach((element, i) => {
    const [style, twin] = [getComputedStyle(element), copies[i]];
    const own = element.localName === "text" ? ["font-size", "font-weight"] : element.localName === "stop" ? ["stop-color"] : [];
    for (const name of [...inherited, "opacity", ...own])
      twin?.setAttribute(name, style.getPropertyValue(name).replaceAll('"', ""));
    for (const name of ["style", "class", "aria-hidden"]) twin?.removeAttribute(name);
  });
  return copy;
}
