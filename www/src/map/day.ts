// An instant of a day, as the map draws it.

import type { Live, Scene, Snapshot } from "../solver/protocol";
import { stillSource, type FieldRequest, type MapSource } from "./source";

export interface Instant {
  live: Live;
  field: Pick<FieldRequest, "sending" | "decision">;
}

export const dark: Snapshot = {
  active: 0,
  serving: [],
  woken: [],
  light: { glows: "", beams: "" },
  impossible: false,
  unmet: [],
};

const empty: Instant = { live: { users: [], before: dark, now: dark, progress: 1 }, field: { sending: [] } };

/** With no instant, every AP is dark. */
export function daySource(scene: () => Scene, instant: () => Instant | undefined): MapSource {
  return {
    ...stillSource(scene),
    live: () => (instant() ?? empty).live,
    field: () => ({ scene: scene(), ...(instant() ?? empty).field }),
  };
}
