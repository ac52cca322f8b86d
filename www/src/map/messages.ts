// Written from wasm/internal/scene, where the fields are explained, by `make format`.

import type { Base64 } from "../solver/protocol";

export interface Field {
  x: number;
  y: number;
  width: number;
  height: number;
  columns: number;
  levels: Base64;
}

export interface Ground {
  places: [number, number][];
  levels: Base64;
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
  palette: Palette;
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

export interface Messages {
  replay: Replay;
  layout: Layout;
  ground: Ground;
  live: (Live | null);
  field: Field;
}

export interface Palette {
  ground: [number, number, number];
  asleep: [number, number, number];
  measuring: [number, number, number];
  serving: [number, number, number];
  glow: [number, number, number];
  rested: [number, number, number];
  user: [number, number, number];
  unmet: [number, number, number];
  optimum: [number, number, number];
  field: [number, number, number][];
}

export interface Replay {
  aps: number;
  users: number;
  steps: Step[];
  lights: (Light | null)[];
  rates: Base64[];
}

export interface Selection {
  kind: string;
  index: number;
  named: number[];
}

export interface Snapshot {
  active: number;
  serving: number[];
  woken: number[];
  light: Light;
  impossible: boolean;
  unmet: number[];
}

export interface Step {
  kind: string;
  ap?: number;
  user?: number;
  aps?: number[];
}
