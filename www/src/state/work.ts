// All that a visitor has made, as one immutable value, and the changes to it that need no solver.

import { isSameScene, type Choice, type Scene } from "../solver/protocol";
import type { View } from "./options";

/** The parameters that an imported file has set, each with the visitor's own value from before. */
export type Provenance = Readonly<Partial<Record<string, number>>>;

/** An imported file of many setups. */
export interface SetupsFile {
  readonly name: string;
  readonly count: number;
  /** Where this browser keeps it; undefined if only the setup on the map is at hand. */
  readonly key?: string;
}

export interface Network {
  readonly scene: Scene;
  /** The APs woken by hand, ascending. */
  readonly serve: readonly number[];
  /** The file that the scene is a setup of. */
  readonly setups?: { readonly file: SetupsFile; readonly index: number };
}

/** A look at another network: a moment of the day, or one on which the visitor's method lost. */
export interface Detour {
  readonly home: Network;
  /** Set for a moment. */
  readonly hour?: number;
}

export interface Code {
  readonly text: string;
  /** Names the link that brought it, however much has been typed since; "" if none did. */
  readonly lineage: string;
  /** Set while it is as a link has it. */
  readonly isFromLink?: boolean;
}

/** A Python file to be ranked. */
export interface Entrant {
  readonly name: string;
  readonly path: string;
  readonly text: string;
}

export interface Work extends Network {
  readonly provenance: Provenance;
  readonly detour?: Detour;
  readonly method: Choice;
  readonly code?: Code;
  readonly entrants: readonly Entrant[];
  readonly view: View;
}

export type Change = (work: Work) => Work;

const isEqual = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
const networkOf = ({ scene, serve, setups }: Network): Network => ({ scene, serve, setups });

/** The visitor's own network, which a day, a sweep and a score start from. */
export const homeOf = (work: Work): Network => work.detour?.home ?? networkOf(work);

export const withView = (work: Work, change: Partial<View>): Work => ({ ...work, view: { ...work.view, ...change } });

export function withToggled(work: Work, ap: number): Work {
  const { serve } = work;
  return {
    ...work,
    serve: serve.includes(ap) ? serve.filter((other) => other !== ap) : [...serve, ap].toSorted((a, b) => a - b),
  };
}

export function onDetour(work: Work, to: Pick<Network, "scene" | "setups">, hour?: number): Work {
  return { ...work, ...to, serve: [], detour: { home: homeOf(work), hour } };
}

export function backHome(work: Work): Work {
  if (!work.detour) return work;
  return withView({ ...work, ...networkOf(work.detour.home), detour: undefined }, { hour: work.detour.hour });
}

/** Makes a changed work consistent. What has not really changed keeps its identity, so that nothing is solved again. */
export function settled(changed: Work, before = changed): Work {
  // A day and a figure are of the visitor's own network, and the sliders beside them must be too.
  const work = changed.view.view === "day" || changed.view.view === "figures" ? backHome(changed) : changed;
  const serve = work.serve.filter((ap) => ap < work.scene.aps.length);
  const [now, was] = [work.detour, before.detour];
  const isSameDetour =
    now &&
    was &&
    isSameScene(now.home.scene, was.home.scene) &&
    isEqual([now.hour, now.home.serve, now.home.setups], [was.hour, was.home.serve, was.home.setups]);
  return {
    ...work,
    scene: isSameScene(work.scene, before.scene) ? before.scene : work.scene,
    serve: isEqual(serve, before.serve) ? before.serve : serve,
    setups: isEqual(work.setups, before.setups) ? before.setups : work.setups,
    detour: isSameDetour ? was : now,
    entrants: work.entrants.length + before.entrants.length === 0 ? before.entrants : work.entrants,
  };
}

/** Of two settled works, the second made from the first. */
export function hasOtherNetwork(before: Work, after: Work): boolean {
  return (["scene", "serve", "setups", "detour"] as const).some((part) => before[part] !== after[part]);
}

/** Takes one change back. What it left alone, such as the theme or text typed since, stays as it is now. */
export function reverted(now: Work, before: Work, after: Work): Work {
  const viewKeys = Object.keys({ ...before.view, ...after.view }) as (keyof View)[];
  const view = Object.fromEntries(
    viewKeys.filter((key) => before.view[key] !== after.view[key]).map((key) => [key, before.view[key]]),
  );
  // A plan must come back into sight, and neither a day nor a figure can show a detour.
  const bringsPlan = before.method === "manual" && before.serve !== after.serve;
  const leavesView = (now.view.view === "day" || now.view.view === "figures") && (bringsPlan || before.detour);
  return {
    ...before,
    method: bringsPlan || before.method !== after.method ? before.method : now.method,
    code: before.code === after.code ? now.code : before.code,
    entrants: before.entrants === after.entrants ? now.entrants : before.entrants,
    view: { ...now.view, ...view, ...(leavesView && { view: before.view.view }) },
  };
}
