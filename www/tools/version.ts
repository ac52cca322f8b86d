import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths";

/** The command embeds the same file. */
export const version = readFileSync(join(root, "assets/version.txt"), "utf8").trim();
