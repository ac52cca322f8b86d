import { effect, untracked } from "@preact/signals-core";

/** Resolves with the first value other than false that a function of signals takes. */
export async function when<T>(read: () => T | false): Promise<T> {
  let stop: (() => void) | undefined;
  const value = await new Promise<T>((resolve) => {
    const check = () => {
      const now = read();
      if (now !== false) resolve(now);
    };
    stop = untracked(() => effect(check)); // so that it is no scope's
  });
  stop?.();
  return value;
}
