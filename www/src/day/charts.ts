// The Day view's two charts. They are redrawn many times a second as the day comes in, so they are bare SVG.

import { svg } from "../dom";
import { methodKey, methodMark, significant, sum } from "../format";
import type { Frame, Method } from "../solver/protocol";
import { lowerBoundW, marksAt } from "./ledger";
import type { DayRun } from "./run";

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
export function dayChart(day: DayRun, methods: Method[], shown: Method, { width, height, em }: Size): SVGElement[] {
  const { frames } = day;
  const [decisions, traffic] = [frames.length, day.setting.value?.traffic ?? []];
  const bins = 96;
  const [top, bottom] = [1.4 * em, height - 1.3 * em];
  const x = (hour: number) => (hour / 24) * width;
  const quarters = Array.from({ length: bins }, (_, i) =>
    frames.slice(Math.ceil((i * decisions) / bins), Math.ceil(((i + 1) * decisions) / bins)),
  );
  /** As far as they are known. */
  const means = (read: (frame: Frame) => number | undefined) => {
    const all = quarters.map((part) => sum(part.map((frame) => read(frame) ?? NaN)) / part.length);
    return all.slice(0, [...all, NaN].findIndex(Number.isNaN));
  };
  const powers = methods.map((method) => means(({ plans }) => plans[method] && plans[method].power_w + plans[method].waking_w));
  const outageTicks = frames.map(({ plans, impossible_later }, d) =>
    plans[shown]?.outage && !impossible_later ? `M${x((24 * (d + 0.5)) / decisions).toFixed(1)} ${bottom}v${-0.7 * em}` : "",
  );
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
    svg("path", { d: path(points(means(lowerBoundW))), class: "line bound" }),
    ...methods.map((method, i) => methodLine(method, points(powers[i] ?? []))),
    svg("path", { d: outageTicks.join(""), class: "line outage" }),
    text(2, em, "start", `Power with waking, up to ${significant(highest)} W`),
    text(width - 2, em, "end", width > 38 * em ? "Shaded: traffic. Dashed: lower bound. Ticks: outage" : "Ticks: outage"),
    ...[0, 6, 12, 18, 24].map((hour) =>
      text(x(hour), height - 0.2 * em, hour === 0 ? "start" : hour === 24 ? "end" : "middle", `${hour} h`),
    ),
  ];
}

/** Energy against outage: a curve for each method, along which its margin grows. */
export function tradeOffChart(day: DayRun, methods: Method[], { width, height, em }: Size): SVGElement[] {
  const margins = day.setting.value?.margins_db ?? [];
  const curves = methods.map((method) => day.curve(method));
  const [bills, lowerBoundKWh] = [curves.flat(), marksAt(day.frames, day.frames.length - 1)?.lowerBoundKWh];
  const [left, right, top, bottom] = [4 * em, width - 1.5 * em, 3.4 * em, height - 3 * em];
  const energies = [...bills.map(({ kwh }) => kwh), ...(lowerBoundKWh ? [lowerBoundKWh] : [])];
  const isWhole = bills.length === methods.length * margins.length;
  const note = isWhole
    ? `Leftwards, the margin grows from 0 to ${margins.at(-1)} dB`
    : `Computing… ${bills.length} of ${methods.length * margins.length} days`;
  const titles = [
    text(em, 1.4 * em, "start", "Energy in a day (kWh)", "title"),
    text(em, 2.6 * em, "start", day.error.value ? "" : note),
  ];
  if (bills.length === 0) return titles;

  const across = ticks(0, Math.max(1, ...bills.map(({ outageShare }) => 100 * outageShare)));
  const up = ticks(Math.min(...energies), Math.max(1.01 * Math.min(...energies), ...energies, 1e-12));
  const along = (value: number, [first = 0, ...rest]: number[]) => (value - first) / ((rest.at(-1) ?? 1) - first);
  const x = (percent: number) => left + along(percent, across) * (right - left);
  const y = (kwh: number) => bottom - along(kwh, up) * (bottom - top);
  const level = (kwh: number, kind: string) => svg("path", { d: `M${left} ${y(kwh)}H${right}`, class: `line ${kind}` });
  return [
    ...titles,
    ...up.flatMap((kwh) => [level(kwh, "grid"), text(left - 5, y(kwh) + 0.3 * em, "end", significant(kwh, 4))]),
    ...across.map((percent) => text(x(percent), bottom + 1.2 * em, "middle", `${significant(percent)}%`)),
    text((left + right) / 2, height - 0.5 * em, "middle", "Outage", "title"),
    ...(lowerBoundKWh
      ? [level(lowerBoundKWh, "bound"), text(left + 5, y(lowerBoundKWh) - 0.4 * em, "start", "Lower bound")]
      : []),
    ...methods.flatMap((method, i) => {
      const points = (curves[i] ?? []).map(({ outageShare, kwh }): Point => [x(100 * outageShare), y(kwh)]);
      const label = ([at, down]: Point, anchor: string, content: string) =>
        svg("text", { x: at, y: down + 0.32 * em, "text-anchor": anchor, "data-method": method }, content);
      return [
        methodLine(method, points),
        ...points.map((point) => label(point, "middle", methodMark(method)[0])),
        label([right, top + (i + 0.8) * 1.2 * em], "end", methodKey(method)),
      ];
    }),
  ];
}

/** A few round numbers that span a range. */
function ticks(low: number, high: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (factor * decade) <= 6) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) => (first + i) * step);
}
