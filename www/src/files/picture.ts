// A picture as a file, which carries what repeats it.

import { h, svg } from "../dom";

/** The page's name and version, and a link to a scene. */
export const provenanceOf = (link: string) =>
  `${document.querySelector('meta[name="generator"]')?.getAttribute("content") ?? "cellwake"}: ${link}`;

export function withDescription(markup: string, description: string): string {
  return markup.replace(">", () => `>${new XMLSerializer().serializeToString(svg("desc", {}, description))}`);
}

export async function imageOf(markup: string): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(markup)}`;
  await image.decode();
  return image;
}

export async function pngOf(markup: string, description: string, scale = 2): Promise<Blob> {
  const image = await imageOf(markup);
  const canvas = h("canvas", { width: Math.round(scale * image.width), height: Math.round(scale * image.height) });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!picture) throw new Error("the browser could not make the picture");
  const headerBytes = 33; // the signature and IHDR, which must come first
  return new Blob([picture.slice(0, headerBytes), textChunk(description), picture.slice(headerBytes)], { type: picture.type });
}

function textChunk(text: string): ArrayBuffer {
  const body = new TextEncoder().encode(`iTXtDescription\0\0\0\0\0${text}`);
  let crc = -1;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  const chunk = new DataView(new ArrayBuffer(body.length + 8));
  chunk.setUint32(0, body.length - "iTXt".length);
  new Uint8Array(chunk.buffer).set(body, 4);
  chunk.setInt32(body.length + 4, ~crc);
  return chunk.buffer;
}

export function dataURL(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener("load", () => resolve(String(reader.result)));
    reader.addEventListener("error", () => reject(reader.error));
    reader.readAsDataURL(blob);
  });
}
