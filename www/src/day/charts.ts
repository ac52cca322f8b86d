// The day's two charts. They are redrawn many times a second as the day comes in, so they are bare SVG.

import { Axes, line, pathOf, round, text, ticks, type Point } from "../charts/axes";
import { svg } from "../dom";
import { count, methodKey, methodMark, methodName, significant, sum, watts } from "../format";
import type { Size } from "../part";
import type { Frame, Method } from "../solver/protocol";
import { lowerBoundW, marksAt } from "./ledger";
import type { DayRun } from "./run";
import { daySavings, lessOrMore } from "./words";

const bins = 96;

/** The mean of each quarter hour, as far as they are known. */
function byQuarter(values: (number | undefined)[]): number[] {
  const all = Array.from({ length: bins }, (_, i) => {
    const part = values.slice(Math.ceil((i * values.length) / bins), Math.ceil(((i + 1) * values.length) / bins));
    return sum(part.map((value) => value ?? NaN)) / part.length;
  });
  return all.slice(0, [...all, NaN].findIndex(Number.isNaN));
}

/**
 * One method's power with waking, under that of all awake and of the fixed set, with the saving shaded. It spans the
 * whole width, as its scrubber does. With other methods, it has their lines, the traffic and the lower bound too.
 */
export function savingChart(day: DayRun, shown: Method, size: Size, others?: Method[]): SVGElement[] {
  const [{ frames }, fixed, savings] = [day, day.fixed.value, daySavings(day, shown)];
  const series = (read: (frame: Frame) => number | undefined) => byQuarter(frames.map(read));
  const powerOf = (method: Method) => series(({ plans }) => plans[method] && plans[method].power_w + plans[method].waking_w);
  const [own, allOn] = [powerOf(shown), series(({ lower_bound }) => lower_bound?.always_on_w)];
  const highestW = Math.max(
    1e-12,
    day.scene.aps.length * day.scene.fixed_w,
    ...allOn,
    ...own,
    ...(others ?? []).flatMap(powerOf),
  );
  const axes = new Axes(size, [1.5, 0, 1.8, 0], [0, 24], [0, highestW]);
  const { em, top, bottom, right } = axes;
  /** A level for each quarter hour. */
  const stairs = (powers: number[]) =>
    powers
      .flatMap((powerW, i) => [axes.at((24 * i) / bins, powerW), axes.at((24 * (i + 1)) / bins, powerW)])
      .filter(([, y], i, all) => round(y) !== round(all[i - 1]?.[1] ?? NaN) || round(y) !== round(all[i + 1]?.[1] ?? NaN));
  const area = (upper: number[], lower: number[], kind: string) =>
    svg("path", { d: pathOf([...stairs(upper), ...stairs(lower).toReversed()]), class: kind });
  const saved = allOn.slice(0, own.length);
  const fixedW = fixed?.set ? byQuarter(fixed.powers_w) : [];
  const fixedY = axes.y(Math.max(...fixedW.slice(0, bins / 3), 0));
  const marks = (isMarked: (frame: Frame) => boolean | undefined, height: number) =>
    frames
      .map((frame, d) =>
        isMarked(frame) ? `M${round(axes.x((24 * (d + 0.5)) / frames.length))} ${round(bottom + 1)}v${round(height)}` : "",
      )
      .join("");
  const traffic = day.setting.value?.traffic ?? [];
  const fixedWords =
    fixed?.set &&
    `${count(fixed.set.serving.length, "AP")} left on${savings.fixed === undefined ? "" : `: ${lessOrMore(savings.fixed)}`}`;
  const usedKey = [
    svg("path", {
      d: `M${round(right)} ${round(em)}v${round(-0.7 * em)}h${round(-0.7 * em)}v${round(0.7 * em)}z`,
      class: "used",
    }),
    text([right - em, em], "end", `used by ${methodName(shown)}`, "", { "data-ink": "serving" }),
  ];
  const headline = Math.min(3 * em, (fixedW.length > 0 ? fixedY - top - em : bottom - top) / 2.2);
  return [
    area(
      saved,
      saved.map((allW, i) => Math.min(allW, own[i] ?? 0)),
      "saving",
    ),
    area(
      own,
      own.map(() => 0),
      "used",
    ),
    ...(others
      ? [
          line(
            [...traffic, traffic[0] ?? 0].map((share, hour) => axes.at(hour, share * highestW)),
            "traffic",
          ),
          line(stairs(series(lowerBoundW)), "bound"),
          ...others
            .filter((method) => method !== shown)
            .map((method) => line(stairs(powerOf(method)), "", { "data-method": method })),
        ]
      : []),
    line(stairs(allOn), "all-on"),
    line(stairs(fixedW), "fixed"),
    svg("path", { d: marks(({ impossible }) => impossible, 0.2 * em), class: "line impossible" }),
    svg("path", {
      d: marks(({ plans, impossible_later }) => plans[shown]?.outage && !impossible_later, 0.5 * em),
      class: "line outage",
    }),
    text([0, em], "start", allOn.length > 0 ? `all awake: ${watts(sum(allOn) / allOn.length, 2)}` : "", "strong"),
    text(
      [right, em],
      "end",
      others ? (size.width > 38 * em ? "Dotted: traffic and lower bound. Ticks: outage" : "Ticks: outage") : "",
      "",
    ),
    text([0.3 * em, fixedY - top > 2 * em ? fixedY - 0.4 * em : fixedY + 1.1 * em], "start", fixedWords || "", "strong"),
    ...(others ? [] : usedKey),
    ...(savings.own !== undefined && headline > 0.9 * em
      ? [
          text([right / 2, top + 1.45 * headline], "middle", lessOrMore(savings.own), "headline", {
            "font-size": round(headline),
          }),
        ]
      : []),
    ...axes.bottomAxis((hour) => `${hour}:00`, [0, 6, 12, 18, 24], 0.45),
  ];
}

/** Energy against outage: a curve for each method, along which its margin grows. */
export function tradeOffChart(day: DayRun, methods: Method[], size: Size): SVGElement[] {
  const [{ em, height }, margins] = [size, day.setting.value?.margins_db ?? []];
  const curves = methods.map((method) => day.curve(method));
  const [bills, lowerBoundKWh] = [curves.flat(), marksAt(day.frames, day.frames.length - 1)?.lowerBoundKWh];
  const energies = [...bills.map(({ kwh }) => kwh), ...(lowerBoundKWh ? [lowerBoundKWh] : [])];
  const isWhole = bills.length === methods.length * margins.length;
  const note = isWhole
    ? `Leftwards, the margin grows from 0 to ${margins.at(-1)} dB`
    : `Computing… ${bills.length} of ${methods.length * margins.length} days`;
  const titles = [
    text([em, 1.4 * em], "start", "Energy in a day (kWh)", "title"),
    text([em, 2.6 * em], "start", day.error.value ? "" : note),
  ];
  if (bills.length === 0) return titles;

  const [least, most] = [Math.min(...energies), Math.max(1.01 * Math.min(...energies), ...energies, 1e-12)];
  const [worst, spare] = [Math.max(1, ...bills.map(({ outageShare }) => 100 * outageShare)), 0.08 * (most - least)];
  const axes = new Axes(size, [3.4, 1.5, 3, 4.2], [0, 1.05 * worst], [Math.max(0, least - spare), most + spare]);
  return [
    ...titles,
    ...axes.leftAxis((kwh) => significant(kwh, 4)),
    ...axes.bottomAxis((percent) => `${significant(percent)}%`, ticks(axes.across, 6)),
    text([(axes.left + axes.right) / 2, height - 0.5 * em], "middle", "Outage", "title"),
    ...(lowerBoundKWh
      ? [axes.level(lowerBoundKWh, "bound"), text([axes.left + 5, axes.y(lowerBoundKWh) - 0.4 * em], "start", "Lower bound")]
      : []),
    ...methods.flatMap((method, i) => {
      const points = (curves[i] ?? []).map(({ outageShare, kwh }) => axes.at(100 * outageShare, kwh));
      const own = { "data-method": method };
      const mark = ([x, y]: Point) => text([x, y + 0.32 * em], "middle", methodMark(method)[0], "", own);
      const key = text([axes.right, axes.top + (i + 1.1) * 1.2 * em], "end", methodKey(method), "", own);
      return [line(points, "", own), ...points.map(mark), key];
    }),
  ];
}
