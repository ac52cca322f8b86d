import { readFileSync } from "node:fs";
import { join } from "node:path";
import { www } from "./paths";

export const version: string = JSON.parse(readFileSync(join(www, "package.json"), "utf8")).version;
