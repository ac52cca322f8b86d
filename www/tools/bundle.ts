import { build, type BuildOptions, type Plugin } from "esbuild";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { go, www } from "./paths";

/** Every npm package that ended up in a bundle, as its directory. */
export const bundledPackages = new Set<string>();

/** The modules that src/built.d.ts declares. */
const builtModules: Record<string, () => Promise<string>> = {
  // wasm_exec.js must come from the Go that built the binaries.
  "built:go": async () => `export function createGo(globalThis, setTimeout) {
    ${readFileSync(join(go(["env", "GOROOT"]), "lib/wasm/wasm_exec.js"), "utf8")}
    const fs = globalThis.fs;
    return new globalThis.Go();
  }`,
  "built:code-style": async () => `export default ${JSON.stringify(await bundle("src/code/style.css"))}`,
  "built:worker": async () => `export default ${JSON.stringify(await bundle("src/solver/worker.ts"))}`,
};

const built: Plugin = {
  name: "built",
  setup(hooks) {
    hooks.onResolve({ filter: /^built:/ }, ({ path }) => ({ path, namespace: "built" }));
    hooks.onLoad({ filter: /./, namespace: "built" }, async ({ path }) => ({ contents: await builtModules[path]?.() }));
  },
};

/** A part takes the page's copy of the signals library, and leaves its exports where src/assets.ts looks. */
const asPart: BuildOptions = {
  globalName: "cellwakePart",
  loader: { ".py": "text", ".html": "text" },
  plugins: [
    built,
    {
      name: "shared",
      setup(hooks) {
        hooks.onResolve({ filter: /^@preact\/signals-core$/ }, ({ path }) => ({ path, namespace: "shared" }));
        hooks.onLoad({ filter: /./, namespace: "shared" }, () => ({ contents: "module.exports = window.cellwakeSignals" }));
      },
    },
  ],
};

/** All that the first script fetches at once. It has the signals library, and carries the lab's markup. */
export function bundleMain(lab: string): Promise<string> {
  builtModules["built:lab"] = async () => `export default ${JSON.stringify(lab)}`;
  return bundle("src/main.ts", { globalName: "cellwakePart", plugins: [built] });
}

export const bundlePart = (entry: string) => bundle(entry, asPart);

/** Pyodide's loader also knows Node and modules, and uses neither in the container. */
export const bundleContainer = () =>
  bundle("src/code/container.ts", {
    plugins: [built],
    loader: { ".py": "text" },
    external: ["node:*", "ws"],
    // It refuses a classic worker, which it knows by importScripts, but a sandbox can start no other kind from a blob.
    define: { "import.meta.url": '"about:blank"', "globalThis.importScripts": "undefined" },
  });

/** Bundles a script or style sheet. Scripts are classic, since a sandbox refuses modules without CORS. */
export async function bundle(entry: string, options: BuildOptions = { plugins: [built] }): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: www,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "iife",
    target: ["chrome111", "firefox121", "safari16.5"],
    ...options,
    write: false,
    metafile: true,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const directory = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (directory) bundledPackages.add(join(www, directory));
  }
  return outputFiles.map((file) => file.text).join("");
}
