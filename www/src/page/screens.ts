// Shows the front door, the lab or an exhibit, and lends the one canvas to whichever has a large map.

import { computed, effect, signal, untracked, type ReadonlySignal, type Signal } from "@preact/signals-core";
import { fetchAhead, loadPacked, loadPart } from "../assets";
import { byId } from "../dom";
import { mountDoor } from "../door/door";
import { errorText } from "../format";
import { bindLab } from "../lab/lab";
import { Canvas } from "../map/canvas";
import type { MapOptions } from "../map/map";
import type { App } from "../state/app";
import { pause } from "../state/pause";
import { onDispose, scopeFor } from "../state/scope";
import { smallNetworkAPs } from "../state/study";
import { when } from "../state/when";
import { followLook } from "./header";
import { scrollToStory } from "./look";
import type { Presence } from "./presence";

type Exhibits = typeof import("../exhibits/entry");

export interface Screens {
  /** Undefined while the screen that is asked for is on its way. */
  present: ReadonlySignal<Presence | undefined>;
  canvas: Canvas;
  /** Cleared while the page is out of sight or in print, where SVG does. */
  mayUseCanvas: Signal<boolean>;
}

export function bindScreens(app: App): Screens {
  const [present, canvas, mayUseCanvas] = [signal<Presence | undefined>(undefined), new Canvas(), signal(false)];
  const ebiten = ebitenFor(app, canvas);
  const exhibits = loadExhibitsWhenWanted(app);
  function show(presence: Presence): void {
    present.value = presence;
    onDispose(() => present.peek() === presence && (present.value = undefined));
  }
  followLook(app);

  // Their ids are the lab's too.
  if (app.screen.peek() !== "door") for (const built of byId("door").querySelectorAll("[data-built]")) built.remove();
  // One scope at a time, so that a screen has given up its ids and the canvas before the next takes them.
  const wanted = computed(() => (app.screen.value === "exhibit" ? exhibits.value && app.view.value.show : app.screen.value));
  let lab: ReturnType<typeof bindLab> | undefined;
  const builtLab = () => (lab ??= untracked(() => bindLab(app, ebiten))); // untracked, so that it outlasts the scope
  effect(() => void (app.needsCode.value && builtLab()));
  scopeFor(
    () => wanted.value,
    (screen) => {
      if (screen === "door") show(mountDoor(byId("door"), app, ebiten));
      else if (screen === "lab") show(builtLab()());
      else if (exhibits.value) show(exhibits.value.fillWindow(byId("exhibit"), app, screen, ebiten));
    },
  );
  effect(() => {
    const part = exhibits.value;
    if (part) untracked(() => part.bindStory(byId("story"), app));
  });
  const storyPart = computed(() => app.view.value.story);
  let isFirst = true;
  effect(() => {
    if (storyPart.value && !isFirst) scrollToStory(storyPart.value);
    isFirst = false;
  });

  const isCanvasDue = signal(false);
  void beforeCanvas(app).then(() => (isCanvasDue.value = true));
  effect(() => void (canvas.isWanted.value = isCanvasDue.value && mayUseCanvas.value && Boolean(present.value?.hasLargeMap)));
  // Nothing else takes the link before the canvas has come. An exhibit has all that it needs.
  void when(() => ["drawing", "failed"].includes(canvas.state.value) && app.screen.value !== "exhibit").then(() =>
    fetchAhead(app.view.value.embed === "0"),
  );
  return { present, canvas, mayUseCanvas };
}

function ebitenFor({ workspace, view, isDay, pool, player, screen }: App, canvas: Canvas): NonNullable<MapOptions["ebiten"]> {
  return {
    canvas,
    clock: player.clock,
    theme: () => view.value.theme,
    // Where WebGL runs in software a frame blocks the page, and answers that are a few milliseconds away would queue behind it.
    shouldWait() {
      const study = workspace.study.peek();
      const isComparing = screen.peek() === "lab" && !isDay.peek() && study.scene.aps.length <= smallNetworkAPs;
      return !workspace.isCurrent.peek() || (isComparing && !study.outcomeOf("optimal").peek().done);
    },
    canFade: () => !isDay.peek() || pool.hasCoresToSpare || pool.isIdle.peek(),
  };
}

/** The exhibits and the story are a bundle of their own. */
function loadExhibitsWhenWanted(app: App): ReadonlySignal<Exhibits | undefined> {
  const [exhibits, reconnections] = [signal<Exhibits | undefined>(undefined), signal(0)];
  const hasScrolled = signal(scrollY > 0);
  addEventListener("scroll", () => (hasScrolled.value = true), { passive: true });
  const isWanted = computed(() => app.screen.value === "exhibit" || (app.screen.value === "door" && hasScrolled.value));
  let isAsked = false;
  addEventListener("online", () => reconnections.value++);
  effect(() => {
    void reconnections.value;
    if (!isWanted.value || isAsked) return;
    isAsked = true;
    loadPart<Exhibits>("exhibits").then(
      (part) => (exhibits.value = part),
      (error: unknown) => {
        isAsked = false;
        app.notify(`The exhibits could not be loaded: ${errorText(error)}.`, "error");
      },
    );
  });
  return exhibits;
}

/** Starting the canvas takes seconds of a core. Figures hides the map, and with no core to spare a day's bills come first. */
async function beforeCanvas({ workspace, view, pool, screen }: App): Promise<void> {
  const longestDayWaitMs = 3500;
  await Promise.race([when(() => workspace.isCurrent.value), pause(500)]);
  const opened = screen.value === "lab" ? view.value.view : "map";
  if (opened !== "figures" && (opened !== "day" || pool.hasCoresToSpare)) return;
  loadPacked("canvas").catch(() => undefined);
  await Promise.race([when(() => !pool.isIdle.value), pause(2000)]);
  const isFree = when(() => pool.isIdle.value || view.value.view !== opened);
  await (opened === "day" ? Promise.race([isFree, pause(longestDayWaitMs)]) : isFree);
}
