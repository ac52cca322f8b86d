// A part builds its own elements under a parent. They, its listeners and its effects all go when its scope ends.

import { computed, effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { onDispose } from "./state/scope";

export function attach<Made extends Element>(parent: Element, element: Made): Made {
  parent.append(element);
  onDispose(() => element.remove());
  return element;
}

/** Listens to the window. A listener on a part's own element needs no such care. */
export function listen<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => unknown,
  options?: AddEventListenerOptions,
): void {
  addEventListener(type, listener, options);
  onDispose(() => removeEventListener(type, listener, options));
}

/** Gives an element an id while its part is the one that the page shows first. */
export function withId<Made extends Element>(element: Made, id: string, isFirst: () => boolean): Made {
  effect(() => (isFirst() ? element.setAttribute("id", id) : element.removeAttribute("id")));
  return element;
}

export interface Size {
  width: number;
  height: number;
  /** The size of its letters. */
  em: number;
}

/** An element's size; undefined while it is not laid out. */
export function watchSize(element: HTMLElement): ReadonlySignal<Size | undefined> {
  const size = signal<Size | undefined>(undefined);
  function measure(): void {
    const [{ clientWidth: width, clientHeight: height }, was] = [element, size.peek()];
    if (width === was?.width && height === was.height) return;
    size.value = width > 0 && height > 0 ? { width, height, em: parseFloat(getComputedStyle(element).fontSize) } : undefined;
  }
  const observer = new ResizeObserver(measure);
  observer.observe(element);
  // A frame out of sight is told of no change, yet may be printed.
  const timer = setTimeout(measure);
  listen("resize", measure);
  listen("beforeprint", measure);
  onDispose(() => {
    observer.disconnect();
    clearTimeout(timer);
  });
  return size;
}

/** Marks an answer to older values, but only after a moment, or it would flicker under every slider. */
export function fadeWhileStale(element: Element, isStale: () => boolean): void {
  const [stale, afterMs] = [computed(isStale), 120];
  effect(() => {
    if (!stale.value) return undefined;
    const timer = setTimeout(() => element.setAttribute("data-stale", ""), afterMs);
    return () => {
      clearTimeout(timer);
      element.removeAttribute("data-stale");
    };
  });
}
