// The Day view's two charts. They are redrawn many times a second as the day comes in, so they are bare SVG.

import { svg } from "../dom";
import { methodNames, significant, sum } from "../format";
import { methods, type Frame, type Method, type Pricing } from "../solver/protocol";

export interface Size {
  width: number;
  height: number;
  /** The size of text. */
  em: number;
}

type Point = [x: number, y: number];

const path = (points: Point[]) => points.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
const text = (x: number, y: number, anchor: string, content: string, kind = "") =>
  svg("text", { x, y, "text-anchor": anchor, class: kind }, content);
const methodLine = (method: Method, points: Point[]) => svg("path", { d: path(points), class: "line", "data-method": method });

/** Traffic, and each method's power with waking by the quarter hour. It spans the whole width, as its scrubber does. */
export function dayChart(frames: Frame[], decisions: number, traffic: number[], { width, height, em }: Size): SVGElement[] {
  const bins = 96;
  const [top, bottom] = [1.4 * em, height - 1.3 * em];
  const x = (hour: number) => (hour / 24) * width;
  const quarters = Array.from({ length: bins }, (_, i) =>
    frames.slice(Math.ceil((i * decisions) / bins), Math.ceil(((i + 1) * decisions) / bins)),
  );
  const means = (read: (frame: Frame) => number) =>
    quarters.filter((part) => part.length > 0).map((part) => sum(part.map(read)) / part.length);
  const powers = methods.map((method) => means(({ plans }) => plans[method]?.power_w ?? 0));
  const highest = Math.max(1e-12, ...powers.flat());
  const points = (watts: number[]) =>
    watts.map((w, i): Point => [x(((i + 0.5) * 24) / bins), bottom - (w / highest) * (bottom - top)]);
  const busy = [...traffic, traffic[0] ?? 0].map((share, hour): Point => [x(hour), bottom - share * (bottom - top)]);
  return [
    svg("path", { d: `${path(busy)}V${bottom}H0z`, class: "traffic" }),
    ...quarters.flatMap((part, i) =>
      part.some(({ impossible }) => impossible)
        ? [svg("rect", { x: (i * width) / bins, y: bottom - 4, width: width / bins, height: 4, class: "impossible" })]
        : [],
    ),
    svg("path", { d: path(points(means(({ floor_w }) => floor_w))), class: "line floor" }),
    ...methods.map((method, i) => methodLine(method, points(powers[i] ?? []))),
    text(2, em, "start", `Power with waking, up to ${significant(highest)} W`),
    text(width - 2, em, "end", width > 30 * em ? "Shaded: traffic. Dashed: floor" : "Shaded: traffic"),
    ...[0, 6, 12, 18, 24].map((hour) =>
      text(x(hour), height - 0.2 * em, hour === 0 ? "start" : hour === 24 ? "end" : "middle", `${hour} h`),
    ),
  ];
}

/** A day's energy against the time between decisions. */
export function intervalChart(
  { intervals_s, kwh, crossing_s }: Pricing,
  nowS: number,
  { width, height, em }: Size,
): SVGElement[] {
  const [left, right, top, bottom] = [2.6 * em, width - em, 0.6 * em, height - 1.3 * em];
  const [shortest = 1, longest = 1] = [intervals_s[0], intervals_s.at(-1)];
  const x = (seconds: number) => left + (Math.log(seconds / shortest) / Math.log(longest / shortest)) * (right - left);
  const all = methods.flatMap((method) => kwh[method] ?? []);
  const low = Math.min(...all);
  // The optimum's climb at short intervals would flatten the crossing.
  const high = Math.max(Math.min(Math.max(...all), 1.8 * low), low * 1.01, 1e-12);
  const y = (energy: number) => bottom - 3 - ((energy - low) / (high - low)) * (bottom - 3 - top);
  const rule = (seconds: number | undefined, kind: string) =>
    seconds && seconds >= shortest && seconds <= longest
      ? [svg("path", { d: `M${x(seconds)} ${top}V${bottom}`, class: `line ${kind}` })]
      : [];
  return [
    svg("path", { d: `M${left} ${top}V${bottom}H${right}`, class: "line axis" }),
    ...rule(nowS, "now"),
    ...rule(crossing_s, "floor"),
    svg(
      "svg",
      { x: 0, y: 0, width, height: bottom },
      ...methods.map((method) =>
        methodLine(
          method,
          intervals_s.map((seconds, i) => [x(seconds), y(kwh[method]?.[i] ?? 0)]),
        ),
      ),
    ),
    ...methods.map((method, i) =>
      svg(
        "text",
        { x: right, y: top + (i + 0.5) * 1.1 * em, "text-anchor": "end", "data-method": method },
        methodNames[method].name,
      ),
    ),
    ...[low, high].map((energy) => text(left - 3, y(energy) + 0.3 * em, "end", significant(energy, 2))),
    ...[2, 10, 60, 300].map((seconds) =>
      text(x(seconds), height - 0.2 * em, seconds === longest ? "end" : "middle", `${seconds} s`),
    ),
  ];
}
