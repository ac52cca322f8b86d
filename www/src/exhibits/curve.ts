// When does one more AP pay? The chart, and the map of its least bar.

import { computed, effect } from "@preact/signals-core";
import { h } from "../dom";
import { MapView } from "../map/map";
import { stepSource } from "../map/steps";
import { curveKey, mountCurve, planOf, watchTradeOff, whyNone } from "../parts/curve";
import type { Shown } from "../state/workspace";
import type { Definition } from "./definition";
import { curveSentence } from "./words";

export const curve: Definition = {
  title: () => "When does one more AP pay?",
  controls: ["p_bb_w"],
  mount({ picture, isMain }, model) {
    const { workspace, view } = model;
    // The optimum proves the least bar where the curve alone cannot.
    workspace.need(() => ["curve", "optimal"]);
    const current = watchTradeOff(model, false);
    const half = picture.appendChild(h("div"));
    const { drawn } = mountCurve(half, () => current.value);
    const key = half.appendChild(h("p", { class: "key" }));
    effect(() => key.replaceChildren(...(drawn.value ? curveKey(drawn.value) : [])));

    const plan = planOf(
      model,
      computed(() => current.value?.least),
    );
    let last: Shown | undefined;
    const shown = computed((): Shown => {
      const none = { study: workspace.study.value, method: "manual", answer: undefined };
      return (last = current.value === null ? none : (plan.value ?? last ?? none));
    });
    const source = stepSource(
      () => shown.value,
      () => 0,
    );
    const showsField = () => view.value.field === "1";
    const map = new MapView(picture, {
      solver: workspace.front,
      source: () => source,
      boldness: 1.25,
      showsField,
      isMain: () => isMain,
    });

    const isSearched = () => Boolean(workspace.study.value.outcomeOf("optimal").value.done);
    return {
      isSettled: () => (current.value === null || (Boolean(plan.value) && isSearched())) && map.isSettled.value,
      sentence() {
        if (current.value) return curveSentence(current.value);
        return current.value === null || !workspace.study.value.curve.value ? whyNone(model, current.value) : undefined;
      },
    };
  },
};
