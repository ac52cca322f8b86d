// The large files travel gzipped and are unpacked here, so that neither a host's
// compression nor its MIME types matter. In the single file they are inline.

import { byId, h } from "./dom";

/** The scripts that are bundled apart; tools/build.ts has their entries. */
export type Part = "table" | "figures" | "day" | "turn" | "tour" | "qr" | "webm";
type Asset = Part | "solver" | "readers" | "canvas" | "notices" | "offline";

declare global {
  interface Window {
    /** The exports of the part last run. */
    cellwakePart: unknown;
  }
}
type Progress = (share: number) => void;

export const isSingleFile = !byId("asset-solver").dataset.url;

export async function loadAsset(name: Asset, onProgress?: Progress): Promise<Blob> {
  const holder = byId(`asset-${name}`);
  const { url, bytes } = holder.dataset;
  const packed = url ? await fetchBlob(url, Number(bytes), onProgress) : fromBase64(holder.textContent);
  // A host that sends Content-Encoding has had it unpacked already.
  const [first, second] = new Uint8Array(await packed.slice(0, 2).arrayBuffer());
  if (first !== 0x1f || second !== 0x8b) return packed;
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

/** Runs a part, and returns its exports. */
export async function loadPart<Exports>(name: Part): Promise<Exports> {
  const script = h("script", {}, await (await loadAsset(name)).text());
  document.head.append(script);
  script.remove();
  return window.cellwakePart as Exports;
}

async function fetchBlob(url: string, bytes: number, onProgress?: Progress): Promise<Blob> {
  if (location.protocol === "file:") throw new Error("this page needs a web server. From a disk, open cellwake.html beside it");
  const response = await fetch(url);
  if (response.status === 404) throw new Error("the site has been updated since this page was cached; reload it");
  if (!response.ok || !response.body) throw new Error(`${url} answered with status ${response.status}`);
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      received += chunk.length;
      onProgress?.(Math.min(1, received / bytes));
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).blob();
}

function fromBase64(text: string): Blob {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Blob([bytes]);
}
