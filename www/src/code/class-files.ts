// A class's files, as the command is to be given them.

import { methods } from "../solver/protocol";
import type { Entrant } from "../state/work";

/** Many disks take these for one name. */
const folded = (path: string) => path.normalize().toLowerCase();
const stemOf = (path: string) => path.replace(/\.py$/i, "");

/** Numbers every file that shares its name, the first too, so that the command cannot take one for another. */
export function withOwnPaths(entrants: readonly Entrant[]): Entrant[] {
  const given = entrants.map(({ path }) => folded(path));
  const taken = new Set(given);
  return entrants.map((entrant) => {
    if (given.filter((other) => other === folded(entrant.path)).length === 1) return entrant;
    let path = entrant.path;
    for (let number = 1; taken.has(folded(path)); number++) path = `${stemOf(entrant.path)}-${number}.py`;
    taken.add(folded(path));
    return { ...entrant, path };
  });
}

/**
 * The value of --python for each. Unless it is given a name, the command lets a random.py take the built-in
 * method's place, and passes over a file with no decide that another imports.
 */
export function pythonArguments(entrants: readonly Entrant[]): string[] {
  return withOwnPaths(entrants).map(({ path, text }, i) => {
    const words = stemOf(path).match(/[\p{L}\d]+/gu) ?? [];
    if (!methods.includes(words.join("-")) && /\bdecide\b/.test(text)) return path;
    return `${/^[a-z\d][\w.-]{0,39}$/i.test(path) ? path : `file-${i + 1}`}=${path}`;
  });
}
