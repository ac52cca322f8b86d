// The line under the editor.

import { count, watts } from "../format";
import { yours, type Result } from "../solver/protocol";
import type { Scored } from "./score";

export type Status =
  /** The line follows the method's answer on the map, if it has been run. */
  | { kind: "following" }
  | { kind: "scoring" }
  | { kind: "scored"; scored: Scored }
  | { kind: "told"; text: string; isMistake?: boolean };

export interface Surroundings {
  /** While Python loads: the share of it that has been downloaded. */
  loading: number | undefined;
  isFromLink: boolean;
  /** Of the method that has been run, if any: whether the editor still holds it, and its result once there is one. */
  run: { isAsTyped: boolean; result: Result | undefined } | undefined;
}

export function statusLine(status: Status, { loading, isFromLink, run }: Surroundings): { text: string; isMistake?: boolean } {
  if (isFromLink && !run && status.kind === "following")
    return { text: "This code came with the link. Read it, then press Run." };
  if (status.kind === "told") return status;
  if (status.kind === "scored") return { text: rankOf(status.scored) };
  if (loading !== undefined && !run?.result) return { text: loading < 1 ? "Downloading Python…" : "Starting Python…" };
  if (status.kind === "scoring") return { text: "Scoring…" };
  if (!run) return { text: "Press Run, or Ctrl+Enter." };
  if (!run.isAsTyped) return { text: "“Yours” is still the code that last ran. Press Run to use this one." };
  return run.result ? outcomeOf(run.result) : { text: "Running…" };
}

function rankOf({ rows, ranks, contest }: Scored): string {
  const rank = ranks[rows.findIndex(({ method }) => method === yours)];
  if (!rank) return `${count(contest.entrants.length, "file")} ranked.`;
  const isShared = ranks.indexOf(rank) !== ranks.lastIndexOf(rank);
  return `Yours is number ${rank} of ${rows.length}${isShared ? ", in a tie" : ""}.`;
}

function outcomeOf({ status, measured, serving, total_power_w, waking_power_w }: Result): { text: string; isMistake?: boolean } {
  if (status === "short")
    return { text: "Yours gave up or missed a target, so it is billed as serving from every AP.", isMistake: true };
  if (status === "infeasible") return { text: "No set of APs can meet this target." };
  const power = watts(total_power_w + waking_power_w, 4);
  return { text: `Yours woke ${count(measured.length, "AP")} and serves from ${serving.length}: ${power} with waking.` };
}
