// The one font that the page ships, cut down to the letters and weights that it uses.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import subsetFont from "subset-font";
import { bundledPackages } from "./bundle";
import { www } from "./paths";

const ascii = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i)).join("");
const letters = `${ascii}\u00a0‘’“”–−…·×±°µΔΣρ≥≤‹›↓→✓¼²éöü●▲■◆★◇`;

export async function fontRule(moreLetters = ""): Promise<string> {
  const directory = join(www, "node_modules/inter-ui");
  bundledPackages.add(directory);
  const font = await subsetFont(readFileSync(join(directory, "variable/InterVariable.woff2")), letters + moreLetters, {
    targetFormat: "woff2",
    variationAxes: { opsz: 14, wght: { min: 400, max: 700 } },
    keepFeatures: ["kern", "tnum"],
  });
  // A name of our own, so that a machine's other Inter never stands in.
  return `@font-face{font-family:"cellwake Inter";font-weight:400 700;src:url(data:font/woff2;base64,${font.toString("base64")})}`;
}
