import type { Clock } from "./state/player";

export type Child = Node | string;

/** Makes an element. Strings become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function byId(id: string): HTMLElement;
export function byId<T extends HTMLElement>(id: string, type: new () => T): T;
export function byId(id: string, type = HTMLElement): HTMLElement {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

export function onClick(id: string, handler: () => unknown): void {
  byId(id).addEventListener("click", () => void handler());
}

export function button(label: Child, handler: () => unknown, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", () => void handler());
  return element;
}

/** Leaves equal text alone, so that screen readers do not repeat it. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Each quantity has one colour, in the pictures and in the words. */
const quantities = /\b(signal|interference|noise|serving|waking|amplifiers)\b/i;

/** As setText, but no line breaks between a number and its unit, or a node and its number. */
export function setSentence(element: Element, text: string, isColoured = false): void {
  if (element.textContent === text) return;
  const coloured = (words: string) =>
    words.split(quantities).map((part, i) => (i % 2 ? h("span", { "data-ink": part.toLowerCase() }, part) : part));
  const parts = text.split(/([\d.]+ (?:[mµ]?W|k?m|[kMG]?bit\/s(?:\/Hz)?)\b|(?:AP|[Uu]ser)s? \d+)/);
  element.replaceChildren(
    ...parts.flatMap((part, i) => (i % 2 ? [h("span", { class: "unbroken" }, part)] : isColoured ? coloured(part) : [part])),
  );
}

export function svg(tag: string, attributes: Record<string, string | number> = {}, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A word that explains itself; panels/terms.ts has the sentences. */
export function term(name: string, ...children: Child[]): HTMLElement {
  return h("button", { type: "button", class: "term", "data-term": name }, ...children);
}

/** Sets the likes of P_BB with a subscript. */
export function withSubscripts(text: string): Child[] {
  return text.split(/_(\w+)/).map((part, i) => (i % 2 ? h("sub", {}, part) : part));
}

export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function download(name: string, content: BlobPart, type: string): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function downloadCSV(name: string, csv: string): void {
  // Excel reads UTF-8 only after a byte-order mark, which some scripts trip on: so only where needed.
  download(name, /[^\p{ASCII}]/u.test(csv) ? `\ufeff${csv}` : csv, "text/csv");
}

let reducedMotion: MediaQueryList | undefined;

export const browserClock: Clock = {
  now: () => performance.now(),
  nextFrame(then) {
    const frame = requestAnimationFrame(then);
    return () => cancelAnimationFrame(frame);
  },
  after(milliseconds, then) {
    const timer = setTimeout(then, milliseconds);
    return () => clearTimeout(timer);
  },
  prefersStill: () => (reducedMotion ??= matchMedia("(prefers-reduced-motion: reduce)")).matches,
};
export const isFramed = globalThis.parent !== globalThis.window;

/** Selects whatever takes typed text. */
export const textBoxes = "input[type=text], [contenteditable]";

/** A line drawing in a box of 20 by 20. */
export const icon = (path: string, attributes: Record<string, string> = {}) =>
  svg("svg", { viewBox: "0 0 20 20", "aria-hidden": "true", class: "glyph" }, svg("path", { d: path, ...attributes }));
