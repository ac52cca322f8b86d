// What the canvas is told of places and colours. The other half is wasm/internal/scene.

import { themeColour } from "../dom";
import type { Levels, Scene, Survey } from "../solver/protocol";
import type { Ground, Layout, Palette } from "./messages";
import type { Point, Projection } from "./projection";
import type { Marks } from "./source";

/** The field's colours, from the weakest power to the strongest. */
export const fieldRamp = ["field-0", "field-1", "field-2", "field-3", "field-4"];

function colour(name: string): Palette["ground"] {
  const hex = themeColour(name);
  const [red = 0, green = 0, blue = 0] = ((hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex).match(/\w\w/g) ?? []).map(
    (pair) => parseInt(pair, 16) / 255,
  );
  return [red, green, blue];
}

export function readPalette(): Palette {
  return {
    ground: colour("ground"),
    asleep: colour("asleep"),
    measuring: colour("measuring"),
    serving: colour("serving"),
    glow: colour("glow"),
    rested: colour("rested"),
    user: colour("user"),
    unmet: colour("unmet"),
    optimum: colour("optimum"),
    field: fieldRamp.map(colour),
  };
}

export function groundOf(survey: Survey | undefined, levels: Levels | undefined): Ground {
  return { places: survey?.places.map(({ x, y }) => [x, y]) ?? [], levels: levels?.percents ?? "" };
}

/** The scale takes the projection's pixels to the canvas's. */
export function layoutOf(scene: Scene, projection: Projection, scale: number, palette: Palette, marks: Marks): Layout {
  const scaled = ([x, y]: Point): Point => [Math.round(x * scale * 10) / 10, Math.round(y * scale * 10) / 10];
  return {
    aps: scene.aps.map((place) => scaled(projection.toScreen(place))),
    users: scene.users.map((place) => scaled(projection.toScreen(place))),
    grid: projection.grid().map(([from, to]) => [scaled(from), scaled(to)]),
    unit: projection.unit * scale,
    located: scene.located?.map((place) => scaled(projection.toScreen(place))) ?? [],
    origin: scaled(projection.toScreen({ x: 0, y: 0 })),
    pixels_per_metre: projection.pixelsPerMetre * scale,
    palette,
    ...marks,
  };
}
