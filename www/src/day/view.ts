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
import { DayPlayer } from "./player";
import { Reel } from "./reel";
import { DayRun } from "./run";
import { momentSentence } from "./words";

export function bind(app: App, map: MapView): void {
  const { workspace } = app;
  const solver = app.newSolver();
  const run = signal<DayRun | undefined>(undefined);
  const onStage = computed(() => app.isDay.value && app.player.onStage.value);
  const player = new DayPlayer(run, onStage, app.player.clock);
  const method = computed((): Method => (workspace.method.value === "manual" ? "predictive" : workspace.method.value));
  const frame = computed(() => (player.decision.value === undefined ? undefined : run.value?.frames[player.decision.value]));

  /** A moment opened in the Map view, from which the Day view leads back to its day. */
  let opened: { moment: Scene; day: Scene } | undefined;
  let links: number | undefined;
  effect(() => {
    workspace.compares.value = !app.isDay.value;
    if (!app.isDay.value) return;
    const [{ scene, isHuge }, link] = [workspace.study.value, app.opened.value];
    untracked(() => {
      if (workspace.method.value === "manual") workspace.method.value = method.value;
      if (opened && isSameScene(opened.moment, scene)) {
        void workspace.adopt(opened.day, opened.day);
        opened = undefined;
        return;
      }
      const isNewDay = !run.value || !isSameScene(run.value.scene, scene);
      if (isNewDay) run.value = new DayRun(scene, solver);
      if (isNewDay && isHuge && run.value) run.value.error.value = "this network is too large for one here; use cellwake day";
      // A link says where its day starts. After a change, the new day plays from midnight.
      if (link !== links) player.begin(app.view.value);
      else if (isNewDay) player.begin({ ...app.view.value, hour: undefined, clicker: "slides", autoplay: "1" });
      links = link;
    });
  });
  effect(() => {
    const day = run.value;
    day?.want(onStage.value || (app.isDay.value && map.state.value === "loading" && !document.hidden));
    return () => day?.want(false);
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
    if (picture || !player.playing.value) map.live.value = picture?.live;
    return picture && !picture.isSettled && !player.playing.value ? clock.after(30, () => redraw.value++) : undefined;
  });

  async function wholeDay(): Promise<DayRun> {
    const day = await when(() => Boolean(run.value?.isComplete || run.value?.error.value) && (run.value ?? false));
    if (day.error.value) throw new Error(day.error.value);
    return day;
  }
  map.day = {
    csv: async () => (await wholeDay()).frames.map(({ csv }) => csv).join(""),
    film: async () => filmOf(await wholeDay(), method.value, player, map),
  };

  bindBar(
    player,
    run,
    computed(() => frame.value && momentSentence(frame.value, method.value)),
  );
  bindBill(run, frame, method);
  bindTraffic(app);
  app.dayShow.value = player;
}

function bindTraffic(app: App): void {
  const select = byId("traffic", HTMLSelectElement);
  select.addEventListener("change", () => void app.change({ action: "apply", text: JSON.stringify({ traffic: select.value }) }));
  effect(() => {
    const { traffic } = app.workspace.scene.value.scenario;
    select.value = typeof traffic === "string" ? traffic : "";
  });
}
