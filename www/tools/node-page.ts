// As much of a browser as the page's parts need to build their elements in Node.

import { parseHTML } from "linkedom";

const nothing = () => undefined;

/** Nothing is laid out here, so each picture is given the size that it has on a laptop. Its SVG scales to any other. */
const sizes: [selector: string, width: number, height: number][] = [
  ["#door .map", 850, 620],
  [".beside .map", 440, 385],
  ['[data-exhibit="curve"] .map', 325, 300],
  ['[data-exhibit="curve"] .plot', 490, 280],
  ['[data-exhibit="day"] .plot', 830, 305],
  [".map, .plot", 405, 285],
];
const sizeOf = (element: Element) => sizes.find(([selector]) => element.matches(selector));

export function actAsBrowser(): void {
  const window = parseHTML("<!doctype html><html><body></body></html>");
  Object.defineProperties(window.HTMLElement.prototype, {
    clientWidth: {
      get(this: Element) {
        return sizeOf(this)?.[1] ?? 0;
      },
    },
    clientHeight: {
      get(this: Element) {
        return sizeOf(this)?.[2] ?? 0;
      },
    },
  });
  // It reads an SVG element's markup as HTML, in which no tag closes itself.
  Object.defineProperty(window.SVGElement.prototype, "innerHTML", {
    set(this: Element, markup: string) {
      const holder = window.document.createElement("div");
      holder.innerHTML = `<svg>${markup}</svg>`;
      this.replaceChildren(...(holder.firstChild?.childNodes ?? []));
    },
  });
  Object.assign(globalThis, {
    document: window.document,
    addEventListener: nothing,
    removeEventListener: nothing,
    getComputedStyle: () => ({ fontSize: "14.5px" }),
    ResizeObserver: class {
      observe = nothing;
      disconnect = nothing;
    },
  });
}
