// The trade-off in the lab. Pointing at a count shows its plan, and choosing it hands that plan to the visitor.

import { computed, effect, signal, type Signal } from "@preact/signals-core";
import { isProven } from "../charts/curve";
import { byId, setText } from "../dom";
import { methodMark } from "../format";
import { mountCurve, planOf, spoken, watchTradeOff, whyNone } from "../parts/curve";
import type { App } from "../state/app";
import { withView } from "../state/work";
import type { Shown } from "../state/workspace";

/** `previewed` gets the plan that is pointed at. */
export function bindCurve(app: App, previewed: Signal<Shown | undefined>): void {
  const box = byId("curve");
  const current = watchTradeOff(app, true);
  const pointedAPs = signal<number | undefined>(undefined);
  const pointed = computed(() =>
    app.isSecret.value ? undefined : current.value?.points.find(({ aps }) => aps === pointedAPs.value),
  );
  const { drawn, countAt } = mountCurve(
    box,
    () => (app.isSecret.value ? null : current.value),
    () => pointed.value?.aps,
  );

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
    setText(
      byId("curve-key"),
      tradeOff?.plan ? `${methodMark(tradeOff.plan.method)[0]} This plan:` : tradeOff ? "This step:" : "",
    );
    setText(byId("curve-title"), `Power against APs serving${tradeOff && !isProven(tradeOff) ? " (pale: not proven)" : ""}`);
  });

  const preview = planOf(app, pointed);
  // The plan before stays on the map while the next is solved.
  effect(() => void (previewed.value = pointed.value && (preview.value ?? previewed.peek())));
  effect(() => void byId("lab").toggleAttribute("data-previewing", Boolean(previewed.value)));

  function choose(): void {
    const point = pointed.value;
    if (!point) return;
    app.retractNotice();
    pointedAPs.value = undefined;
    void app.journal.commit((work) => ({ ...withView(work, { reveal: "1" }), method: "manual", serve: point.serving }));
  }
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
}
