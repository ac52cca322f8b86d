// The types that Go's cannot express: unions, and the scenario's open set of keys.

import type { Law, Odds, Place, Region, Scene } from "./operations";

export type Base64 = string;

export const methods = ["paper", "predictive", "optimal"] as const;
export type Method = (typeof methods)[number];
/** Beside the methods, the visitor may choose the APs by hand. */
export const choices = [...methods, "manual"] as const;
export type Choice = (typeof choices)[number];
export type Kind = "aps" | "users";

export type Status = "ok" | "infeasible" | "time_limit" | "short";

/** A scenario file. The page reads few keys by name; Go checks them all. */
export interface Scenario extends Record<string, unknown> {
  aps: number | Place[];
  users: number | Place[];
  antennas: number;
  target_se: number;
  p_bb_w: number;
  delta: number;
  wake_s: number;
  interval_s: number;
  traffic: string | number[];
  region?: Region;
}

/** A scene's part of a link. */
export function linkOf({ fragment, survey }: Scene): string {
  return survey ? `${fragment}&${survey.pair}` : fragment;
}

export function isSameScene(a: Scene, b: Scene): boolean {
  return a.fragment === b.fragment && a.survey?.pair === b.survey?.pair;
}

export type Edit =
  | { action: "link" | "open" | "apply"; text: string }
  | { action: "set"; key: string; text: string }
  | { action: "add"; kind: Kind }
  | { action: "remove"; kind: Kind; index: number }
  | { action: "move"; kind: Kind; index: number; x: number; y: number }
  | { action: "target"; index: number; text: string }
  | { action: "redraw" };

export type Step =
  | { kind: "access"; aps: number[] }
  | { kind: "wake"; ap: number; user: number; slacks: number[]; distance_m: number }
  | { kind: "feasible" | "serve"; aps: number[]; total_power_w: number }
  | { kind: "predict"; aps: number[]; total_power_w: number; law?: Law; odds?: Odds }
  | { kind: "stop"; reason: "all" | "no_better" | "not_worth"; aps?: number[]; law: Law; odds?: Odds }
  | { kind: "short"; aps?: number[]; slacks: number[] }
  | { kind: "sleep"; ap: number; aps: number[]; total_power_w: number }
  | { kind: "keep"; ap: number; reason: "needed" | "no_saving"; total_power_w?: number }
  | { kind: "measure"; aps: number[]; reason: "all" | "planned" | "no_plan" | "hopeless" }
  | { kind: "infeasible"; slacks: number[] };
