// The lab's map, with all that can be laid over one.

import { computed, effect, signal } from "@preact/signals-core";
import { byId, h } from "../dom";
import { NodeCard } from "../map/card";
import { daySource } from "../map/day";
import { fieldKeyOf, mountLegend } from "../map/legend";
import { mountLabels, mountScaleBar } from "../map/lettering";
import { MapView, type MapOptions } from "../map/map";
import { mountNodes } from "../map/nodes";
import type { Point } from "../map/projection";
import { playedSteps, stepSource } from "../map/steps";
import { mountZoom } from "../map/zoom";
import { whyAwake } from "../sentences";
import type { App } from "../state/app";
import { watchCauses } from "../state/reasons";
import type { Shown } from "../state/workspace";

export type LabMap = ReturnType<typeof mountLabMap>;

export function mountLabMap(app: App, isOpen: () => boolean, options: Pick<MapOptions, "ebiten" | "isReady">) {
  const { workspace, player, view } = app;
  const causes = watchCauses(app, isOpen);
  const why = computed(() => causes.value && whyAwake(workspace.shown.value.answer?.result.serving ?? [], causes.value));
  const steps = playedSteps(app, () => (player.atEnd.value && why.value?.mentioned) || []);
  /** A plan that is only pointed at. The map shows it in place of the steps. */
  const preview = signal<Shown | undefined>(undefined);
  const dayMap = signal(
    daySource(
      () => workspace.scene.value,
      () => undefined,
    ),
  );
  function source() {
    const shown = preview.value;
    return app.isDay.value
      ? dayMap.value
      : shown
        ? stepSource(
            () => shown,
            () => 0,
          )
        : steps;
  }

  let legend: HTMLElement | undefined;
  const map = new MapView(byId("stage"), {
    solver: workspace.front,
    source,
    isMain: isOpen,
    ...options,
    hasGrid: true,
    showsField: () => view.value.field === "1",
    // On a wide map the legend stands on the map's left edge.
    inset: () => (legend && getComputedStyle(legend).position === "absolute" ? legend.offsetWidth - 8 : 0),
  });
  byId("stage").prepend(map.box);
  const zoom = mountZoom(map);
  // Reading sizes is slow, and these seldom change.
  const isOnDetour = computed(() => Boolean(app.journal.work.value.detour));
  const corners = computed((): [Point, Point] => {
    void [map.size.value, isOnDetour.value];
    return [extentOf(zoom), extentOf(byId("detour"))];
  });
  mountLabels(map, { corners: () => corners.value });
  mountScaleBar(map);
  const card = new NodeCard(byId("lab"), app, map, steps.selected, false);
  mountNodes(map, app, { card, canEdit: true });
  map.box.append(...["clock", "detour", "solving", "trade-off"].map((id) => byId(id)));

  const toggle = h("input", { type: "checkbox", id: "field", "aria-label": "Show the radio field" });
  toggle.addEventListener("change", () => app.setView({ field: toggle.checked ? "1" : "0" }));
  effect(() => void (toggle.checked = view.value.field === "1"));
  legend = mountLegend(
    byId("stage"),
    map,
    false,
    fieldKeyOf(map, (message) => app.words(message), toggle),
  );
  byId("transport").before(legend);
  return { map, card, steps, causes, why, preview, dayMap };
}

const extentOf = ({ offsetWidth, offsetHeight }: HTMLElement): Point =>
  offsetWidth ? [offsetWidth + 12, offsetHeight + 12] : [0, 0];
