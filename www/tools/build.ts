// Makes dist/site and dist/cellwake.html from the page's sources and the wasm in dist/wasm.

import { gzipAsync } from "@gfx/zopfli";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { bundle, bundleContainer, bundledPackages, bundleMain, bundlePart } from "./bundle";
import { citation } from "./citation";
import { fontRule } from "./font";
import { linkPreview, previewImage } from "./link-preview";
import { manual } from "./manual";
import { notices } from "./notices";
import { dist, root, www } from "./paths";
import { version } from "./version";

// Bundled like the page, so that the deck holds the very script that Share writes.
const { slideFrame, deckScript: slideScript } = runInNewContext(
  `${await bundlePart("src/embed/snippets.ts")};cellwakePart`,
) as typeof import("../src/embed/snippets");

const site = join(dist, "site");
const read = (path: string) => readFileSync(join(www, path), "utf8");
const pack = (content: string | Buffer) => gzipSync(content, { level: 9 });

const hashOf = (content: string | Buffer) => createHash("sha256").update(content).digest("hex").slice(0, 12);

/** 5% smaller, for what every visitor waits for. It takes many seconds, so the result is kept for the next build. */
async function packTightly(content: Buffer): Promise<Buffer> {
  const kept = join(dist, "cache", `${hashOf(content)}.gz`);
  if (!existsSync(kept)) writeFileSync(kept, await gzipAsync(content, { numiterations: 3, blocksplittingmax: 0 }));
  return readFileSync(kept);
}

function write(path: string, content: string | Buffer): void {
  mkdirSync(dirname(join(site, path)), { recursive: true });
  writeFileSync(join(site, path), content);
}

/** A name holds its content's hash, so that a cached old file can never stand in for a new one. */
function publish(name: string, content: string | Buffer): string {
  const path = `files/${name.replace(".", `.${hashOf(content)}.`)}`;
  write(path, content);
  return path;
}

function fill(template: string, pieces: Record<string, string>): string {
  return template.replace(/^ +/gm, "").replace(/<!-- build:([\w-]+) -->/g, (_, name: string) => pieces[name] ?? "");
}

const icon = `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(readFileSync(join(root, "assets/icon.svg"), "utf8"))}" />`;
const [script, style, deckScript, deckStyle] = [
  await bundle("src/boot.ts"),
  await bundle("src/styles/index.css"),
  await bundle("deck/main.ts"),
  await bundle("deck/style.css"),
];
const entries = {
  ...Object.fromEntries(["table", "figures", "day", "code"].map((view) => [view, `src/${view}/view.ts`])),
  ebiten: "src/map/ebiten-host.ts",
  exhibits: "src/exhibits/entry.ts",
  share: "src/files/share-part.ts",
  slides: "src/files/slides.ts",
  webm: "src/files/webm.ts",
};
const parts = await Promise.all(
  Object.entries(entries).map(async ([name, entry]) => [`${name}.js.gz`, pack(await bundlePart(entry))] as const),
);
const pyodide = (name: string) => readFileSync(join(www, "node_modules/pyodide", name));
const python = {
  "container.js.gz": pack(await bundleContainer()),
  "cpython.wasm.gz": pack(pyodide("pyodide.asm.wasm")),
  "stdlib.zip": pyodide("python_stdlib.zip"),
};
const markup = { how: "lab/how", day: "day/bar", bill: "day/bill" };
const lab = fill(
  `${read("src/lab/lab.html")}${read("src/dialogs.html")}`,
  Object.fromEntries(Object.entries(markup).map(([name, path]) => [name, fill(read(`src/${path}.html`), { cite: citation })])),
);
const main = await bundleMain(`<style>${await bundle("src/styles/lab.css")}</style>${lab}`);
const font = await fontRule();
// In a process of its own, since it makes that look like a browser.
execFileSync(process.execPath, [...process.execArgv, join(www, "tools/stills.ts")], { stdio: "inherit" });
const stills: Record<string, string> = JSON.parse(readFileSync(join(dist, "cache/stills.json"), "utf8"));
const licences = notices(bundledPackages);
const assets = {
  "main.js.gz": await packTightly(Buffer.from(main)),
  "solver.wasm.gz": await packTightly(readFileSync(join(dist, "wasm/solver.wasm"))),
  "canvas.wasm.gz": pack(readFileSync(join(dist, "wasm/canvas.wasm"))),
  "tables.wasm.gz": pack(readFileSync(join(dist, "wasm/tables.wasm"))),
  "readers.wasm.gz": pack(readFileSync(join(dist, "wasm/readers.wasm"))),
  ...Object.fromEntries(parts),
  ...python,
  "notices.txt.gz": pack(licences),
};

/** The first script, the font and the first picture are inline, so that one request shows the page. */
function page(holders: string[]): string {
  const generator = `<meta name="generator" content="cellwake ${version}" />`;
  const styles = `<style id="font">${font}</style><style>${style}</style>`;
  return fill(read("src/index.html"), {
    ...stills,
    head: `${generator}${icon}${linkPreview(process.env.SITE_URL)}${styles}<script>${script}</script>`,
    story: fill(stills.story ?? "", { cite: citation }),
    assets: holders.join("\n"),
  });
}

/** The element in which src/assets.ts finds an asset. */
function holder(name: string, attributes: string, content = ""): string {
  return `<script type="application/octet-stream" id="asset-${name.split(".")[0]}"${attributes}>${content}</script>`;
}

// The full readers can do all that the lean ones can, and Python is only for a file exported from the Code view.
const isLeftOut = (name: string) => /^(tables|code)\./.test(name) || name in python;
const inline = (name: string, content: Buffer) => holder(name, "", isLeftOut(name) ? "" : content.toString("base64"));
const singleFile = page(Object.entries(assets).map(([name, content]) => inline(name, content))).replace(
  "<html",
  "<html data-single-file",
);
writeFileSync(join(dist, "cellwake.html"), singleFile);

rmSync(site, { recursive: true, force: true });
const fetched = Object.entries(assets);
write(
  "index.html",
  page(fetched.map(([name, content]) => holder(name, ` data-url="${publish(name, content)}" data-bytes="${content.length}"`))),
);
write(
  "deck/index.html",
  fill(stills.deck ?? "", {
    head: `${icon}<style>${font}${deckStyle}</style>`,
    scripts: `${slideScript}<script>${deckScript}</script>`,
  }).replace(/<!-- slide: (.*?) \| (.*?) -->/g, (_, title: string, link: string) =>
    slideFrame(`../index.html#${link}`, `title="${title}"`),
  ),
);
for (const [path, content] of await manual(icon)) write(`manual/${path}`, content);
write("cellwake.html", singleFile); // for the deck, when it is opened from a disk
write(previewImage, readFileSync(join(root, "assets/screenshot.png")));
write("THIRD-PARTY-NOTICES.txt", licences);
write(".nojekyll", "");
