/** Resolves after some milliseconds, or as soon as it is told to stop. */
export function pause(milliseconds: number, stop?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, stop?.aborted ? 0 : milliseconds);
    stop?.addEventListener("abort", () => resolve(), { once: true });
  });
}
