// The networks over which Figures and Score take their means.

import type { Scene } from "../solver/protocol";

/** An imported file of many setups. */
export interface DataSet {
  readonly name: string;
  readonly count: number;
  /** Which setup a scene holds, if it is one of this file's. */
  setupOf(scene: Scene): number | undefined;
  /** One setup with the settings of another scene. In a sweep its seed is raised by its number, as the command does. */
  scene(setup: number, settings: Scene, inSweep?: boolean): Promise<Scene>;
  close(): void;
}

export interface Networks {
  readonly count: number;
  /** What they are, as in "over 200 networks". */
  readonly noun: "network" | "setup";
  /** Says why they are fewer than one might expect. */
  readonly note: string;
  /** A scene, and by how much its seed is to be raised. */
  at(index: number): Promise<{ scene: Scene; network: number }>;
}

export function networksLike(scene: Scene, most: number, dataSet: DataSet | undefined): Networks {
  if (dataSet?.setupOf(scene) !== undefined) {
    return {
      count: Math.min(dataSet.count, most),
      noun: "setup",
      note: dataSet.count > most ? ` These are the first of ${dataSet.count}; cellwake sweep takes all.` : "",
      at: async (setup) => ({ scene: await dataSet.scene(setup, scene, true), network: 0 }),
    };
  }
  const isOnly = Boolean(scene.scenario.statistics ?? scene.scenario.gain_db);
  return {
    count: isOnly ? 1 : most,
    noun: "network",
    note: isOnly ? " Your own channel is one network." : "",
    at: async (network) => ({ scene, network }),
  };
}
