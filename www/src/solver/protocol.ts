// What the page and the Go worker say to each other. The other half is wasm/internal/service.

export const methods = ["paper", "predictive", "optimal"] as const;
export type Method = (typeof methods)[number];
export type Kind = "aps" | "users";

export interface Place {
  x: number;
  y: number;
  name?: string;
  target_se?: number;
}

export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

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

/** A valid scenario, with its nodes placed and its link. */
export interface Scene {
  scenario: Scenario;
  fragment: string;
  aps: Place[];
  users: Place[];
  area: Region;
  notes?: string[];
}

export interface Circle {
  lat: number;
  lon: number;
  radius_m: number;
}

export type Edit =
  | { action: "link" | "open" | "apply"; text: string }
  | { action: "set"; key: string; text: string }
  | { action: "add"; kind: Kind }
  | { action: "remove"; kind: Kind; index: number }
  | { action: "move"; kind: Kind; index: number; x: number; y: number }
  | { action: "target"; index: number; text: string }
  | { action: "redraw" }
  | { action: "import"; names: string[]; around?: Circle };

export type Step =
  | { kind: "access"; aps: number[] }
  | { kind: "wake"; ap: number; user: number; slacks: number[]; distance_m: number }
  | { kind: "feasible" | "predict" | "serve"; aps: number[]; total_power_w: number }
  | { kind: "sleep"; ap: number; aps: number[]; total_power_w: number }
  | { kind: "keep"; ap: number; reason: "needed" | "no_saving"; total_power_w?: number }
  | { kind: "measure"; aps: number[]; reason: "all" | "planned" | "no_plan" }
  | { kind: "infeasible"; slacks: number[] };

export interface Result {
  method: Method;
  status: "ok" | "infeasible" | "time_limit";
  measured: number[];
  serving: number[];
  rho_w: number[][];
  achieved_se: number[];
  transmit_power_w: number;
  fixed_power_w: number;
  amplifier_power_w: number;
  total_power_w: number;
  energy_efficiency_mbit_per_j: number;
  lower_bound_w?: number;
  short_users?: number[];
  steps: Step[];
  seconds: { statistics: number; solve: number };
}

export interface Answer {
  result: Result;
  /** For the canvas alone. */
  lights: unknown[];
}

export interface Progress {
  measured: number;
  best?: Answer;
}

export interface Parameter {
  key: string;
  label: string;
  unit: string;
  default: number;
}

export type Figure = "measured_aps" | "serving_aps" | "total_power_w" | "energy_efficiency_mbit_per_j";

export interface SweepRow extends Record<Figure, { mean: number; ci95: number }> {
  method: Method;
  target_se: number;
  drops: number;
  infeasible: number;
  unproven: number;
}

/** A file with too many sites, and what is needed to choose a part of it. */
export interface Crop {
  sample: [lat: number, lon: number][];
  suggestion: Circle;
}

/** Each operation's arguments and reply. */
export interface Operations {
  describe: [object, { parameters: Parameter[]; drops: number }];
  /** With a method, the reply also holds its answer if that is quick. */
  edit: [{ scenario?: Scenario; edit: Edit; method?: Method }, Scene & { answer?: Answer }];
  solve: [{ scenario: Scenario; method: Method }, Answer];
  allOn: [{ scenario: Scenario }, number | null];
  maxMin: [{ scenario: Scenario }, number];
  tables: [{ scenario: Scenario; result: Result }, Record<Kind, string>];
  drop: [{ scenario: Scenario; drop: number }, unknown];
  summarise: [{ drops: unknown[] }, { rows: SweepRow[]; csv: string }];
}

export interface WorkerMessage {
  id: number;
  kind: "alive" | "progress" | "reply" | "error" | "died";
  body: string;
}
