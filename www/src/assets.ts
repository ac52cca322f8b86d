// The large files travel gzipped and are unpacked here, so that neither a host's
// compression nor its MIME types matter. In the single file they are inline.

import { byId, h } from "./dom";

/** The scripts that are bundled apart; tools/build.ts has their entries. */
const parts = ["ebiten", "exhibits", "day", "figures", "table", "share", "webm"] as const;
/** Only the Code view fetches these. */
export const codeAssets = ["code", "container", "cpython", "stdlib"] as const;
export type Part = (typeof parts)[number] | "code" | "main" | "slides";
export const assets = ["main", ...parts, ...codeAssets, "slides", "notices", "solver", "canvas", "tables", "readers"] as const;
export type Asset = (typeof assets)[number];

declare global {
  interface Window {
    /** The exports of the part last run. */
    cellwakePart: unknown;
    cellwakeFetched?: Map<Asset, Promise<Blob>>;
  }
}
type Progress = (share: number) => void;

const holderOf = (name: Asset) => byId(`asset-${name}`);
export const isSingleFile = () => !holderOf("solver").dataset.url;
export const hasAsset = (name: Asset) => !isSingleFile() || holderOf(name).hasChildNodes();

/** Whatever was fetched is kept, so that nothing needs the network twice. Each part has a copy of this module, and they share it. */
const fetched = (window.cellwakeFetched ??= new Map<Asset, Promise<Blob>>());

export async function loadPacked(name: Asset, onProgress?: Progress): Promise<Blob> {
  const { dataset, textContent } = holderOf(name);
  if (!dataset.url && !textContent && codeAssets.some((asset) => asset === name))
    throw new Error("this offline file does not carry Python. On the site, export one from the Code view");
  if (!dataset.url) return fromBase64(textContent);
  const packed = fetched.get(name) ?? fetchBlob(dataset.url, Number(dataset.bytes), onProgress);
  fetched.set(name, packed);
  packed.catch(() => fetched.delete(name));
  return packed;
}

export async function loadAsset(name: Asset, onProgress?: Progress): Promise<Blob> {
  const packed = await loadPacked(name, onProgress);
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

/** Fetches all that a lecture may need once the network has failed. A failure here is reported if the asset is ever wanted. */
export function fetchAhead(withImport: boolean): void {
  if (isSingleFile()) return;
  const fetchEach = (names: readonly Asset[]) => Promise.allSettled(names.map((name) => loadPacked(name)));
  const fetchAll = () =>
    void fetchEach([...parts, "notices"]).then(() => withImport && setTimeout(fetchEach, 1500, ["tables", "slides"]));
  fetchAll();
  addEventListener("online", fetchAll);
}

async function fetchBlob(url: string, bytes: number, onProgress?: Progress): Promise<Blob> {
  if (location.protocol === "file:") throw new Error("this page needs a web server. From a disk, open cellwake.html beside it");
  const unreachable = (cause: unknown) => {
    // Jupyter, for one, serves a file so.
    if (origin === "null" && navigator.onLine)
      throw new Error("it is in a sandbox, which keeps it from fetching its own files. Use the single file cellwake.html there", {
        cause,
      });
    throw new Error("it needs a download, and the network cannot be reached. Try again when that is back", { cause });
  };
  const response = (await fromOwnFolder(url)) ?? (await fetch(url).catch(unreachable));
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
  return new Response(response.body.pipeThrough(counter)).blob().catch(unreachable);
}

/** Some hosts drop the slash after a folder's name, and every relative address then misses. This puts it back. */
async function fromOwnFolder(url: string): Promise<Response | undefined> {
  const { pathname, search, hash } = location;
  if (/(\/|\/index|\.html?)$/.test(pathname)) return undefined;
  const response = await fetch(`${pathname}/${url}`).catch(() => undefined);
  if (!response?.ok || response.headers.get("content-type")?.includes("html")) return undefined;
  if (location.pathname === pathname) history.replaceState(history.state, "", `${pathname}/${search}${location.hash || hash}`);
  return response;
}

function fromBase64(text: string): Blob {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Blob([bytes]);
}
