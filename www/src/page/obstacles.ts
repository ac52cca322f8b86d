// Names what keeps the page from starting, where the browser's own error would not.

import { errorText } from "../format";
import { pause } from "../state/pause";

const policy = "default-src 'self' 'unsafe-inline' 'wasm-unsafe-eval' data: blob:";
const blocked = (what: string) =>
  new Error(`this host’s content security policy blocks ${what}. This policy lets it run: ${policy}`);

const blockedBy: Record<string, string> = {
  script: "its scripts",
  worker: "its workers",
  child: "its workers",
  connect: "its downloads",
};

/** Gives up on a start that a policy blocks, and blames the policy for one that fails just before it is reported. */
export async function despiteObstacles<T>(start: () => Promise<T>): Promise<T> {
  if (typeof WebAssembly !== "object") throw new Error("this browser has WebAssembly switched off");
  const violation = new Promise<never>((_, reject) =>
    document.addEventListener("securitypolicyviolation", ({ disposition, effectiveDirective, blockedURI }) => {
      const what = blockedURI.includes("eval") ? "WebAssembly" : blockedBy[effectiveDirective.split("-")[0] ?? ""];
      if (disposition === "enforce" && what) reject(blocked(what));
    }),
  );
  violation.catch(() => undefined);
  try {
    await WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])); // the empty module
  } catch {
    throw blocked("WebAssembly");
  }
  const started = start().catch(async (cause: unknown) => {
    await pause(200);
    throw new Error(errorText(cause), { cause });
  });
  return Promise.race([violation, started]);
}
