// A result's figures in words, for every place that shows them.

import { percent, significant, sum, watts } from "./format";
import type { Kind } from "./solver/protocol";
import type { Shown } from "./state/workspace";

export type Fact = [name: string, value: string];

const none = "–";

/** The figures once a step is done. */
export function summaryFacts({ study, answer }: Shown, index: number) {
  const tally = answer?.tallies[index];
  const isImpossible = answer?.result.steps[index]?.kind === "infeasible";
  const drawn = isImpossible ? undefined : tally;
  const plan = drawn?.serving && answer?.result.status !== "short" ? drawn : undefined;
  const allOnW = study.allOnW.value;
  const outOf = (aps: number | undefined) => (aps === undefined ? none : `${aps} of ${study.scene.aps.length}`);
  return {
    measured: outOf(tally?.measured),
    serving: outOf(drawn?.serving),
    total: drawn ? watts(drawn.total_w, 4) : isImpossible ? "Impossible" : none,
    fixed: drawn ? watts(drawn.fixed_w) : none,
    sleeping: drawn ? watts(drawn.sleeping_w) : none,
    amplifier: drawn?.serving ? watts(drawn.amplifier_w) : none,
    saving: plan && allOnW ? percent(1 - plan.total_w / allOnW) : none,
    allOn: drawn && allOnW ? watts(allOnW) : none,
    efficiency: plan ? `${significant(plan.efficiency)} Mbit/J` : none,
  };
}

export function nodeFacts({ study: { scene }, answer }: Shown, kind: Kind, index: number): Fact[] {
  const place = scene[kind][index];
  const result = answer?.result;
  if (!place) return [];
  const where: Fact = ["Place", `${significant(place.x)}, ${significant(place.y)} m`];
  if (!result) return [where];
  if (kind === "aps") {
    const serves = result.serving.includes(index);
    const transmitW = sum(result.rho_w[index] ?? []);
    return [
      where,
      ["Ends up", serves ? "serving" : result.measured.includes(index) ? "measured, not serving" : "asleep, never woken"],
      ["Transmits", watts(transmitW)],
      [
        "Draws",
        watts(
          serves ? scene.scenario.p_bb_w + scene.scenario.delta * transmitW : scene.scenario.sleep_share * scene.scenario.p_bb_w,
          4,
        ),
      ],
    ];
  }
  const unserved = result.short_users?.includes(index) ? "misses its target" : none;
  return [
    where,
    ["Target", `${significant(place.target_se ?? scene.scenario.target_se)} bit/s/Hz`],
    [
      "Gets",
      result.status === "infeasible" || unserved !== none ? unserved : `${significant(result.achieved_se[index] ?? 0)} bit/s/Hz`,
    ],
    ["Power for it", watts(sum(result.rho_w.map((row) => row[index] ?? 0)))],
  ];
}
