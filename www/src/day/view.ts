// The Day view: the map plays a day, over a chart that is also its scrubber.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { byId, onClick } from "../dom";
import { clockTime } from "../format";
import { daySource, type Instant } from "../map/day";
import { isSameScene } from "../solver/protocol";
import type { App } from "../state/app";
import { distinct } from "../state/distinct";
import { withSurveyOf } from "../state/edits";
import { when } from "../state/when";
import { onDetour, withView, type Work } from "../state/work";
import type { Stage } from "../lab/views";
import { bindBar } from "./bar";
import { bindBill } from "./bill";
import { tradeOffChart } from "./charts";
import { filmOf } from "./film";
import { lowerBoundW } from "./ledger";
import { DayPlayer } from "./player";
import { Reel } from "./reel";
import { DayRun } from "./run";
import { momentSentence } from "./words";

export function bind(app: App, { dayMap, dayExports }: Stage): void {
  const { workspace } = app;
  const { method } = workspace;
  const run = signal<DayRun | undefined>(undefined);
  const onStage = computed(() => app.isDay.value && app.player.onStage.value);
  const progress = computed(() => ({
    decisions: run.value?.setting.value?.decisions ?? 0,
    known: run.value?.bills(method.value).length ?? 0,
  }));
  const player = new DayPlayer(progress, onStage, app.player.clock, () => !app.pool.hasCoresToSpare && !app.pool.isIdle.peek());
  const frame = computed(() => (progress.value.known ? run.value?.frames[player.decision.value ?? -1] : undefined));

  /** What a day is computed from. */
  const inputs = distinct(
    () => ({ scene: app.home.value.scene, own: workspace.own.value }),
    (a, b) => a.own === b.own && isSameScene(a.scene, b.scene),
  );
  let [links, computedFor]: [number?, (typeof inputs)["value"]?] = [];
  effect(() => {
    if (!app.isDay.value) return;
    const [wanted, link] = [inputs.value, app.opened.value];
    untracked(() => {
      const [{ scene, own }, { isHuge }] = [wanted, workspace.study.value];
      const isNewDay = wanted !== computedFor;
      computedFor = wanted;
      if (isNewDay) {
        run.value?.close();
        const setting = isHuge
          ? Promise.reject(new Error("this network is too large for one here; the cellwake command can run it"))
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
    if (day.setting.value && app.isDay.value) day.add(app.compared.value, app.view.value.margins === "1");
    day.want(onStage.value);
  });

  onClick("day-open", async () => {
    const [day, decision] = [run.value?.scene, player.decision.value];
    if (!app.isDay.value || !day || decision === undefined) return;
    player.pause();
    const hour = player.restingHour() ?? 0;
    try {
      const isOpened = await app.journal.transact(async (_, overtaken) => {
        const scene = withSurveyOf(day, await workspace.front.call("moment", { decision }, { scene: day }));
        return overtaken.aborted ? undefined : (work: Work) => withView(onDetour(work, { scene }, hour), { view: "map" });
      });
      if (!isOpened) return;
      app.player.cue("play");
      app.notify(`This is the network at ${clockTime(hour)}, solved afresh.`);
      byId("detour-back").focus();
    } catch (error) {
      app.notify(app.words(error), "error");
    }
  });

  const reel = computed(() => run.value && new Reel(run.value.frames));
  const redraw = signal(0);
  /** The last one stays while a day that is playing waits for its frames, but never beside another scene. */
  const drawn = signal<{ day: DayRun | undefined; instant?: Instant }>({ day: undefined });
  effect(() => {
    void redraw.value;
    const { clock } = app.player;
    const cursor = player.cursor.value;
    const instant = cursor === undefined ? undefined : reel.value?.at(cursor, method.value, clock.now(), clock.prefersStill());
    if (instant || !player.playing.value) drawn.value = { day: run.value, instant };
    return instant && !instant.isSettled && !player.playing.value ? clock.after(30, () => redraw.value++) : undefined;
  });
  const isDrawnScene = () => drawn.value.day && isSameScene(drawn.value.day.scene, workspace.scene.value);
  dayMap.value = daySource(
    () => workspace.scene.value,
    () => (isDrawnScene() ? drawn.value.instant : undefined),
  );

  async function wholeDay(): Promise<DayRun> {
    const day = await when(
      () =>
        Boolean(run.value?.error.value || (run.value?.share(app.compared.value) === 1 && run.value.boundShare === 1)) &&
        (run.value ?? false),
    );
    if (day.error.value) throw new Error(day.error.value);
    return day;
  }
  dayExports.value = {
    async csv() {
      const frames = (await wholeDay()).frames.map((whole) => ({
        users: whole.users,
        lower_bound: whole.lower_bound && { ...whole.lower_bound, power_w: lowerBoundW(whole) ?? 0 },
        plans: Object.fromEntries(app.compared.value.map((name) => [name, whole.plans[name]])),
      }));
      return workspace.front.call("dayTable", { frames });
    },
    film: async () => filmOf(await wholeDay(), app.compared.value, method.value, player),
    async tradeOff() {
      const [day, methods] = [await wholeDay(), app.compared.value];
      const margins = day.setting.value?.margins_db.length;
      await when(
        () => Boolean(day.error.value) || run.value !== day || methods.every((name) => day.curve(name).length === margins),
      );
      return (size) => tradeOffChart(day, methods, size);
    },
  };

  bindBar(
    player,
    run,
    computed(() => frame.value && momentSentence(frame.value, method.value)),
    app.compared,
    method,
  );
  bindBill(app, run, player.decision);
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
