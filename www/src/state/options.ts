// The keys of a link that are not the scenario's.

import tour from "../../../assets/tour.json";
import { choices as methodChoices, rivals, type Method } from "../solver/protocol";

export const controlNames = [
  "users",
  "aps",
  "antennas",
  "p_bb_w",
  "delta",
  "target_se",
  "method",
  "presets",
  "layout",
  "interval_s",
  "traffic",
  "warm_start",
  "precoder",
  "curve",
  "small_cells",
  "pilots",
] as const;
export type Control = (typeof controlNames)[number];

/** Each key's values; the first is its default. */
const choices = {
  method: methodChoices,
  view: ["map", "how", "table", "figures", "day", "code"],
  field: ["1", "0"],
  theme: ["dark", "light"],
  embed: ["0", "1"],
  outline: ["0", "1"],
  autoplay: ["1", "0"],
  clicker: ["slides", "steps"],
  reveal: ["0", "1"],
  waking: ["0", "1"],
  margins: ["0", "1"],
  cells: ["one", "both"],
  figure: ["all", "power", "aps", "efficiency", "served"],
} as const;

type Choices = { [Key in keyof typeof choices]: (typeof choices)[Key][number] };

/** The keys that take a number: what each allows, and its words. */
const numbers = {
  step: [(n: number) => Number.isInteger(n) && n >= 1 && n < 1e6, "a whole number from 1"],
  hour: [(n: number) => n >= 0 && n <= 24, "a number from 0 to 24"],
  first_seed: [(n: number) => Number.isSafeInteger(n) && n < 9e15, "a whole number from 0"],
  tour: [(n: number) => Number.isInteger(n) && n >= 1 && n <= tour.length, `a stop from 1 to ${tour.length}`],
} as const;

/** The keys that take some of a list. */
const lists = { controls: controlNames, rivals };

/** How the work is shown. */
export interface View extends Omit<Choices, "method"> {
  /** The controls to show; all if left out. */
  controls?: Control[];
  /** The methods compared beyond the usual three. */
  rivals?: Method[];
  /** The step to rest on, from 1. Like the hour, it is where the player last started. */
  step?: number;
  /** The time of day to rest on. */
  hour?: number;
  /** The tour's stop, from 1. */
  tour?: number;
  /** The seed of the first network that Score takes. */
  first_seed?: number;
  /** The key along the axis of Figures, and its values as they were typed. Go checks both. */
  vary?: string;
  values?: string;
}

export interface Options extends View {
  method: Choices["method"];
  /** The APs that the visitor has woken, ascending. */
  serve?: readonly number[];
  /** The visitor's Python, as a link holds it: percent-encoded, or packed. */
  code?: string;
}

/** The keys for the rest of the work, which link.ts writes and reads. */
export const workKeys = ["plan", "imported", "setups", "setup", "back", "entrants"] as const;

export interface ParsedFragment {
  options: Options;
  /** The values of `workKeys`, as written. */
  parts: Partial<Record<(typeof workKeys)[number], string>>;
  /** The pairs left for Go to read. */
  scenario: string;
  ignored: string[];
}

/** A link to a stop of the tour with no scenario of its own stands for that stop's link. */
export function parseFragment(fragment: string): ParsedFragment {
  const own = parsePairs(fragment.replace(/^#/, ""));
  const stop = tour[(own.options.tour ?? 0) - 1];
  return stop && !own.scenario ? parsePairs(`${stop}&${fragment.replace(/^#/, "")}`) : own;
}

function parsePairs(fragment: string): ParsedFragment {
  const options: Record<string, unknown> = Object.fromEntries(Object.entries(choices).map(([key, values]) => [key, values[0]]));
  const parts: Record<string, string> = {};
  const rest: string[] = [];
  const ignored: string[] = [];
  for (const pair of fragment.split("&").filter(Boolean)) {
    const [key = "", value = ""] = pair.slice(0, 8000).replaceAll(/%2C/gi, ",").split("=");
    const refuse = (allowed: string, given = value) => ignored.push(`${key} must be ${allowed}, not "${given.slice(0, 40)}"`);
    const items = value.split(",").filter((item) => item && item !== "none");
    if (Object.hasOwn(choices, key)) {
      const allowed: readonly string[] = choices[key as keyof Choices];
      if (allowed.includes(value)) options[key] = value;
      else refuse(allowed.join(" or "));
    } else if (Object.hasOwn(numbers, key)) {
      const [allows, allowed] = numbers[key as keyof typeof numbers];
      if (/^[\d.]+$/.test(value) && allows(Number(value))) options[key] = Number(value);
      else refuse(allowed);
    } else if (key === "vary" || key === "values") {
      const text = value.replaceAll(/%3A/gi, ":").replaceAll(/%2B/gi, "+").replaceAll("%20", "");
      if (!isPlainList(text)) refuse(key === "vary" ? "a setting’s key" : "A,B,C or FROM:TO:STEP");
      else options[key] = key === "vary" ? text.replaceAll("-", "_") : text;
    } else if (key === "code") {
      options.code = pair.slice("code=".length);
    } else if (workKeys.some((known) => known === key)) {
      parts[key] = pair.slice(key.length + 1);
    } else if (key === "serve") {
      options.serve = parseAPs(value);
      if (!options.serve) refuse("AP numbers with commas");
    } else if (Object.hasOwn(lists, key)) {
      const known: readonly string[] = lists[key as keyof typeof lists];
      options[key] = known.filter((name) => items.includes(name));
      const unknown = items.filter((name) => !known.includes(name));
      if (unknown.length > 0) refuse(`among ${known.join(", ")}`, unknown.join(","));
    } else {
      rest.push(pair);
    }
  }
  if (options.serve && options.method !== "manual") ignored.push("serve needs method=manual");
  if (options.hour !== undefined && options.view !== "day") ignored.push("hour needs view=day");
  if (options.margins === "1" && options.view !== "day") ignored.push("margins needs view=day");
  return { options: options as unknown as Options, parts, scenario: rest.join("&"), ignored };
}

/** Whether a text can stand in a link as it is. */
export const isPlainList = (text: string) => /^[\w.,:+-]{1,1000}$/.test(text);

export function parseAPs(text: string): number[] | undefined {
  const items = text.split(/,|%2C/i).filter((item) => item && item !== "none");
  return items.every((item) => /^\d{1,4}$/.test(item)) ? [...new Set(items.map(Number))].toSorted((a, b) => a - b) : undefined;
}

export function formatFragment(scenario: string, options: Options): string {
  const pairs = scenario ? [scenario] : [];
  for (const [key, values] of Object.entries(choices)) {
    const value = options[key as keyof Choices];
    if (key === "method" || value !== values[0]) pairs.push(`${key}=${value}`);
  }
  if (options.method === "manual" && options.serve?.length) pairs.push(`serve=${options.serve.join(",")}`);
  if (options.rivals?.length) pairs.push(`rivals=${options.rivals.join(",")}`);
  if (options.controls) pairs.push(`controls=${options.controls.join(",") || "none"}`);
  for (const key of ["step", "hour", "tour", "first_seed", "vary", "values", "code"] as const) {
    if (options[key] !== undefined) pairs.push(`${key}=${options[key]}`);
  }
  return pairs.join("&");
}
