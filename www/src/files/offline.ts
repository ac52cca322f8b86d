// The offline file is this very page, with its assets put inline.

import { assets, codeAssets, isSingleFile, loadPacked, type Asset } from "../assets";
import { dataURL } from "./picture";

const toBase64 = async (blob: Blob) => (await dataURL(blob)).replace(/^.*?;base64,/, "");

/** With no network it does without the readers that were not fetched, and says so. */
export async function offlineFile(
  ownSource: string,
  fragment: string,
  withPython: boolean,
): Promise<{ html: string; caveat: string }> {
  const page = new DOMParser().parseFromString(ownSource, "text/html");
  page.getElementById("saved-scene")?.setAttribute("content", fragment);
  // The first script had set these for the link of that visit.
  for (const name of page.documentElement.getAttributeNames())
    if (name.startsWith("data-")) page.documentElement.removeAttribute(name);
  page.documentElement.setAttribute("data-single-file", "");
  let caveat = "";
  if (!isSingleFile()) {
    const ifAtHand = (name: Asset) => loadPacked(name).catch(() => undefined);
    const readers = await ifAtHand("readers");
    const optional: Partial<Record<Asset, Blob>> = { readers, tables: readers ? undefined : await ifAtHand("tables") };
    // Without the canvas the map is SVG.
    for (const name of ["canvas", "slides"] as const) optional[name] = await ifAtHand(name);
    if (!withPython) for (const name of codeAssets) optional[name] = undefined;
    if (!readers)
      caveat = ` The network cannot be reached, so the file cannot import ${optional.tables ? "workbooks or KML" : "files"}.`;
    if (!optional.slides) caveat += " It cannot save slides, since their part could not be fetched.";
    for (const name of assets) {
      const [holder, packed] = [page.getElementById(`asset-${name}`), name in optional ? optional[name] : await loadPacked(name)];
      holder?.removeAttribute("data-url");
      if (packed) holder?.append(await toBase64(packed));
    }
  }
  if (!page.getElementById("asset-cpython")?.hasChildNodes())
    caveat += " It does not carry Python: for that, export from the site’s Code view.";
  return { html: `<!doctype html>${page.documentElement.outerHTML}`, caveat };
}
