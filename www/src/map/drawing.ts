// What the canvas is told. The other half is wasm/internal/scene.

import { themeColour } from "../dom";
import type { Kind, Levels, Scene, Survey } from "../solver/protocol";
import type { Shown } from "../state/workspace";
import type { Projection } from "./projection";

const paletteNames = ["ground", "asleep", "measuring", "serving", "glow", "rested", "user", "unmet", "optimum"];

/** The field's colours, from the weakest power to the strongest. */
export const fieldRamp = ["field-0", "field-1", "field-2", "field-3", "field-4"];

export function readPalette(): object {
  const channels = (hex: string) => (hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex).match(/\w\w/g) ?? [];
  const colour = (name: string) => channels(themeColour(name)).map((pair) => parseInt(pair, 16) / 255);
  return { ...Object.fromEntries(paletteNames.map((name) => [name, colour(name)])), field: fieldRamp.map(colour) };
}

export function replayOf({ study, answer }: Shown): object {
  return {
    aps: study.scene.aps.length,
    users: study.scene.users.length,
    steps:
      answer?.result.steps.map((step) => ({
        ...step,
        law: undefined,
        odds: undefined,
        slacks: undefined,
        achieved_se: undefined,
      })) ?? [],
    lights: answer?.lights ?? [],
    rates: answer?.rates ?? [],
  };
}

export function groundOf(survey: Survey | undefined, levels: Levels | undefined): object {
  return { places: survey?.places.map(({ x, y }) => [x, y]) ?? [], levels: levels?.percents ?? null };
}

export interface NodeId {
  kind: Kind;
  index: number;
}

/** The APs that are framed as the optimum's, and ringed as a hint. */
export interface Marks {
  outlined: number[];
  hinted: number[];
  /** The node whose card shows, and the users that the card names. */
  selected: (NodeId & { named: number[] }) | null;
}

/** The scale takes the projection's pixels to the canvas's. */
export function layoutOf(scene: Scene, projection: Projection, scale: number, palette: object, marks: Marks): object {
  const scaled = (point: number[]) => point.map((value) => Math.round(value * scale * 10) / 10);
  return {
    aps: scene.aps.map((place) => scaled(projection.toScreen(place))),
    users: scene.users.map((place) => scaled(projection.toScreen(place))),
    grid: projection.grid().map((line) => line.map(scaled)),
    unit: projection.unit * scale,
    located: scene.located?.map((place) => scaled(projection.toScreen(place))) ?? [],
    origin: scaled(projection.toScreen({ x: 0, y: 0 })),
    pixels_per_metre: projection.pixelsPerMetre * scale,
    palette,
    ...marks,
  };
}
