// The chart as a file, with the key and the axis's name that the page has beside it.

import { byId, download, svg } from "../dom";
import { standalone } from "../files/vector";
import { methodMark } from "../format";
import { CurveChart, isProven, parts, type TradeOff } from "./chart";

export function saveCurve(tradeOff: TradeOff): void {
  const [width, height, em, margin] = [720, 440, 15, 12];
  const chart = new CurveChart(tradeOff, { width: width - 2 * margin, height: height - 5 * em - margin, em });
  const { points, plan } = tradeOff;
  const key: SVGElement[] = [];
  let x = margin;
  for (const { name, title } of parts.filter((part) => points.some((point) => point[part.key] > 0))) {
    key.push(svg("rect", { "data-part": name, x, y: height - 1.7 * em, width: 0.8 * em, height: 0.8 * em }));
    key.push(svg("text", { x: x + 1.1 * em, y: height - em }, title));
    x += (2 + 0.55 * title.length) * em;
  }
  if (plan)
    key.push(svg("text", { x, y: height - em, "data-method": plan.method }, `${methodMark(plan.method)[0]} ${plan.title}`));
  const axis = `APs serving${isProven(tradeOff) ? "" : " (pale bars are the best plans found, not proven)"}`;
  const whole = svg(
    "svg",
    { style: `font-size: ${em}px` },
    svg("g", { transform: `translate(${margin} ${margin})` }, ...chart.draw()),
    svg("text", { x: width / 2, y: height - 3.6 * em, "text-anchor": "middle" }, axis),
    ...key,
  );
  download("cellwake-curve.svg", standalone(whole, byId("curve"), { width, height }), "image/svg+xml");
}
