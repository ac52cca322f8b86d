// Written from wasm/internal/service, where the fields are explained, by `make format`.

import type { Edit, Method, Scenario, Status, Step } from "./model";

/** Each operation's arguments and reply. */
export interface Operations {
  allOn: [Record<string, never>, (number | null)];
  describe: [Record<string, never>, Description];
  drop: [DropArguments, SweepOutcome[][]];
  edit: [EditArguments, Edited];
  import: [ImportArguments, Imported];
  maxMin: [Record<string, never>, number];
  solve: [SolveArguments, Answer];
  summarise: [SummariseArguments, Summary];
  tables: [TablesArguments, CsvTables];
}

export interface Answer {
  result: Result;
  lights: (Light | null)[];
}

export interface Circle {
  lat: number;
  lon: number;
  radius_m: number;
}

export interface Crop {
  sample: [number, number][];
  suggestion: Circle;
}

export interface CsvTables {
  aps: string;
  users: string;
}

export interface Description {
  parameters: Parameter[];
  drops: number;
}

export interface DropArguments {
  drop: number;
}

export interface EditArguments {
  edit: Edit;
  method?: Method;
}

export interface Edited {
  scene: Scene;
  answer?: Answer;
}

export interface Estimate {
  mean: number;
  ci95: number;
}

export interface ImportArguments {
  names: string[];
  around?: Circle;
}

export interface Imported {
  scene?: Scene;
  error?: string;
  crop?: Crop;
}

export interface Light {
  glows: number[];
  beams: number[];
}

export interface Parameter {
  key: string;
  label: string;
  unit: string;
  default: number;
}

export interface Place {
  x: number;
  y: number;
  name?: string;
  target_se?: number;
  seed_index?: number;
}

export interface Progress {
  measured: number;
  best?: Answer;
}

export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Result {
  method: Method;
  status: Status;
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
  seconds: Seconds;
}

export interface Scene {
  scenario: Scenario;
  fragment: string;
  aps: Place[];
  users: Place[];
  area: Region;
  notes?: string[];
}

export interface Seconds {
  statistics: number;
  solve: number;
}

export interface SolveArguments {
  method: Method;
}

export interface SummariseArguments {
  drops: SweepOutcome[][][];
}

export interface Summary {
  rows: SweepRow[];
  csv: string;
}

export interface SweepOutcome {
  status: Status;
  measured: number;
  serving: number;
  power: number;
  efficiency: number;
}

export interface SweepRow {
  method: Method;
  target_se: number;
  drops: number;
  infeasible: number;
  unproven: number;
  measured_aps: Estimate;
  serving_aps: Estimate;
  total_power_w: Estimate;
  energy_efficiency_mbit_per_j: Estimate;
  gap?: number;
}

export interface TablesArguments {
  result: Result;
}
