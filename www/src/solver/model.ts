// The types that Go's cannot express: unions, and the scenario's open set of keys.

export type { Choice } from "./methods";

export type Base64 = string;

export type Kind = "aps" | "users";

export type Status = "ok" | "infeasible" | "time_limit" | "short";

export type Cause = "alone" | "interference" | "cap" | "amplifiers" | "spare";

export interface Place {
  x: number;
  y: number;
  name?: string;
  target_se?: number;
  seed_index?: number;
}

export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Law {
  path_loss_1m_db: number;
  path_loss_exponent: number;
  spread_db: number;
}

export interface Odds {
  chance: number;
  saving_w: number;
  price_w: number;
}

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
  precoder: string;
  sleep_share: number;
  warm_start: boolean;
  margin_db: number;
  traffic: string | number[];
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

/** A step of the visitor's method has the line of code that made it. */
export type Step = Move & { line?: number };

type Move =
  | { kind: "access"; aps: number[] }
  | { kind: "wake"; ap: number; user: number; slacks: number[]; achieved_se: number[]; distance_m: number }
  | { kind: "feasible" | "serve"; aps: number[]; total_power_w: number }
  | { kind: "predict"; aps: number[]; total_power_w: number; law?: Law; odds?: Odds }
  | { kind: "stop"; reason: "all" | "no_better" | "not_worth" | "settled"; aps?: number[]; law: Law; odds?: Odds }
  | { kind: "rank"; aps: number[]; reason: string }
  | { kind: "try"; aps: number[]; total_power_w?: number }
  | { kind: "short"; aps?: number[]; slacks: number[]; reason?: "failed" }
  | { kind: "sleep"; ap: number; aps: number[]; total_power_w: number }
  | { kind: "keep"; ap: number; reason: "needed" | "no_saving"; total_power_w?: number }
  | { kind: "measure"; aps: number[]; reason: "all" | "planned" | "no_plan" | "hopeless" | "asked" | "failed" }
  | { kind: "infeasible"; slacks: number[] };
