import jsQR from "jsqr";
import { PNG } from "pngjs";

/** What the QR code in a PNG says. */
export function scan(png) {
  const { data, width, height } = PNG.sync.read(png);
  return jsQR(new Uint8ClampedArray(data), width, height)?.data;
}
