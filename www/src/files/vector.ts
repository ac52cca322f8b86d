// A chart as a file of its own. On the page, style sheets give it its look.

import { themeColour } from "../dom";

const looks = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linejoin",
  "opacity",
  "font-size",
  "font-weight",
  "font-family",
  "paint-order",
];

/** Returns the markup of a chart that is drawn at some size. It stands in `holder` meanwhile, to take that element's styles. */
export function standalone(chart: SVGElement, holder: HTMLElement, { width, height }: { width: number; height: number }): string {
  holder.append(chart);
  for (const element of chart.querySelectorAll("*")) {
    const style = getComputedStyle(element);
    for (const look of looks) element.setAttribute(look, style.getPropertyValue(look));
  }
  chart.remove();
  const whole = { width, height, viewBox: `0 0 ${width} ${height}`, style: `background: ${themeColour("ground")}` };
  for (const [name, value] of Object.entries(whole)) chart.setAttribute(name, String(value));
  return new XMLSerializer().serializeToString(chart);
}

export async function imageOf(markup: string): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(markup)}`;
  await image.decode();
  return image;
}
