// The total power against the number of APs that serve.

import { computed, type ReadonlySignal } from "@preact/signals-core";
import { mountChart } from "../charts/axes";
import { CurveChart, parts, tradeOffOf, type TradeOff } from "../charts/curve";
import { h } from "../dom";
import { count, listed, methodName, watts } from "../format";
import type { PricedPoint } from "../solver/protocol";
import { distinct } from "../state/distinct";
import { lookUp } from "../state/lookup";
import type { SceneModel } from "../state/scene";
import { afterStep, ratesOf } from "../state/step";
import type { Shown } from "../state/workspace";

/** `read` gives undefined while the next curve is on its way. The last then stays, so that it does not flicker. */
export function mountCurve(parent: Element, read: () => TradeOff | undefined | null, pointed?: () => number | undefined) {
  let [last, chart]: [TradeOff?, CurveChart?] = [];
  const drawn = computed(() => (last = read() === null ? undefined : (read() ?? last)));
  const box = mountChart(parent, "", (size) => {
    chart = drawn.value && new CurveChart(drawn.value, size);
    return chart?.draw(pointed?.()) ?? [];
  });
  box.classList.add("curve");
  return { drawn, countAt: ({ clientX }: MouseEvent) => chart?.pointAt(clientX - box.getBoundingClientRect().left).aps };
}

/** The name of the axis, and of each part that can be seen. */
export function curveKey({ points }: TradeOff): HTMLElement[] {
  const highestW = Math.max(...points.map(({ total_power_w }) => total_power_w));
  const seen = parts.filter(({ key }) => points.some((point) => point[key] > highestW / 200));
  return [
    h("span", {}, "Across: APs awake"),
    ...seen.map(({ name, title }) => h("span", {}, h("i", { "data-part": name }), title)),
  ];
}

/**
 * The curve at the newest prices: undefined while it is on its way, and null if no count has a plan.
 * It may mark the plan of the step on show, if that serves everyone.
 */
export function watchTradeOff(model: SceneModel, marksPlan: boolean): ReadonlySignal<TradeOff | undefined | null> {
  const { workspace, player, isDay } = model;
  const plans = distinct(() => Object.values(workspace.study.value.plans.value).filter((plan) => plan !== undefined));
  const question = computed(() => {
    const { scene, curve } = workspace.study.value;
    return curve.value && !isDay.value ? { scene, curve: { ...curve.value, plans: plans.value } } : undefined;
  });
  const priced = lookUp(question, ({ scene, curve }) => workspace.front.call("price", curve, { scene, heavy: true }));
  return computed(() => {
    if (workspace.study.value.isHuge) return null;
    if (!priced.value || !question.value) return undefined;
    const { study, method, answer } = workspace.shown.value;
    const after = marksPlan && study === workspace.study.value ? afterStep(answer, player.index.value) : undefined;
    const title = method === "manual" ? "You" : methodName(method);
    const hasPlan = after && after.tally.serving > 0 && ratesOf(after.moment).every((rate) => rate === 100);
    const plan = hasPlan ? { method, title, aps: after.tally.serving, totalW: after.tally.total_w } : undefined;
    return tradeOffOf(priced.value, question.value.curve.wall_proven, plan) ?? null;
  });
}

/** A point's plan, for a map to show. */
export function planOf({ workspace }: SceneModel, point: ReadonlySignal<PricedPoint | undefined>) {
  return lookUp(point, async ({ serving }, left): Promise<Shown> => {
    const study = workspace.study.value;
    const options = { scene: study.scene, signal: left, heavy: true };
    return {
      study,
      method: "manual",
      answer: await workspace.front.call("solve", { method: "manual", serve: serving }, options),
    };
  });
}

export function whyNone({ isSecret, workspace }: SceneModel, tradeOff: TradeOff | undefined | null): string {
  if (isSecret.value) return "Hidden until you press Reveal.";
  if (workspace.study.value.isHuge) return "Too large to chart here: the cellwake command can.";
  return tradeOff === null ? "No number of APs has a plan." : "Searching…";
}

export function spoken(point: PricedPoint, { points, least, plan, isWallProven }: TradeOff): string {
  const bill = parts.filter(({ key }) => point[key] > 0).map(({ key, title }) => `${title.toLowerCase()} ${watts(point[key])}`);
  return [
    `${count(point.aps, "AP")}: ${watts(point.total_power_w, 4)}, of which ${bill.join(", ")}`,
    point === least && (least.least_proven ? "This is the least total" : "This is the least total found"),
    point === points[0] && point.aps > 1 && (isWallProven ? "No plan has fewer" : "No plan was found with fewer"),
    !point.proven && "Not proven",
    plan?.aps === point.aps && `${plan.title}: this many, for ${watts(plan.totalW, 4)}`,
    `Enter opens ${listed(point.serving, "AP")} in Your turn.`,
  ]
    .filter(Boolean)
    .join(". ");
}
