// What a score is computed from, and the command that repeats it.

import { isFixed, isSameScene, valueOf, yours, type Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { withSurveyOf } from "../state/edits";
import type { Entrant, Network, Work } from "../state/work";
import { pythonArguments } from "./class-files";

export interface Contest extends Omit<Network, "serve"> {
  entrants: readonly Entrant[];
}

export const ownPath = "mine.py";
export const scenarioFile = "cellwake-score.json";

/** A class's files, or else the editor's text. */
export const entrantsOf = ({ entrants }: Work, text: string): readonly Entrant[] =>
  entrants.length > 1 ? entrants : [{ name: yours, path: ownPath, text }];

/** The networks that a score would now take. They do not depend on the one on the map. */
export async function networksToScore(app: App): Promise<Omit<Contest, "entrants">> {
  const [{ provenance, view }, { scene, setups }] = [app.journal.work.peek(), app.home.peek()];
  const first = setups?.file.key ? await app.setups.scene(setups.file, 0, scene) : scene;
  const made = await app.workspace.front.call(
    "contest",
    { first_seed: String(view.first_seed ?? 1), provenance },
    { scene: first, heavy: true },
  );
  return { scene: withSurveyOf(first, made), setups };
}

export const hasSameNetworks = (a: Omit<Contest, "entrants">, b: Omit<Contest, "entrants">) =>
  isSameScene(a.scene, b.scene) && a.setups?.file.key === b.setups?.file.key;

export const hasSameEntrants = (a: readonly Entrant[], b: readonly Entrant[]) =>
  a.length === b.length && a.every(({ name, text }, i) => name === b[i]?.name && text === b[i].text);

const quoted = (word: string) => (/^[\w.,=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const flagOf = (key: string, scene: Scene) => `--${key.replaceAll("_", "-")}=${valueOf(scene, key)}`;

/** `needsFile` tells that it reads `scenarioFile`, since flags cannot give places. */
export async function commandFor(app: App, { scene, setups, entrants }: Contest, count: number, ownFile: string) {
  const { scenario } = scene;
  const file = setups?.file.key ? setups.file : undefined;
  const { options = {}, unit, stated = [], hasPlaceFiles = false } = file ? await app.setups.reading(file) : {};
  const needsFile = file
    ? hasPlaceFiles
    : isFixed(scene) || [scenario.aps, scenario.users].some(Array.isArray) || Boolean(scenario.region ?? scenario.pilot_index);
  const givenOtherwise = ["target_se", "seed", ...(file || needsFile ? ["aps", "users", "area_m"] : [])];
  // A channel's file would put its own settings in place of the page's.
  const keys = app.description.parameters
    .filter(({ key, default: usual }) => stated.includes(key) || (!needsFile && valueOf(scene, key) !== usual))
    .filter(({ key }) => !givenOtherwise.includes(key));
  const words = [
    "cellwake",
    "sweep",
    needsFile && scenarioFile,
    file && `--channel=${file.name}`,
    !hasPlaceFiles && unit && `--unit=${unit}`,
    options.unit && `--gain-unit=${options.unit}`,
    Boolean(options.axes?.length) && `--axes=${options.axes?.join(",")}`,
    ...Object.entries(options.arrays ?? {}).map(([role, name]) => `--array=${role}=${name}`),
    ...keys.map(({ key }) => flagOf(key, scene)),
    (stated.includes("precoder") || (!needsFile && scenario.precoder !== "mr")) && `--precoder=${scenario.precoder}`,
    stated.includes("small_cells")
      ? `--small-cells=${scenario.small_cells}`
      : !needsFile && scenario.small_cells && "--small-cells",
    `--se=${scenario.target_se}`,
    `--seed=${scenario.seed}`,
    `--drops=${count}`,
    "--methods=all",
    "--keep-going",
    ...(entrants.length > 1 ? pythonArguments(entrants) : [`yours=${ownFile}`]).map((own) => `--python=${own}`),
  ];
  return { command: words.flatMap((word) => (word ? quoted(word) : [])).join(" "), needsFile };
}
