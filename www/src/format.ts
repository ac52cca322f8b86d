import { choices, definitions, yours, type Choice, type Kind, type Method, type Scene } from "./solver/protocol";

/** Rounds to significant digits, without trailing zeros. */
export function significant(value: number, digits = 3): string {
  return String(Number(value.toPrecision(Math.max(digits, Math.min(15, Math.ceil(Math.log10(Math.abs(value) + 1)))))));
}

export function watts(value: number, digits = 3): string {
  if (value === 0 || value >= 0.9995) return `${significant(value, digits)} W`;
  if (value >= 0.9995e-3) return `${significant(value * 1e3, digits)} mW`;
  return `${significant(value * 1e6, digits)} µW`;
}

export function metres(value: number): string {
  return value >= 1000 ? `${significant(value / 1000, 2)} km` : `${value >= 1 ? Math.round(value) : significant(value, 1)} m`;
}

export function duration(seconds: number): string {
  if (seconds < 1e-4) return "<0.1 ms"; // browsers blur their clocks below this
  return seconds < 1 ? `${significant(seconds * 1e3, seconds < 1e-3 ? 1 : 2)} ms` : `${significant(seconds, 2)} s`;
}

/** Those that give four digits, as the command prints. Trailing zeros stay, since a bill counts up. */
export function kWhDecimals(value: number): number {
  const mostDecimals = 7;
  return value > 0 ? Math.max(0, Math.min(mostDecimals, 3 - Math.floor(Math.log10(Number(value.toPrecision(4)))))) : 4;
}

export const kWh = (value: number) => `${value.toFixed(kWhDecimals(value))} kWh`;

export function clockTime(hour: number): string {
  const minutes = Math.round(hour * 60);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

export function percent(share: number): string {
  if (share > 0 && share < 1e-4) return "<0.01%";
  return `${Number((100 * share).toFixed(Math.abs(share) < 0.01 ? 2 : 1))}%`.replace("-", "−");
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function nodeName(scene: Scene, kind: Kind, index: number): string {
  const name = scene[kind][index]?.name;
  return `${kind === "aps" ? "AP" : "User"} ${index}${name ? ` (${name})` : ""}`;
}

export const mostListed = 7;

/** "AP 2", "APs 2, 5 and 7", or "12 APs" when a list would be too long to hear. */
export function listed(indices: number[], noun: string): string {
  if (indices.length > mostListed) return count(indices.length, noun);
  if (indices.length === 1) return `${noun} ${indices[0]}`;
  return `${noun}s ${indices.slice(0, -1).join(", ")} and ${indices.at(-1)}`;
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const definitionOf = (method: Choice) =>
  definitions.find(({ name }) => name === method) ??
  (method === yours ? { title: "Yours", origin: "in Python" } : { title: "Your turn", origin: "by hand" });

export const methodName = (method: Choice) => definitionOf(method).title;
export const methodOrigin = (method: Choice) => definitionOf(method).origin;
export const methodTitle = (method: Choice) =>
  method === "paper" || !methodOrigin(method) ? methodName(method) : `${methodName(method)} (${methodOrigin(method)})`;

/** Each method's mark in a chart: as a letter, and by its name in Plot. */
const marks = [
  ["●", "circle"],
  ["▲", "triangle"],
  ["■", "square"],
  ["◆", "diamond"],
  ["★", "star"],
  ["✚", "cross"],
  ["Y", "wye"],
  ["⬢", "hexagon"],
  ["◇", "diamond2"],
  ["●", "circle"],
] as const;

export const methodMark = (method: Method) => marks[choices.indexOf(method) % marks.length] ?? marks[0];

/** A method's line in a chart's key. */
export function methodKey(method: Method): string {
  return `${methodMark(method)[0]} ${methodTitle(method)}`;
}

export function missTargets(users: number[]): string {
  return `${listed(users, "user")} ${users.length === 1 ? "misses its target" : "miss their targets"}`;
}

export function decibels(ratio: number): string {
  return ratio > 0 ? `${(10 * Math.log10(ratio)).toFixed(1)} dB`.replace("-", "−") : "none";
}

export const signed = (value: number) => String(value).replace("-", "−");

export const targetOf = ({ users, scenario }: Scene, user: number) => users[user]?.target_se ?? scenario.target_se;

/** Rounds down, so that a rate just under its target is not shown as meeting it. */
export const rateBelow = (se: number) => significant(Math.floor(se * 100 + 1e-9) / 100);

/** Gives a whole number a decimal, since "2 of 2" would read as a count. */
export const asRate = (digits: string) => (/^\d+$/.test(digits) ? `${digits}.0` : digits);

/** Many keyboards offer only a decimal comma. 1,000 could be either, and is left to be refused. */
export const withDecimalPoint = (text: string) => text.trim().replace(/^(-?0),(\d+)$|^(-?\d+),(\d\d?)$/, "$1$3.$2$4");

/** A spectral efficiency as the rate that it gives on a scene's bandwidth. */
export const dataRate = ({ scenario }: Scene, se: number) => bitRate(se * scenario.bandwidth_hz);

export function bitRate(bits: number): string {
  return bits >= 1e9
    ? `${significant(bits / 1e9)} Gbit/s`
    : bits >= 1e5
      ? `${significant(bits / 1e6)} Mbit/s`
      : `${significant(bits / 1e3)} kbit/s`;
}

/** Rounds down, so that the target shown can be met. */
export function attainable(se: number): number {
  const scale = 10 ** Math.max(2, 2 - Math.ceil(Math.log10(se)));
  return Math.min(20, Number((Math.floor(se * scale) / scale).toPrecision(6)));
}
