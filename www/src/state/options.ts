// The keys of a link that are not the scenario's. One table both reads and writes them.

import ownScenes from "../../../assets/exhibits.json";
import { numberKeys } from "../solver/keys";
import { choices, rivals } from "../solver/methods";

export type Exhibit = keyof typeof ownScenes;
export const exhibits = Object.keys(ownScenes) as Exhibit[];

/** The scenario's keys that have a flag, and so can have a control. */
export const settingKeys = [...numberKeys, "precoder", "small_cells", "warm_start", "traffic"] as const;
export const controlNames = [...settingKeys, "method", "presets", "layout", "curve"] as const;
export type Control = (typeof controlNames)[number];

interface Key<Value> {
  /** Undefined for a text that it refuses. */
  read(text: string): Value | undefined;
  /** Completes "must be". */
  allowed: string;
}

/** The first value is the usual one, which a link leaves out. */
const oneOf = <const Value extends string>(usual: Value, ...others: Value[]) => ({ ...maybeOneOf([usual, ...others]), usual });

function maybeOneOf<const Value extends string>(values: readonly Value[]): Key<Value> {
  return { read: (text) => values.find((value) => value === text), allowed: values.join(" or ") };
}

function number(allowed: string, allows: (value: number) => boolean): Key<number> {
  return { read: (text) => (/^-?[\d.]+$/.test(text) && allows(Number(text)) ? Number(text) : undefined), allowed };
}

const whole = (least: number, most: number) => (value: number) => Number.isInteger(value) && value >= least && value <= most;
const itemsOf = (text: string) => text.split(/,|%2C/i).filter((item) => item && item !== "none");

/** An unknown item is refused, and spares the others. */
function someOf<Value extends string>(known: readonly Value[]) {
  const read = (text: string) => known.filter((name) => itemsOf(text).includes(name));
  return { read, known, allowed: `among ${known.join(", ")}` };
}

function plainText(allowed: string, read: (text: string) => string | undefined = (text) => text): Key<string> {
  const decoded = (text: string) => text.replaceAll(/%3A/gi, ":").replaceAll(/%2B/gi, "+").replaceAll("%20", "");
  return { read: (text) => (isPlainList(decoded(text)) ? read(decoded(text)) : undefined), allowed };
}

/** Text of any length, which stays as the link has it. */
const verbatim: Key<string> = { read: (text) => text, allowed: "" };

/** Whether a text can stand in a link as it is. */
export const isPlainList = (text: string) => /^[\w.,:+-]{1,1000}$/.test(text);

export function parseAPs(text: string): readonly number[] | undefined {
  const items = itemsOf(text);
  return items.every((item) => /^\d{1,4}$/.test(item)) ? [...new Set(items.map(Number))].toSorted((a, b) => a - b) : undefined;
}

function readAgainst(text: string): string | undefined {
  const [, key = "", value] = /^([\w-]+):(.+)$/.exec(text) ?? [];
  const name = key.replaceAll("-", "_");
  return [...settingKeys, "method"].includes(name) ? `${name}:${value}` : undefined;
}

const keys = {
  method: { ...maybeOneOf(choices), usual: "paper" },
  /** 0 is the front door. */
  lab: oneOf("1", "0"),
  /** The part of the story at which the front door opens. */
  story: maybeOneOf([...exhibits, "waking", "recap"]),
  /** The exhibit that fills the window. */
  show: maybeOneOf(exhibits),
  view: oneOf("map", "how", "table", "figures", "day", "code"),
  field: oneOf("1", "0"),
  theme: oneOf("dark", "light"),
  embed: oneOf("0", "1"),
  outline: oneOf("0", "1"),
  autoplay: oneOf("1", "0"),
  clicker: oneOf("slides", "steps"),
  reveal: oneOf("0", "1"),
  waking: oneOf("0", "1"),
  margins: oneOf("0", "1"),
  cells: oneOf("one", "both"),
  figure: oneOf("all", "power", "aps", "efficiency", "served"),
  qr: oneOf("0", "1"),
  /** The APs that the visitor has woken, ascending. */
  serve: { read: parseAPs, allowed: "AP numbers with commas" },
  /** The methods compared beyond the usual three. */
  rivals: someOf(rivals),
  /** The controls to show; the usual ones if left out. */
  controls: someOf(controlNames),
  /** The step to rest on, from 1. Like the hour, it is where the player last started. */
  step: number("a whole number from 1", whole(1, 1e6 - 1)),
  hour: number("a number from 0 to 24", (hour) => hour >= 0 && hour <= 24),
  /** The seed of the first network that Score takes. */
  first_seed: number("a whole number from 0", whole(0, 9e15 - 1)),
  /** The key along the axis of Figures, and its values as they were typed. Go checks both. */
  vary: plainText("a setting’s key", (text) => text.replaceAll("-", "_")),
  values: plainText("A,B,C or FROM:TO:STEP"),
  transmit_dbm: number("a number from -100 to 100", (dbm) => Math.abs(dbm) <= 100),
  against: plainText("a setting’s key or method, a colon and a value, as in pilots:3", readAgainst),
  networks: number("a whole number from 1 to 10000", whole(1, 10_000)),
  /** The node whose card is open. */
  select: plainText("ap:3 or user:5", (text) => /^(ap|user):\d{1,4}$/.exec(text)?.[0]),
  /** The link that an exhibit's Reset goes back to, percent-encoded. */
  start: verbatim,
  /** The visitor's Python: percent-encoded, or packed. */
  code: verbatim,
};

type Keys = typeof keys;
type ValueOf<Name extends keyof Keys> = NonNullable<ReturnType<Keys[Name]["read"]>>;
type Usual = { [Name in keyof Keys]: Keys[Name] extends { usual: string } ? Name : never }[keyof Keys];

export type Options = { [Name in Usual]: ValueOf<Name> } & { [Name in Exclude<keyof Keys, Usual>]?: ValueOf<Name> };
/** How the work is shown. */
export type View = Omit<Options, "method" | "serve" | "code">;

export type Screen = "door" | "lab" | "exhibit";
export const screenOf = ({ show, lab }: View): Screen => (show ? "exhibit" : lab === "0" ? "door" : "lab");

/** The keys for the rest of the work, which link.ts writes and reads. */
export const workKeys = ["plan", "imported", "setups", "setup", "back", "entrants"] as const;

/** Giving one of these makes another network, where the rest only change its settings. */
export const networkKeys = ["aps", "users", "region", "shadowing_db", "survey", "statistics", "gain_db", "correlation"];

export const isKnownKey = (key: string) =>
  Object.hasOwn(keys, key) || [...workKeys, ...settingKeys, ...networkKeys, "pilot_index", "tour", "version"].includes(key);

export interface ParsedFragment {
  options: Options;
  /** The values of `workKeys`, as written. */
  parts: Partial<Record<(typeof workKeys)[number], string>>;
  /** The pairs left for Go to read. */
  scenario: string;
  ignored: string[];
}

/** What took the place of each stop of the tour that releases had, and what it adds to a link with no scenario. */
const tourStops = [
  ["show=map"],
  ["show=louder"],
  ["show=puzzle", "serve=0,1,2,3,4,5,6,7,8,9,10,11,12,13,14"],
  ["show=puzzle"],
  ["show=rivals"],
  ["show=steps"],
  ["show=day"],
  ["view=code", "target_se=1.5&seed=3437&autoplay=0"],
  ["show=curve"],
];

/** An exhibit's link with no scenario stands for that exhibit's own scene. */
export function parseFragment(fragment: string): ParsedFragment {
  const all = fragment.replace(/^#/, "").split("&").filter(Boolean);
  const stop = all.findLast((pair) => pair.startsWith("tour="))?.slice("tour=".length);
  const [successor, ownKeys = ""] = tourStops[Number(stop) - 1] ?? [];
  // A stop's controls were those of its task.
  const given = all.filter((pair) => !pair.startsWith("tour=") && !(successor && pair.startsWith("controls=")));
  const pairs = successor ? [successor, ...given] : given;
  let parsed = parsePairs(all.length > 0 ? pairs : ["lab=0"]);
  const own = [parsed.options.show && ownScenes[parsed.options.show], ownKeys].join("&").split("&").filter(Boolean);
  if (!parsed.scenario && own.length > 0) parsed = parsePairs([...own, ...pairs]);
  if (stop !== undefined && !successor)
    parsed.ignored.push(`tour must be a stop from 1 to ${tourStops.length}, not "${stop.slice(0, 40)}"`);
  return parsed;
}

/** An offline file opens on the link that is saved in it, unless its address has a scene. */
export function withSaved(link: string, saved: string): ParsedFragment {
  const hasScene = parsePairs(link.split("&").filter((pair) => pair && !pair.startsWith("tour="))).scenario !== "";
  return parseFragment(hasScene || /(^|&)(tour|show)=/.test(link) ? link : `${saved}&${link}`);
}

function parsePairs(pairs: string[]): ParsedFragment {
  const values: Record<string, unknown> = {};
  for (const [name, key] of Object.entries(keys)) if ("usual" in key) values[name] = key.usual;
  const [parts, rest, ignored]: [Record<string, string>, string[], string[]] = [{}, [], []];
  for (const pair of pairs) {
    const [name = ""] = pair.split("=", 1);
    const raw = pair.slice(name.length + 1);
    if (workKeys.some((known) => known === name)) parts[name] = raw;
    else if (!Object.hasOwn(keys, name)) rest.push(pair);
    else {
      const key: Key<unknown> & { known?: readonly string[] } = keys[name as keyof Keys];
      const text = key === verbatim ? raw : raw.slice(0, 8000).replaceAll(/%2C/gi, ",");
      const value = key.read(text);
      const unknown = itemsOf(text).filter((item) => key.known?.includes(item) === false);
      if (value !== undefined) values[name] = value;
      if (value === undefined || unknown.length > 0)
        ignored.push(`${name} must be ${key.allowed}, not "${(unknown.join(",") || text).slice(0, 40)}"`);
    }
  }
  const options = values as Options;
  if (options.story && !pairs.includes("lab=1")) options.lab = "0";
  if (options.show === "louder") options.serve ??= [0];
  if (options.show === "louder" || options.show === "puzzle") options.method = "manual";
  return { options, parts, scenario: rest.join("&"), ignored: [...ignored, ...strayKeys(options)] };
}

function strayKeys(options: Options): string[] {
  const [isDay, isStory] = [options.view === "day", screenOf(options) === "door"];
  return [
    options.serve && options.method !== "manual" && "serve needs method=manual",
    options.hour !== undefined && !isDay && "hour needs view=day",
    options.margins === "1" && !isDay && "margins needs view=day",
    options.transmit_dbm !== undefined && options.show !== "louder" && "transmit_dbm needs show=louder",
    options.against && options.show !== "pair" && "against needs show=pair",
    options.networks && options.show !== "rivals" && "networks needs show=rivals",
    options.story && !isStory && "story needs the front door",
  ].filter((reason) => typeof reason === "string");
}

export function formatFragment(scenario: string, options: Options): string {
  const { method, serve = [], show } = options;
  const written: Options = {
    ...options,
    // With no AP named, that exhibit wakes one.
    serve: method === "manual" && (serve.length > 0 || show === "louder") ? serve : undefined,
    rivals: options.rivals?.length ? options.rivals : undefined,
  };
  const pairs = Object.entries(keys).flatMap(([name, key]) => {
    const value = written[name as keyof Keys];
    const isLeftOut = value === undefined || (name !== "method" && "usual" in key && value === key.usual);
    return isLeftOut ? [] : [`${name}=${String(value) || (Array.isArray(value) ? "none" : "")}`];
  });
  return [scenario, ...pairs].filter(Boolean).join("&");
}

/** A view for another screen, without the keys that only the last one had a use for. */
export const onScreen = (screen: Pick<Partial<View>, "lab" | "show">): Partial<View> => ({
  lab: "1",
  show: undefined,
  story: undefined,
  start: undefined,
  transmit_dbm: undefined,
  against: undefined,
  networks: undefined,
  ...screen,
});

export interface NodeId {
  kind: "aps" | "users";
  index: number;
}

export const nameOfNode = ({ kind, index }: NodeId) => `${kind === "aps" ? "ap" : "user"}:${index}`;

export function nodeNamed(name: string | undefined): NodeId | undefined {
  return name ? { kind: name.startsWith("ap") ? "aps" : "users", index: Number(name.split(":")[1]) } : undefined;
}
