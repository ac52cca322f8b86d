// Python in a link: as percent-encoded text, or as "z." and the URL-safe base64 of its zlib stream.

export const longestSource = 200_000;

/** Needs no wait, so the link can follow every key. */
export function plain(source: string): string {
  const text = encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(source))); // with no lone surrogate
  return text.replace(/^z\./, "%7A.").replaceAll("'", "%27");
}

export async function pack(source: string): Promise<string> {
  const packed = await new Response(new Blob([source]).stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `z.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export const tooLong = `longer than the limit of ${longestSource.toLocaleString("en")} characters`;

export async function unpack(value: string): Promise<string> {
  let source = "";
  try {
    // A link written by hand may leave Python's % as it is.
    if (!value.startsWith("z.")) source = value.replaceAll(/(%[\da-f]{2})+/gi, (bytes) => decodeURIComponent(bytes));
    else {
      const bytes = Uint8Array.from(atob(value.slice(2).replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
      const reader = new Blob([bytes])
        .stream()
        .pipeThrough(new DecompressionStream("deflate"))
        .pipeThrough(new TextDecoderStream())
        .getReader();
      for (let part = await reader.read(); !part.done && source.length <= longestSource; part = await reader.read())
        source += part.value;
    }
  } catch (cause) {
    throw new Error("code is damaged or cut short", { cause });
  }
  if (source.length > longestSource) throw new Error(`code is ${tooLong}`);
  return source;
}
