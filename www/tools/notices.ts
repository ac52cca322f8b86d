import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { go, root } from "./paths";

/** The licence of everything that is built into the site or the command. */
export function notices(npmPackages: Set<string>): string {
  const list = ["list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"];
  const modules = `${go([...list, "./wasm/..."], { GOOS: "js", GOARCH: "wasm" })}\n${go([...list, "./core/cmd/..."])}`;
  const directories = new Map([["Go", go(["env", "GOROOT"])]]);
  for (const [name, directory] of modules.split("\n").map((line) => line.split("\t"))) {
    if (name && directory) directories.set(name, directory);
  }
  for (const directory of npmPackages) {
    const { name, version } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8")) as {
      name: string;
      version: string;
    };
    directories.set(`${name} ${version}`, directory);
  }
  const sections = [...directories].toSorted().map(([name, directory]) => section(name, directory));
  return [section("cellwake", root), ...sections].join("\n\n");
}

function section(name: string, directory: string): string {
  const texts = readdirSync(directory, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name))
    .map((entry) => readFileSync(join(directory, entry.name), "utf8").trim());
  // Some distributions of Go move its licence out of GOROOT.
  if (texts.length === 0 && name === "Go")
    texts.push("BSD 3-Clause licence, as for golang.org/x/text below. Copyright The Go Authors.");
  if (texts.length === 0 && directory.includes("node_modules")) {
    const { license, author } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8")) as {
      license?: string;
      author?: unknown;
    };
    if (license)
      texts.push(`${license} licence, as its package.json declares. Author: ${JSON.stringify(author ?? "not named")}.`);
  }
  if (name.startsWith("pyodide "))
    texts.push(
      "Source: https://github.com/pyodide/pyodide. It holds CPython, under the Python Software Foundation Licence: https://docs.python.org/3/license.html",
    );
  if (texts.length === 0) throw new Error(`${name} has no licence file`);
  return [`==== ${name} ====`, ...texts].join("\n\n");
}
