import { count, listed, sum } from "../format";
import type { AxisNames } from "./axis";
import type { Progress } from "./sweep";

/** What the means leave out, in sentences. */
export function leftOut(progress: Progress | undefined, axis: AxisNames): string[] {
  const { points = [], silent = [] } = progress ?? {};
  const rows = points.flatMap((point) => point.rows);
  const infeasible = sum(points.map((point) => point.rows[0]?.infeasible ?? 0));
  const failed = sum(rows.map((row) => row.failed));
  const [first, ...others] = new Set(points.filter((point) => point.without_optimum).map(({ x }) => x));
  return [
    `Left out: ${infeasible} infeasible.`,
    failed > 0 && `Yours failed ${count(failed, "time")}, each billed as serving from every AP.`,
    first !== undefined &&
      `The optimum is left out at ${[axis.at(first), ...others].join(", ")}: it is unproven on some networks there.`,
    silent.length > 0 && `No link is heard in ${listed(silent, "setup")}, which counts as infeasible.`,
  ].filter((sentence) => sentence !== false);
}
