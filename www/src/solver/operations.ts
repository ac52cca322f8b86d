// Written from wasm/internal/service, where the fields are explained, by `make format`.

import type { Base64, Choice, Edit, Step } from "./model";

/** Each operation's arguments and reply. */
export interface Operations {
  allOn: [Record<string, never>, (number | null)];
  axis: [AxisArguments, Axis];
  causes: [CausesArguments, Cause[]];
  content: [ContentArguments, Content];
  contest: [ContestArguments, Scene];
  curve: [Record<string, never>, Curve];
  day: [DayArguments, Frame[]];
  dayTable: [DayTableArguments, string];
  describe: [Record<string, never>, Description];
  describeDay: [Record<string, never>, DaySetting];
  edit: [EditArguments, Edited];
  field: [FieldArguments, FieldPicture];
  file: [Record<string, never>, string];
  fixedSet: [Record<string, never>, FixedDay];
  hint: [HintArguments, Step];
  import: [ImportArguments, Imported];
  levels: [LevelsArguments, Levels];
  louder: [LouderArguments, Loudness];
  maxMin: [Record<string, never>, number];
  means: [MeansArguments, SweepRow[]];
  moment: [MomentArguments, Scene];
  network: [NetworkArguments, SweepOutcome[]];
  picture: [PictureArguments, string];
  points: [PointsArguments, SolvedPoints];
  price: [PriceArguments, PricedPoint[]];
  puzzle: [PuzzleArguments, Scene];
  rank: [RankArguments, Score];
  reception: [ReceptionArguments, Reception];
  setup: [SetupArguments, Scene];
  solve: [SolveArguments, Answer];
  summarise: [SummariseArguments, Figure];
  tables: [TablesArguments, CsvTables];
  whatIf: [WhatIfArguments, Change];
}

export interface AfterStep {
  moment: Moment;
  tally: Tally;
  heard?: number[];
}

export interface Answer {
  result: Result;
  after: AfterStep[];
}

export interface Axis {
  key: string;
  values: string[];
  points: AxisPoint[];
  columns: string[];
}

export interface AxisArguments {
  key?: string;
  values?: string;
  beside?: string;
}

export interface AxisPoint {
  set: Partial<Record<string, string>>;
  x: number;
  is_on: boolean;
  rule_aps?: number;
}

export type Cause = "alone" | "interference" | "cap" | "amplifiers" | "spare";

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
  settings?: Partial<Record<string, string>>;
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

export interface ContestArguments {
  first_seed: string;
  provenance?: Partial<Record<string, number>>;
}

export interface Crop {
  sample: [number, number][];
  suggestion: Circle;
}

export interface CsvTables {
  aps: string;
  users: string;
}

export interface Curve {
  points: CurvePoint[];
  wall_proven: boolean;
}

export interface CurvePoint {
  aps: number;
  serving: number[];
  transmit_power_w: number;
  total_power_w: number;
  proven: boolean;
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
  intervals: number;
}

export interface DayTableArguments {
  frames: Frame[];
}

export interface Description {
  parameters: Parameter[];
  networks: number;
  decisions: number;
}

export interface Drawing {
  layout: Layout;
  ground: Ground;
  transition: Transition;
  live: (Live | null);
}

export interface EditArguments {
  edit: Edit;
  provenance?: Partial<Record<string, number>>;
  method?: Choice;
}

export interface EditFields {
  action: string;
  key: string;
  text: string;
  kind: Kind;
  index: number;
  x: number;
  y: number;
}

export interface Edited {
  scene: Scene;
  answer?: Answer;
  ignored?: string[];
}

export interface Estimate {
  mean: number;
  ci95: number;
}

export interface FieldArguments {
  sending: number[];
  user?: number;
  decision?: number;
  view: Region;
  columns: number;
  rows: number;
  as_png?: boolean;
}

export interface FieldLevels {
  x: number;
  y: number;
  width: number;
  height: number;
  columns: number;
  levels: Base64;
}

export interface FieldPicture {
  levels?: Base64;
  png?: Base64;
  low_dbm: number;
  high_dbm: number;
}

export interface Figure {
  points: FigurePoint[];
  csv: string;
}

export interface FigurePoint {
  set: Partial<Record<string, string>>;
  x: number;
  is_on: boolean;
  rule_aps?: number;
  rows: SweepRow[];
  typical: number;
  without_optimum?: boolean;
}

export interface Filter {
  column: string;
  value: string;
}

export interface FixedDay {
  set: (FixedSet | null);
  powers_w: number[];
}

export interface FixedSet {
  serving: number[];
  kwh: number;
  short_share: number;
  failed: number;
}

export interface Frame {
  users?: number[];
  impossible?: boolean;
  impossible_later?: boolean;
  lower_bound?: LowerBound;
  plans: Partial<Record<Choice, PlanShot>>;
}

export interface Ground {
  places: [number, number][];
  levels: Base64;
}

export interface Hearing {
  signal: number;
  interference: number;
  se: number;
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
  provenance?: Partial<Record<string, number>>;
}

export interface Imported {
  scene?: Scene;
  previews?: Preview[];
  error?: string;
  crop?: Crop;
  provenance?: Partial<Record<string, number>>;
  used?: string[];
  needs_readers?: boolean;
}

export type Kind = "aps" | "users";

export interface KnownPlan {
  status: Status;
  serving: number[];
  transmit_power_w: number;
  lower_bound_w?: number;
}

export interface Law {
  path_loss_1m_db: number;
  path_loss_exponent: number;
  spread_db: number;
}

export interface Layout {
  aps: [number, number][];
  users: [number, number][];
  located: [number, number][];
  origin: [number, number];
  pixels_per_metre: number;
  unit: number;
  grid: [[number, number], [number, number]][];
  outlined: number[];
  hinted: number[];
  selected: (Selection | null);
  small_cells: boolean;
  pilots: number[];
  chosen?: Ring;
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

export interface Live {
  users: [number, number][];
  before: Snapshot;
  now: Snapshot;
  progress: number;
}

export interface Loss {
  network: number;
  gap: number;
  failed: boolean;
}

export interface LouderArguments {
  serve: number[];
  transmit_dbm: number;
  along_dbm: number[];
}

export interface Loudness {
  users: Hearing[];
  moment: Moment;
  slowest_se: number[];
  could_pass: boolean;
}

export interface LowerBound {
  power_w: number;
  always_on_w: number;
  unproven?: boolean;
}

export interface Means {
  re: number[][][];
  im: number[][][];
}

export interface MeansArguments {
  methods: Choice[];
  drops: SweepOutcome[][];
}

export interface MethodRequest {
  verb: string;
  aps: number[];
  line?: number;
}

export interface Mistake {
  text: string;
  line: number;
  decision: number;
  is_endless?: boolean;
}

export interface Moment {
  states: Base64;
  rates?: Base64;
  light?: Light;
  woken?: number[];
  caller?: number;
  all_call?: boolean;
  planned?: number[];
  tested?: number;
}

export interface MomentArguments {
  decision: number;
}

export interface NetworkArguments {
  set?: Partial<Record<string, string>>;
  methods: Choice[];
  is_hard?: boolean;
  network: number;
  script?: RecordedDecision[];
}

export interface Odds {
  chance: number;
  saving_w: number;
  price_w: number;
}

export interface Parameter {
  key: string;
  label: string;
  unit: string;
  default: number;
}

export interface PictureArguments {
  drawing: Drawing;
  progress: number;
}

export interface Place {
  x: number;
  y: number;
  name?: string;
  target_se?: number;
  seed_index?: number;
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

export interface PointsArguments {
  network: number;
  questions: Question[];
}

export type Precoder = "mr" | "mr-mean" | "l-mmse";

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
  stated?: string[];
  is_scenario?: boolean;
  settings?: Setting[];
  numbers?: [string, string][];
}

export interface PriceArguments {
  points: CurvePoint[];
  wall_proven: boolean;
  plans?: KnownPlan[];
}

export interface PricedPoint {
  aps: number;
  serving: number[];
  transmit_power_w: number;
  total_power_w: number;
  proven: boolean;
  central_w: number;
  sleeping_w: number;
  fixed_w: number;
  fronthaul_w: number;
  amplifier_w: number;
  least?: boolean;
  least_proven?: boolean;
}

export interface Progress {
  measured: number;
  best?: Answer;
}

export interface PuzzleArguments {
  provenance?: Partial<Record<string, number>>;
}

export interface Question {
  set?: Partial<Record<string, string>>;
  methods: Choice[];
  is_hard?: boolean;
}

export interface RankArguments {
  methods: Choice[];
  networks: SweepOutcome[][];
  causes: Partial<Record<Choice, string>>;
  command: string;
}

export interface Reception {
  is_short: boolean;
  signal: number[];
  self_interference: number[];
  interference: number[];
  pilot_interference: number[];
  strongest_interferer: number[];
  user_power_w: number[];
  transmit_w: number[];
  draw_w: number[];
}

export interface ReceptionArguments {
  heard: number[];
  serving: number[];
  awake: number[];
}

export interface RecordedDecision {
  decision: number;
  requests: MethodRequest[];
}

export interface Recording {
  script: RecordedDecision[];
  mistake?: Mistake;
}

export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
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
  pilot_interference: number[];
  pilot_index: number[];
  strongest_interferer: number[];
  transmit_power_w: number;
  fixed_power_w: number;
  amplifier_power_w: number;
  sleeping_power_w: number;
  fronthaul_power_w: number;
  central_power_w: number;
  total_power_w: number;
  waking_power_w: number;
  energy_efficiency_mbit_per_j: number;
  lower_bound_w?: number;
  choice_unproven?: boolean;
  short_users?: number[];
  steps: Step[];
  seconds: Seconds;
}

export interface Ring {
  at: [number, number];
  radius: number;
}

export interface Scenario {
  aps: number | Place[];
  users: number | Place[];
  antennas: number;
  target_se: number;
  p_bb_w: number;
  delta: number;
  p_max_w: number;
  noise_dl_dbm: number;
  noise_ul_dbm: number;
  pilot_power_w: number;
  bandwidth_hz: number;
  area_m: number;
  ap_height_m: number;
  angular_spread_deg: number;
  seed: number;
  shadowing_std_db: number;
  wake_s: number;
  interval_s: number;
  path_loss_1m_db: number;
  path_loss_exponent: number;
  location_error_m: number;
  speed_m_s: number;
  shadowing_distance_m: number;
  traffic: string | number[];
  precoder: Precoder;
  channel_draws: number;
  coherence_symbols: number;
  pilots: number;
  pilot_index?: number[];
  small_cells: boolean;
  sleep_share: number;
  antenna_w: number;
  fronthaul_w_per_gbps: number;
  central_w: number;
  warm_start: boolean;
  margin_db: number;
  region?: Region;
  shadowing_db?: number[][];
  statistics?: Statistics;
  gain_db?: (number | null)[][];
  correlation?: object;
  survey?: object;
}

export interface Scene {
  scenario: Scenario;
  fragment: string;
  aps: Place[];
  users: Place[];
  located?: Place[];
  pilots?: number[];
  area: Region;
  notes?: string[];
  unable?: Partial<Record<Choice, string>>;
  placeless?: boolean;
  no_field?: string;
  fixed_w: number;
  asleep_w: number;
  serving_w: number;
  rule_aps: number;
  rule_holds?: boolean;
  surveyed?: boolean;
  survey?: Survey;
}

export interface Score {
  rows: SweepRow[];
  csv: string;
  ranks: number[];
  losses: Loss[];
}

export interface Seconds {
  statistics: number;
  solve: number;
}

export interface Selection {
  kind: string;
  index: number;
  named: number[];
}

export interface Setting {
  key: string;
  value: number;
  variable?: string;
  is_given?: boolean;
  word?: string;
}

export interface SetupArguments {
  setup: number;
  in_sweep: boolean;
}

export interface Snapshot {
  active: number;
  serving: number[];
  woken: number[];
  light: Light;
  impossible: boolean;
  unmet: number[];
}

export interface SolveArguments {
  method: Choice;
  serve?: number[];
  script?: RecordedDecision[];
}

export interface SolvedPoints {
  outcomes: Partial<Record<Choice, SweepOutcome>>[];
  is_silent: boolean;
}

export interface Spot {
  x: number;
  y: number;
}

export interface Statistics {
  b: number[][];
  v: number[][][];
  c?: Means;
}

export type Status = "ok" | "infeasible" | "time_limit" | "short";

export interface StepFields {
  kind: StepKind;
  ap?: number;
  user?: number;
  aps?: number[];
  slacks?: number[];
  achieved_se?: number[];
  reason?: string;
  distance_m?: number;
  total_power_w?: number;
  law?: Law;
  odds?: Odds;
  line?: number;
}

export type StepKind = "access" | "wake" | "feasible" | "sleep" | "keep" | "predict" | "measure" | "stop" | "rank" | "try" | "serve" | "short" | "infeasible";

export interface SummariseArguments {
  axis: Axis;
  methods: Choice[];
  outcomes: Partial<Record<Choice, SweepOutcome>>[][];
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
  central_w: number;
  sleeping_w: number;
  fixed_w: number;
  fronthaul_w: number;
  amplifier_w: number;
  total_w: number;
  efficiency: number;
}

export interface Transition {
  before: Moment;
  now: Moment;
}

export interface WhatIfArguments {
  serving: number[];
  ap: number;
}
