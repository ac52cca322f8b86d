// A part of its own, fetched when Share is first opened.

import { encode } from "uqr";
import { svg } from "../dom";

/** Returns the code for a link, or undefined if it is too long for one. */
export function qrCode(link: string): SVGElement | undefined {
  const mostBytes = 2953; // the largest code, with the least error correction
  if (new TextEncoder().encode(link).length > mostBytes) return undefined;
  const { data, size } = encode(link, { ecc: "L", boostEcc: true, border: 4 });
  const dark = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return svg(
    "svg",
    { viewBox: `0 0 ${size} ${size}`, role: "img", "aria-label": "QR code of the link", "shape-rendering": "crispEdges" },
    svg("rect", { width: size, height: size, fill: "#fff" }),
    svg("path", { d: dark, fill: "#000" }),
  );
}
