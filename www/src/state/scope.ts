// Whatever a part or a scene starts is an effect of the scope that it is built in, and ends with that scope.

import { batch, computed, createModel, effect, untracked } from "@preact/signals-core";

export type Dispose = () => void;

/** Builds something, and returns it with what ends it. A scope within another also ends with that one. */
export function scope<T>(build: () => T): [built: T, dispose: Dispose] {
  let built: T | undefined;
  const Model = createModel(() => {
    built = build();
    return {};
  });
  // The batch keeps others' effects from running, and being taken for this scope's, while it is built.
  const model = batch(() => new Model());
  return [built as T, () => model[Symbol.dispose]()];
}

/** Runs when the present scope ends. */
export function onDispose(end: Dispose): void {
  effect(() => end);
}

/** Keeps a scope for each value that a function of signals takes, but for false and undefined. */
export function scopeFor<T>(read: () => T | false | undefined, build: (value: T) => void): void {
  const wanted = computed(read);
  effect(() => {
    const value = wanted.value;
    return value === false || value === undefined ? undefined : untracked(() => scope(() => build(value))[1]);
  });
}
