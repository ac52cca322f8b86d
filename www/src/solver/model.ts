// The types that Go's cannot express: unions, and the scenario's open set of keys.

import type { Place, Region } from "./operations";

export const methods = ["paper", "predictive", "optimal"] as const;
export type Method = (typeof methods)[number];
export type Kind = "aps" | "users";

export type Status = "ok" | "infeasible" | "time_limit";

/** A scenario file. The page reads few keys by name; Go checks them all. */
export interface Scenario extends Record<string, unknown> {
  aps: number | Place[];
  users: number | Place[];
  antennas: number;
  target_se: number;
  p_bb_w: number;
  delta: number;
  region?: Region;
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
  | { kind: "feasible" | "predict" | "serve"; aps: number[]; total_power_w: number }
  | { kind: "sleep"; ap: number; aps: number[]; total_power_w: number }
  | { kind: "keep"; ap: number; reason: "needed" | "no_saving"; total_power_w?: number }
  | { kind: "measure"; aps: number[]; reason: "all" | "planned" | "no_plan" }
  | { kind: "infeasible"; slacks: number[] };
