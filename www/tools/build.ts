// Makes dist/site and dist/cellwake.html from the page's sources and the wasm in dist/wasm.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle, bundledPackages, bundleView } from "./bundle";
import { notices } from "./notices";
import { dist, root, www } from "./paths";

const site = join(dist, "site");
const read = (path: string) => readFileSync(join(www, path), "utf8");
const pack = (content: string | Buffer) => gzipSync(content, { level: 9 });

function write(path: string, content: string | Buffer): void {
  mkdirSync(dirname(join(site, path)), { recursive: true });
  writeFileSync(join(site, path), content);
}

/** A name holds its content's hash, so that a cached old file can never stand in for a new one. */
function publish(name: string, content: string | Buffer): string {
  const path = `files/${name.replace(".", `.${createHash("sha256").update(content).digest("hex").slice(0, 12)}.`)}`;
  write(path, content);
  return path;
}

function fill(template: string, parts: Record<string, string>): string {
  return template.replace(/^ +/gm, "").replace(/<!-- build:(\w+) -->/g, (_, name: string) => parts[name] ?? "");
}

const icon = `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(readFileSync(join(root, "assets/icon.svg"), "utf8"))}" />`;
const [script, style, deckScript, deckStyle] = [
  await bundle("src/main.ts"),
  await bundle("src/styles/index.css"),
  await bundle("deck/main.ts"),
  await bundle("deck/style.css"),
];
const views = await Promise.all(
  ["table", "figures"].map(async (name) => [`${name}.js.gz`, pack(await bundleView(name))] as const),
);
const licences = notices(bundledPackages);
const assets = {
  "solver.wasm.gz": pack(readFileSync(join(dist, "wasm/solver.wasm"))),
  "canvas.wasm.gz": pack(readFileSync(join(dist, "wasm/canvas.wasm"))),
  ...Object.fromEntries(views),
  "notices.txt.gz": pack(licences),
};

/** The script and the styles are inline, so the page always matches them. */
function page(holders: string[]): string {
  return fill(read("src/index.html"), {
    head: `${icon}<style>${style}</style>`,
    how: fill(read("src/how.html"), {}),
    dialogs: fill(read("src/dialogs.html"), {}),
    scripts: `${holders.join("\n")}\n<script>${script}</script>`,
  });
}

/** The element in which src/assets.ts finds an asset. */
function holder(name: string, attributes: string, content = ""): string {
  return `<script type="application/octet-stream" id="asset-${name.split(".")[0]}"${attributes}>${content}</script>`;
}

const singleFile = page(Object.entries(assets).map(([name, content]) => holder(name, "", content.toString("base64"))));
writeFileSync(join(dist, "cellwake.html"), singleFile);

rmSync(site, { recursive: true, force: true });
const fetched = Object.entries({ ...assets, "offline.html.gz": pack(singleFile) });
write(
  "index.html",
  page(fetched.map(([name, content]) => holder(name, ` data-url="${publish(name, content)}" data-bytes="${content.length}"`))),
);
write(
  "deck/index.html",
  fill(read("deck/index.html"), { head: `${icon}<style>${deckStyle}</style>`, scripts: `<script>${deckScript}</script>` }),
);
write("THIRD-PARTY-NOTICES.txt", licences);
write(".nojekyll", "");
