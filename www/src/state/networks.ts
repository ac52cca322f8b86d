// The networks over which Figures and Score take their means, and how those are spread over the workers.

import { isFixed, type ChannelOptions, type Scene, type Solver } from "../solver/protocol";
import type { Pool } from "./pool";
import type { Network, SetupsFile } from "./work";

/** Reads the setups of the files that this browser has. */
export interface SetupReader {
  /** One setup with the settings of another scene. In a sweep its seed is raised by its number, as the command does. */
  scene(file: SetupsFile, setup: number, settings: Scene, inSweep?: boolean): Promise<Scene>;
  /** How the file was read: the visitor's choices, the parameters that it states, and whether other files gave its places. */
  reading(file: SetupsFile): Promise<{ options: ChannelOptions; unit: string; stated: string[]; hasPlaceFiles: boolean }>;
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

export const onlyOneSetup = ({ file, index }: NonNullable<Network["setups"]>) =>
  `only setup ${index} of the ${file.count} in ${file.name}`;

export function networksLike({ scene, setups }: Omit<Network, "serve">, most: number, reader: SetupReader): Networks {
  if (setups?.file.key) {
    const { file } = setups;
    return {
      count: Math.min(file.count, most),
      noun: "setup",
      note: file.count > most ? ` These are the first of ${file.count}; the cellwake command takes all.` : "",
      at: async (setup) => ({ scene: await reader.scene(file, setup, scene, true), network: 0 }),
    };
  }
  const whyOne = setups
    ? ` This is ${onlyOneSetup(setups)}: import that file for the rest.`
    : " Your own channel is one network.";
  return {
    count: isFixed(scene) ? 1 : most,
    noun: "network",
    note: isFixed(scene) ? whyOne : "",
    at: async (network) => ({ scene, network }),
  };
}

export interface Turn {
  solver: Solver;
  index: number;
  scene: Scene;
  network: number;
}

/** Gives each network to the next free worker, and returns the results in the networks' order. The first failure ends it. */
export async function spread<T>(
  networks: Pick<Networks, "count" | "at">,
  pool: Pool,
  stop: AbortSignal,
  work: (turn: Turn) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  let next = 0;
  async function take(solver: Solver): Promise<void> {
    try {
      for (let index = next++; index < networks.count; index = next++) {
        await pool.turn();
        stop.throwIfAborted();
        results[index] = await work({ solver, index, ...(await networks.at(index)) });
      }
    } finally {
      next = networks.count;
    }
  }
  await Promise.all(Array.from({ length: Math.min(pool.size, networks.count) }, () => pool.use((solver) => take(solver))));
  return results;
}
