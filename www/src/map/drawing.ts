// What a painter is told of places. The other half is wasm/internal/scene.

import type { Ground, Layout, Levels, Scene, Survey } from "../solver/protocol";
import type { Point, Projection } from "./projection";
import type { Marks } from "./source";

export function groundOf(survey: Survey | undefined, levels?: Levels): Ground {
  return { places: survey?.places.map(({ x, y }) => [x, y]) ?? [], levels: levels?.percents ?? "" };
}

/** The scale takes the projection's pixels to the painter's. */
export function layoutOf(scene: Scene, projection: Projection, marks: Marks, hasGrid: boolean, scale = 1): Layout {
  const scaled = ([x, y]: Point): Point => [Math.round(x * scale * 10) / 10, Math.round(y * scale * 10) / 10];
  return {
    aps: scene.aps.map((place) => scaled(projection.toScreen(place))),
    users: scene.users.map((place) => scaled(projection.toScreen(place))),
    grid: hasGrid ? projection.grid().map(([from, to]) => [scaled(from), scaled(to)]) : [],
    unit: projection.unit * scale,
    located: scene.located?.map((place) => scaled(projection.toScreen(place))) ?? [],
    origin: scaled(projection.toScreen({ x: 0, y: 0 })),
    pixels_per_metre: projection.pixelsPerMetre * scale,
    small_cells: scene.scenario.small_cells,
    pilots: scene.pilots ?? [],
    ...marks,
  };
}
