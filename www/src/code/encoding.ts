/** Reads a Python file as `decode` in core/program/cellwake.py does, so that the page and the command run the same text. */
export function decodeSource(bytes: Uint8Array): string {
  const windows = new TextDecoder("windows-1252").decode(bytes);
  if (/^(ÿþ|þÿ)/.test(windows)) return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-16be").decode(bytes);
  const [, declared = ""] = /^(?:.*\r?\n)??[ \t]*#.*?coding[:=][ \t]*([-\w.]+)/.exec(windows) ?? [];
  for (const encoding of ["utf-8", declared]) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      // It is not in this one.
    }
  }
  return windows;
}
