// An instant of a day, as the map draws it.

import type { Scene } from "../solver/protocol";
import type { Live, Snapshot } from "./messages";
import { noMarks, type Lit, type MapSource } from "./source";

export interface Instant {
  live: Live;
  lit: Pick<Lit, "serving" | "decision">;
}

export const dark: Snapshot = {
  active: 0,
  serving: [],
  woken: [],
  light: { glows: "", beams: "" },
  impossible: false,
  unmet: [],
};

const empty: Instant = { live: { users: [], before: dark, now: dark, progress: 1 }, lit: { serving: [] } };
const noSteps = () => ({ aps: 0, users: 0, steps: [], lights: [], rates: [] });

/** With no instant, every AP is dark. */
export function daySource(scene: () => Scene, instant: () => Instant | undefined): MapSource {
  return {
    scene,
    replay: () => noSteps,
    position: () => ({ step: 0, progress: 1 }),
    live: () => (instant() ?? empty).live,
    lit: () => ({ scene: scene(), ...(instant() ?? empty).lit }),
    marks: () => noMarks,
    moment: () => undefined,
    subject: () => ({ show: "day" }),
  };
}
