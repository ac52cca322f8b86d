// A result's figures in words, for every place that shows them.

import { percent, significant, sum, watts } from "../format";
import type { Kind } from "../solver/protocol";
import type { Shown } from "../state/workspace";

export type Fact = [name: string, value: string];

const none = "–";

export function summaryFacts({ study, answer }: Shown) {
  const result = answer?.result;
  const plan = result?.status === "infeasible" ? undefined : result;
  const allOnW = study.allOnW.value;
  const outOf = (aps: number[] | undefined) => (aps ? `${aps.length} of ${study.scene.aps.length}` : none);
  return {
    measured: outOf(result?.measured),
    serving: outOf(plan?.serving),
    total: plan ? watts(plan.total_power_w, 4) : result ? "Impossible" : none,
    fixed: plan ? watts(plan.fixed_power_w) : none,
    amplifier: plan ? watts(plan.amplifier_power_w) : none,
    saving: plan && allOnW ? percent(1 - plan.total_power_w / allOnW).replace("-", "−") : none,
    allOn: plan && allOnW ? watts(allOnW) : none,
    efficiency: plan ? `${significant(plan.energy_efficiency_mbit_per_j)} Mbit/J` : none,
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
      ["Draws", watts(serves ? scene.scenario.p_bb_w + scene.scenario.delta * transmitW : 0, 4)],
    ];
  }
  const unserved = result.short_users?.includes(index) ? "falls short" : none;
  return [
    where,
    ["Target", `${significant(place.target_se ?? scene.scenario.target_se)} bit/s/Hz`],
    ["Gets", result.status === "infeasible" ? unserved : `${significant(result.achieved_se[index] ?? 0)} bit/s/Hz`],
    ["Power for it", watts(sum(result.rho_w.map((row) => row[index] ?? 0)))],
  ];
}
