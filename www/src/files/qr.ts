import { encode } from "uqr";
import { svg } from "../dom";

/** Returns the code for a link, a unit to a square, or undefined if it is too long for one. */
export function qrCode(link: string): SVGElement | undefined {
  const mostBytes = 2953; // the largest code, with the least error correction
  if (new TextEncoder().encode(link).length > mostBytes) return undefined;
  const { data, size } = encode(link, { ecc: "L", boostEcc: true, border: 4 });
  const dark = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  const box = { width: size, height: size };
  return svg(
    "svg",
    { ...box, viewBox: `0 0 ${size} ${size}`, role: "img", "aria-label": "QR code of the link", "shape-rendering": "crispEdges" },
    svg("rect", { ...box, fill: "#fff" }),
    svg("path", { d: dark, fill: "#000" }),
  );
}

export const tooLong = (link: string) => `This link is too long for a QR code (${link.length} characters).`;
