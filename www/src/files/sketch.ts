// The small maps of a file that is being imported. The solver draws them, as it does every other.

import { MapView } from "../map/map";
import { allAsleep, stillSource } from "../map/source";
import { paintSVG } from "../map/svg-painter";
import type { Point } from "../map/projection";
import { watchSize } from "../part";
import { apStates } from "../solver/inks";
import type { Layout, Ring, Scene, Solver } from "../solver/protocol";

/** The APs, and any users and surveyed places that the file has. */
export function mountSketch(parent: Element, solver: Solver, scene: Scene): void {
  const places = { ...scene, users: Array.isArray(scene.scenario.users) ? scene.users : [], located: undefined };
  const allLit = { states: btoa(String.fromCharCode(apStates.serving).repeat(scene.aps.length)) };
  const source = stillSource(
    () => places,
    () => allLit,
  );
  const { box } = new MapView(parent, { solver, source: () => source });
  box.setAttribute("role", "img");
  box.setAttribute("aria-label", "The places, north up");
}

export interface Sites {
  /** In metres east and north of the middle. */
  places: Point[];
  /** The metres across the sketch. */
  span: number;
  chosen: Ring | undefined;
}

/** A city's sites, and the circle chosen among them. */
export function mountSites(box: HTMLElement, solver: Solver, read: () => Sites | undefined): void {
  const size = watchSize(box);
  paintSVG(box, solver, () => {
    const sites = read();
    if (!sites || !size.value) return undefined;
    const [{ width, height }, { chosen }] = [size.value, sites];
    const scale = width / sites.span;
    const layout: Layout = {
      aps: [],
      users: [],
      located: [],
      grid: [],
      outlined: [],
      hinted: [],
      pilots: [],
      selected: null,
      small_cells: false,
      unit: 2,
      origin: [width / 2, height / 2],
      pixels_per_metre: scale,
      chosen: chosen && {
        at: [width / 2 + scale * chosen.at[0], height / 2 - scale * chosen.at[1]],
        radius: Math.max(2, scale * chosen.radius),
      },
    };
    const transition = { before: allAsleep, now: allAsleep };
    return {
      drawing: { layout, ground: { places: sites.places, levels: "" }, transition, live: null },
      progress: 1,
      size: size.value,
    };
  });
}
