// The keys of a link that are not the scenario's.

import { methods } from "../solver/protocol";

export const controlNames = ["users", "aps", "antennas", "p_bb_w", "delta", "target_se", "method", "presets", "layout"] as const;
export type Control = (typeof controlNames)[number];

/** Each key's values; the first is its default. */
const choices = {
  method: methods,
  view: ["map", "how", "table", "figures"],
  theme: ["dark", "light"],
  embed: ["0", "1"],
  outline: ["0", "1"],
  autoplay: ["1", "0"],
  clicker: ["slides", "steps"],
} as const;

type Choices = { [Key in keyof typeof choices]: (typeof choices)[Key][number] };

export interface Options extends Choices {
  /** The controls to show; all if left out. */
  controls?: Control[];
  /** The step to rest on, from 1. */
  step?: number;
}

export interface ParsedFragment {
  options: Options;
  /** The pairs left for Go to read. */
  scenario: string;
  ignored: string[];
}

export function parseFragment(fragment: string): ParsedFragment {
  const options: Record<string, unknown> = Object.fromEntries(Object.entries(choices).map(([key, values]) => [key, values[0]]));
  const rest: string[] = [];
  const ignored: string[] = [];
  for (const pair of fragment.replace(/^#/, "").split("&").filter(Boolean)) {
    const [key = "", value = ""] = pair.slice(0, 200).replaceAll(/%2C/gi, ",").split("=");
    const refuse = (allowed: string, given = value) => ignored.push(`${key} must be ${allowed}, not "${given.slice(0, 40)}"`);
    if (Object.hasOwn(choices, key)) {
      const allowed: readonly string[] = choices[key as keyof Choices];
      if (allowed.includes(value)) options[key] = value;
      else refuse(allowed.join(" or "));
    } else if (key === "step") {
      if (/^[1-9]\d{0,5}$/.test(value)) options.step = Number(value);
      else refuse("a whole number from 1");
    } else if (key === "controls") {
      const names = value.split(",").filter((name) => name && name !== "none");
      options.controls = controlNames.filter((name) => names.includes(name));
      const unknown = names.filter((name) => !controlNames.some((known) => known === name));
      if (unknown.length > 0) refuse(`among ${controlNames.join(", ")}`, unknown.join(","));
    } else {
      rest.push(pair);
    }
  }
  return { options: options as unknown as Options, scenario: rest.join("&"), ignored };
}

export function formatFragment(scenario: string, options: Options): string {
  const pairs = [scenario];
  for (const [key, values] of Object.entries(choices)) {
    const value = options[key as keyof Choices];
    if (key === "method" || value !== values[0]) pairs.push(`${key}=${value}`);
  }
  if (options.controls) pairs.push(`controls=${options.controls.join(",") || "none"}`);
  if (options.step) pairs.push(`step=${options.step}`);
  return pairs.join("&");
}
