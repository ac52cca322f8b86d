// Written from wasm/internal/service, where the fields are explained, by `make format`.

import type { Base64, Cause, Choice, Edit, Place, Region, Scenario, Status, Step } from "./model";

/** Each operation's arguments and reply. */
export interface Operations {
  allOn: [Record<string, never>, (number | null)];
  causes: [CausesArguments, Cause[]];
  content: [ContentArguments, Content];
  day: [DayArguments, Frame[]];
  dayTable: [DayTableArguments, string];
  describe: [Record<string, never>, Description];
  describeDay: [Record<string, never>, DaySetting];
  edit: [EditArguments, Edited];
  field: [FieldArguments, FieldPicture];
  file: [Record<string, never>, string];
  hint: [HintArguments, Step];
  import: [ImportArguments, Imported];
  levels: [LevelsArguments, Levels];
  maxMin: [Record<string, never>, number];
  moment: [MomentArguments, Scene];
  network: [NetworkArguments, SweepOutcome[][]];
  puzzle: [Record<string, never>, Scene];
  rank: [SummariseArguments, Score];
  setup: [SetupArguments, Scene];
  solve: [SolveArguments, Answer];
  summarise: [SummariseArguments, Summary];
  tables: [TablesArguments, CsvTables];
  whatIf: [WhatIfArguments, Change];
}

export interface Answer {
  result: Result;
  lights: (Light | null)[];
  tallies: Tally[];
  rates: Base64[];
}

export interface CausesArguments {
  serving: number[];
}

export interface Change {
  unmet: number[];
  more_w: number;
}

export interface ChannelOptions {
  arrays?: Partial<Record<string, string>>;
  unit?: string;
  axes?: string[];
  setup?: number;
  statistics?: boolean;
}

export interface Circle {
  lat: number;
  lon: number;
  radius_m: number;
}

export interface Content {
  kind: string;
  needs_readers?: boolean;
}

export interface ContentArguments {
  name: string;
  suggested: string;
}

export interface Crop {
  sample: [number, number][];
  suggestion: Circle;
}

export interface CsvTables {
  aps: string;
  users: string;
}

export interface DayArguments {
  job: DayJob;
  next: number;
  script?: RecordedDecision[];
}

export interface DayJob {
  methods: Choice[];
  from: number;
  to: number;
  lower_bound?: boolean;
  margin_db?: number;
  run?: number;
}

export interface DaySetting {
  decisions: number;
  notes?: string[];
  traffic: number[];
  margins_db: number[];
  afresh: Choice[];
}

export interface DayTableArguments {
  frames: Frame[];
}

export interface Description {
  parameters: Parameter[];
  networks: number;
}

export interface EditArguments {
  edit: Edit;
  method?: Choice;
}

export interface Edited {
  scene: Scene;
  answer?: Answer;
}

export interface Estimate {
  mean: number;
  ci95: number;
}

export interface FieldArguments {
  serving: number[];
  user?: number;
  decision?: number;
  view: Region;
  columns: number;
  rows: number;
  high_dbm?: number;
}

export interface FieldPicture {
  levels: Base64;
  low_dbm: number;
  high_dbm: number;
}

export interface Filter {
  column: string;
  value: string;
}

export interface Frame {
  users?: number[];
  impossible?: boolean;
  impossible_later?: boolean;
  lower_bound?: LowerBound;
  plans: Partial<Record<Choice, PlanShot>>;
}

export interface HintArguments {
  serve: number[];
}

export interface ImportArguments {
  names: string[];
  sheets: string[];
  around?: Circle;
  tx_dbm: number;
  columns: string[];
  unit: string;
  encoding: string;
  traffic_columns: string[];
  utc_offset_h: number;
  not_heard: string[];
  where: Filter[];
  channel: ChannelOptions;
}

export interface Imported {
  scene?: Scene;
  previews?: Preview[];
  error?: string;
  crop?: Crop;
  needs_readers?: boolean;
}

export interface Levels {
  percents: Base64;
  weakest_db: number;
  strongest_db: number;
}

export interface LevelsArguments {
  ap: number;
}

export interface Light {
  glows: Base64;
  beams: Base64;
}

export interface Loss {
  network: number;
  gap: number;
  failed: boolean;
}

export interface LowerBound {
  power_w: number;
  always_on_w: number;
  unproven?: boolean;
}

export interface MethodRequest {
  verb: string;
  aps: number[];
  line?: number;
}

export interface Mistake {
  text: string;
  line: number;
}

export interface MomentArguments {
  decision: number;
}

export interface NetworkArguments {
  methods: Choice[];
  target_se?: number;
  network: number;
  script?: RecordedDecision[];
}

export interface Parameter {
  key: string;
  label: string;
  unit: string;
  default: number;
}

export interface PlanShot {
  status: Status;
  measured: number;
  serving: number[];
  woken: number[];
  power_w: number;
  waking_w: number;
  outage?: boolean;
  short_users?: number[];
  light?: Light;
}

export interface Preview {
  name: string;
  titles?: string[];
  rows?: string[][];
  columns: [number, number];
  unit: string;
  encoding: string;
  role: string;
  sheets?: string[];
  sheet?: string;
  arrays?: [string, string][];
  taken?: Partial<Record<string, string>>;
  setups?: number;
}

export interface Progress {
  measured: number;
  best?: Answer;
}

export interface RecordedDecision {
  decision: number;
  requests: MethodRequest[];
}

export interface Recording {
  script: RecordedDecision[];
  mistake?: Mistake;
}

export interface Result {
  method: Choice;
  status: Status;
  measured: number[];
  serving: number[];
  rho_w: number[][];
  achieved_se: number[];
  signal: number[];
  self_interference: number[];
  interference: number[];
  strongest_interferer: number[];
  transmit_power_w: number;
  fixed_power_w: number;
  amplifier_power_w: number;
  sleeping_power_w: number;
  total_power_w: number;
  waking_power_w: number;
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
  located?: Place[];
  area: Region;
  notes?: string[];
  unable?: Partial<Record<Choice, string>>;
  placeless?: boolean;
  no_field?: string;
  surveyed?: boolean;
  survey?: Survey;
}

export interface Score {
  rows: SweepRow[];
  csv: string;
  losses: Loss[];
}

export interface Seconds {
  statistics: number;
  solve: number;
}

export interface SetupArguments {
  setup: number;
  in_sweep: boolean;
}

export interface SolveArguments {
  method: Choice;
  serve?: number[];
  script?: RecordedDecision[];
}

export interface Spot {
  x: number;
  y: number;
}

export interface SummariseArguments {
  methods: Choice[];
  target_se?: number;
  networks: SweepOutcome[][][];
}

export interface Summary {
  rows: SweepRow[];
  csv: string;
}

export interface Survey {
  pair: string;
  places: Spot[];
}

export interface SweepOutcome {
  status: Status;
  measured: number;
  serving: number;
  power: number;
  efficiency: number;
  waking: number;
}

export interface SweepRow {
  method: Choice;
  target_se: number;
  drops: number;
  infeasible: number;
  unproven: number;
  failed: number;
  measured_aps: Estimate;
  serving_aps: Estimate;
  total_power_w: Estimate;
  energy_efficiency_mbit_per_j: Estimate;
  waking_power_w: Estimate;
  with_waking_w: Estimate;
  gap?: number;
  gap_ci95?: number;
}

export interface TablesArguments {
  result: Result;
}

export interface Tally {
  measured: number;
  serving: number;
  fixed_w: number;
  amplifier_w: number;
  sleeping_w: number;
  total_w: number;
  efficiency: number;
}

export interface WhatIfArguments {
  serving: number[];
  ap: number;
}
