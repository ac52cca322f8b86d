// The Day view: the map plays a day, over a chart that is also its scrubber.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { byId, onClick } from "../dom";
import { clockTime, errorText } from "../format";
import type { MapView } from "../map/map";
import { isSameScene, type Method, type Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { when } from "../state/when";
import { bindBar } from "./bar";
import { bindBill } from "./bill";
import { filmOf } from "./film";
import { lowerBoundW } from "./ledger";
import { DayPlayer } from "./player";
import { Reel } from "./reel";
import { DayRun } from "./run";
import { momentSentence } from "./words";

export function bind(app: App, map: MapView): void {
  const { workspace } = app;
  const run = signal<DayRun | undefined>(undefined);
  const onStage = computed(() => app.isDay.value && app.player.onStage.value);
  const method = computed((): Method => (workspace.method.value === "manual" ? "predictive" : workspace.method.value));
  const progress = computed(() => ({
    decisions: run.value?.setting.value?.decisions ?? 0,
    known: run.value?.bills(method.value).length ?? 0,
  }));
  const player = new DayPlayer(progress, onStage, app.player.clock, () => !app.pool.hasCoresToSpare && !app.pool.isIdle.peek());
  const frame = computed(() => (progress.value.known ? run.value?.frames[player.decision.value ?? -1] : undefined));

  /** A moment opened in the Map view, from which the Day view leads back to its day. */
  let opened: { moment: Scene; day: Scene } | undefined;
  let links: number | undefined;
  effect(() => {
    workspace.compares.value = !app.isDay.value;
    if (!app.isDay.value) return;
    const [{ scene, isHuge }, link, own] = [workspace.study.value, app.opened.value, workspace.own.value];
    untracked(() => {
      if (workspace.method.value === "manual") workspace.method.value = method.value;
      if (opened && isSameScene(opened.moment, scene)) {
        void workspace.adopt(opened.day, opened.day);
        opened = undefined;
        return;
      }
      const isNewDay = !run.value || run.value.own !== own || !isSameScene(run.value.scene, scene);
      if (isNewDay) {
        run.value?.close();
        const setting = isHuge
          ? Promise.reject(new Error("this network is too large for one here; use cellwake day"))
          : workspace.front.call("describeDay", {}, { scene });
        run.value = new DayRun(scene, app.pool, setting, own);
      }
      // A link says where its day starts. After a change, the new day plays from midnight.
      if (link !== links) player.begin(app.view.value);
      else if (isNewDay) player.begin({ ...app.view.value, hour: undefined, clicker: "slides", autoplay: "1" });
      links = link;
    });
  });
  effect(() => {
    const day = run.value;
    if (!day) return;
    day.shown = method.value;
    if (day.setting.value) day.add(app.compared.value, app.view.value.margins === "1");
    day.want(onStage.value || (app.isDay.value && map.state.value === "loading" && !document.hidden));
  });

  onClick("day-open", async () => {
    const [day, decision] = [run.value?.scene, player.decision.value];
    if (!app.isDay.value || !day || decision === undefined) return;
    player.pause();
    try {
      const moment = await workspace.derive(async (_, overtaken) => {
        const made = await workspace.front.call("moment", { decision }, { scene: day });
        if (!overtaken.aborted) app.setView({ view: "map" });
        return made;
      });
      if (!moment) return;
      opened = { moment, day };
      app.player.cue("play");
      app.notify(`This is the network at ${clockTime(player.hour.value)}, solved afresh. The Day view leads back.`);
    } catch (error) {
      app.notify(errorText(error), "error");
    }
  });

  const reel = computed(() => run.value && new Reel(run.value.frames));
  const redraw = signal(0);
  effect(() => {
    void redraw.value;
    const { clock } = app.player;
    const cursor = player.cursor.value;
    const picture = cursor === undefined ? undefined : reel.value?.at(cursor, method.value, clock.now(), clock.prefersStill());
    if (picture || !player.playing.value) [map.live.value, map.field.ofDay.value] = [picture?.live, picture?.lit];
    return picture && !picture.isSettled && !player.playing.value ? clock.after(30, () => redraw.value++) : undefined;
  });

  async function wholeDay(): Promise<DayRun> {
    const day = await when(
      () =>
        Boolean(run.value?.error.value || (run.value?.share(app.compared.value) === 1 && run.value.boundShare === 1)) &&
        (run.value ?? false),
    );
    if (day.error.value) throw new Error(day.error.value);
    return day;
  }
  map.day = {
    async csv() {
      const frames = (await wholeDay()).frames.map((whole) => ({
        users: whole.users,
        lower_bound: whole.lower_bound && { ...whole.lower_bound, power_w: lowerBoundW(whole) ?? 0 },
        plans: Object.fromEntries(app.compared.value.map((name) => [name, whole.plans[name]])),
      }));
      return workspace.front.call("dayTable", { frames });
    },
    film: async () => filmOf(await wholeDay(), app.compared.value, method.value, player, map),
  };

  bindBar(
    player,
    run,
    computed(() => frame.value && momentSentence(frame.value, method.value)),
    app.compared,
    method,
  );
  bindBill(run, player.decision, app.compared, method);
  bindSettings(app);
  app.dayShow.value = player;
}

function bindSettings(app: App): void {
  const [warm, margins] = [byId("warm-start", HTMLInputElement), byId("margins", HTMLInputElement)];
  warm.addEventListener("change", () => void app.change({ action: "set", key: "warm_start", text: String(warm.checked) }));
  effect(() => void (warm.checked = app.workspace.scene.value.scenario.warm_start));
  margins.addEventListener("change", () => app.setView({ margins: margins.checked ? "1" : "0" }));
  effect(() => void (margins.checked = app.view.value.margins === "1"));

  const select = byId("traffic", HTMLSelectElement);
  select.addEventListener("change", () => void app.change({ action: "apply", text: JSON.stringify({ traffic: select.value }) }));
  effect(() => {
    const { traffic } = app.workspace.scene.value.scenario;
    select.value = typeof traffic === "string" ? traffic : "";
  });
}
