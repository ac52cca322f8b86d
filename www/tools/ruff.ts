// Lints the project's Python with ruff, which comes through npm like the other tools.

import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths";

const settings = { "line-length": 130, "target-version": "py39", lint: { select: ["E", "F", "W", "B", "I", "UP", "RET"] } };
const ruff = new Workspace(settings, PositionEncoding.Utf16);
const files = ["core/program", "assets/examples", "docs/answers"].flatMap((folder) =>
  readdirSync(join(root, folder)).flatMap((name) => (name.endsWith(".py") ? [join(folder, name)] : [])),
);
for (const file of files) {
  for (const { code, message, start_location } of ruff.check(readFileSync(join(root, file), "utf8"))) {
    console.error(`${file}:${start_location.row}: ${code} ${message}`);
    process.exitCode = 1;
  }
}
