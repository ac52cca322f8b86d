import { computed, type ReadonlySignal } from "@preact/signals-core";

const isSameJSON = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** A computed value that stays the very same for as long as it is equal, so that what is keyed by it is not done again. */
export function distinct<T>(read: () => T, isSame: (a: T, b: T) => boolean = isSameJSON): ReadonlySignal<T> {
  let last: { value: T } | undefined;
  return computed(() => {
    const value = read();
    if (!last || !isSame(last.value, value)) last = { value };
    return last.value;
  });
}
