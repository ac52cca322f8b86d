// The trade-off on the first screen. Pointing at a count shows its plan, and choosing it hands that plan to the visitor.

import { computed, effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { byId, setText, svg } from "../dom";
import { count, listed, methodMark, methodName, watts } from "../format";
import type { MapView } from "../map/map";
import type { PricedPoint } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { lookUp } from "../state/lookup";
import { when } from "../state/when";
import { withView } from "../state/work";
import { CurveChart, isProven, parts, tradeOffOf, type Size, type TradeOff } from "./chart";
import { saveCurve } from "./export";

/** Returns what saves the chart as SVG. */
export function bindCurve(app: App, map: MapView): () => Promise<void> {
  const box = byId("curve");
  const picture = box.appendChild(svg("svg", { "aria-hidden": "true" }));
  const size = signal<Size | undefined>(undefined);
  new ResizeObserver(() => {
    const [{ clientWidth: width, clientHeight: height }, em] = [box, parseFloat(getComputedStyle(box).fontSize)];
    size.value = width > 0 ? { width, height, em } : undefined;
  }).observe(box);

  const current = watchTradeOff(app);
  /** The last one stays until the next comes, so that it does not flicker under a slider. */
  let last: TradeOff | undefined;
  const drawn = computed(() => (last = app.isSecret.value || current.value === null ? undefined : (current.value ?? last)));
  const chart = computed(() => drawn.value && size.value && new CurveChart(drawn.value, size.value));
  const pointedAPs = signal<number | undefined>(undefined);
  const pointed = computed(() =>
    size.value && !app.isSecret.value ? current.value?.points.find(({ aps }) => aps === pointedAPs.value) : undefined,
  );

  effect(() => picture.replaceChildren(...(chart.value?.draw(pointed.value?.aps) ?? [])));
  effect(() => {
    const [tradeOff, point] = [drawn.value, pointed.value];
    const value = point ?? tradeOff?.least;
    box.ariaBusy = String(current.value === undefined && !app.workspace.study.value.isHuge);
    box.ariaDisabled = String(!tradeOff);
    box.ariaValueMin = String(tradeOff?.points[0]?.aps ?? 0);
    box.ariaValueMax = String(tradeOff?.points.at(-1)?.aps ?? 0);
    box.ariaValueNow = String(value?.aps ?? 0);
    box.ariaValueText = tradeOff && value ? spoken(value, tradeOff) : whyNone(app, current.value);
    box.dataset.message = tradeOff ? "" : whyNone(app, current.value);
    byId("curve-key").dataset.method = tradeOff?.plan?.method ?? "";
    setText(byId("curve-key"), tradeOff?.plan ? `${methodMark(tradeOff.plan.method)[0]} This plan:` : "");
    setText(byId("curve-title"), `Power against APs serving${tradeOff && !isProven(tradeOff) ? " (pale: not proven)" : ""}`);
  });

  const preview = lookUp(pointed, async ({ serving }, left) => {
    const study = app.workspace.study.value;
    const options = { scene: study.scene, signal: left, heavy: true };
    return {
      study,
      method: "manual",
      answer: await app.workspace.front.call("solve", { method: "manual", serve: serving }, options),
    };
  });
  // The plan before stays on the map while the next is solved.
  effect(() => void (map.preview.value = pointed.value && (preview.value ?? map.preview.peek())));

  effect(() => void document.body.toggleAttribute("data-previewing", Boolean(map.preview.value)));

  function choose(): void {
    const point = pointed.value;
    if (!point) return;
    app.retractNotice();
    pointedAPs.value = undefined;
    void app.journal.commit((work) => ({ ...withView(work, { reveal: "1" }), method: "manual", serve: point.serving }));
  }
  const countAt = ({ clientX }: MouseEvent) => chart.value?.pointAt(clientX - box.getBoundingClientRect().left).aps;
  let isTouched = false;
  box.addEventListener("pointerdown", ({ pointerType }) => (isTouched = pointerType === "touch"));
  box.addEventListener("pointermove", (event) => event.pointerType === "touch" || (pointedAPs.value = countAt(event)));
  box.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || (pointedAPs.value = undefined));
  box.addEventListener("blur", () => (pointedAPs.value = undefined));
  // A finger cannot hover, so its first tap points and its second chooses.
  box.addEventListener("click", (event) => {
    const isChosen = !isTouched || pointedAPs.value === countAt(event);
    pointedAPs.value = countAt(event);
    if (isChosen) choose();
  });
  box.addEventListener("keydown", (event) => {
    const tradeOff = current.value;
    if (!tradeOff || event.ctrlKey || event.metaKey || event.altKey) return;
    const { points, least } = tradeOff;
    const at = points.indexOf(pointed.value ?? least);
    const moves = {
      ArrowLeft: at - 1,
      ArrowDown: at - 1,
      ArrowRight: at + 1,
      ArrowUp: at + 1,
      Home: 0,
      End: points.length - 1,
      Enter: at,
    };
    const to = (moves as Partial<Record<string, number>>)[event.key];
    if (event.key === "Escape") pointedAPs.value = undefined;
    if (to === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    pointedAPs.value = (points[to] ?? points[at])?.aps;
    if (event.key === "Enter") choose();
  });

  return async () => {
    const { tradeOff } = await when(() => current.value !== undefined && { tradeOff: current.value });
    if (!tradeOff || app.isSecret.value)
      throw new Error(
        whyNone(app, tradeOff)
          .replace(/^./, (first) => first.toLowerCase())
          .slice(0, -1),
      );
    saveCurve(tradeOff);
  };
}

/** The curve at the newest prices: undefined while it is on its way, and null if no count has a plan. */
function watchTradeOff({ workspace, isDay }: App): ReadonlySignal<TradeOff | undefined | null> {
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
    const result = study === workspace.study.value ? answer?.result : undefined;
    const plan =
      result?.status === "ok" || result?.status === "time_limit"
        ? {
            method,
            title: method === "manual" ? "You" : methodName(method),
            aps: result.serving.length,
            totalW: result.total_power_w,
          }
        : undefined;
    return tradeOffOf(priced.value, question.value.curve.wall_proven, plan) ?? null;
  });
}

function whyNone({ isSecret, workspace }: App, tradeOff: TradeOff | undefined | null): string {
  if (isSecret.value) return "Hidden until you press Reveal.";
  if (workspace.study.value.isHuge) return "Too large to chart here: the cellwake command can.";
  return tradeOff === null ? "No number of APs has a plan." : "Searching…";
}

function spoken(point: PricedPoint, { points, least, plan, isWallProven }: TradeOff): string {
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
