import { effect } from "@preact/signals-core";

/** Resolves with the first value other than false that a function of signals takes. */
export async function when<T>(read: () => T | false): Promise<T> {
  let stop: (() => void) | undefined;
  const value = await new Promise<T>((resolve) => {
    stop = effect(() => {
      const now = read();
      if (now !== false) resolve(now);
    });
  });
  stop?.();
  return value;
}
