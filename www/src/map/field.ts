// The radio field under the nodes: asks Go for the picture of what is sent.

import { effect, signal } from "@preact/signals-core";
import { errorText } from "../format";
import type { FieldPicture, Region, Solver } from "../solver/protocol";
import { distinct } from "../state/distinct";
import { LatestTask } from "../state/latest-task";
import type { FieldRequest } from "./source";

/** What the legend says of the field: its scale, or why there is none. */
export type FieldKey = { lowDBm: number; highDBm: number; user?: number } | { whyNot: string } | undefined;

export interface FieldQuestion {
  request: FieldRequest;
  grid: { view: Region; columns: number; rows: number };
  /** For the SVG painter. The canvas takes levels. */
  asPNG: boolean;
  isWanted: boolean;
}

export interface Field extends FieldQuestion {
  picture?: FieldPicture;
  key: FieldKey;
}

export const isSameRequest = (a: FieldRequest, b: FieldRequest) =>
  a.scene === b.scene && String(a.sending) === String(b.sending) && a.decision === b.decision && a.user === b.user;

const lookOf = ({ grid, asPNG, isWanted }: FieldQuestion) => JSON.stringify([grid, asPNG, isWanted]);

/** The last field stays until the next has come. With no question, as while the map is hidden, nothing is asked. */
export function watchField(solver: Solver, ask: () => FieldQuestion | undefined) {
  const question = distinct(ask, (a, b) => (a && b ? isSameRequest(a.request, b.request) && lookOf(a) === lookOf(b) : a === b));
  const [field, answered, task] = [
    signal<Field | undefined>(undefined),
    signal<FieldQuestion | undefined>(undefined),
    new LatestTask(0),
  ];
  effect(() => {
    const asked = question.value;
    if (!asked) return;
    task.run(async () => {
      const found = await fieldFor(solver, asked);
      [field.value, answered.value] = [{ ...asked, ...found }, asked];
    });
  });
  return { field, isSettled: () => answered.value === question.value };
}

async function fieldFor(
  solver: Solver,
  { request, grid, asPNG, isWanted }: FieldQuestion,
): Promise<Pick<Field, "picture" | "key">> {
  const { scene, ...sent } = request;
  if (isWanted && scene.no_field) return { key: { whyNot: scene.no_field } };
  if (!isWanted || sent.sending.length === 0) return { key: undefined };
  try {
    const picture = await solver.call("field", { ...sent, ...grid, as_png: asPNG }, { scene, heavy: true });
    return { picture, key: { lowDBm: picture.low_dbm, highDBm: picture.high_dbm, user: sent.user } };
  } catch (error) {
    return { key: { whyNot: errorText(error) } };
  }
}
