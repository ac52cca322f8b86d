/** What the slide's script tells the app. */
export interface SlideMessage {
  type: "cellwake:slide";
  shown: boolean;
  print: boolean;
  /** The slide's fragments that are showing. */
  at: number;
  /** Asks for scene messages, since the script may unload the frame. The released snippet does not. */
  keepsScene?: boolean;
}

/** What the app tells a script that keeps its scene. */
export interface SceneMessage {
  type: "cellwake:scene";
  /** The link's fragment once it has changed, or false if the scene is too large for a link. */
  fragment?: string | false;
  /** In print: it has its picture, and holds no context or worker. */
  isStill: boolean;
}

/** What the app answers with `clicker=steps`: its steps, and the one it has gone to by itself. */
export interface StepsMessage {
  type: "cellwake:steps";
  count: number;
  at?: number;
}

/**
 * Runs once in a reveal.js deck, wherever it stands, so it may use nothing outside itself.
 * It takes over loading the frames: a few at a time, each from the link of its latest scene. It gives a slide
 * an empty fragment for each step, so that the deck keeps its keys and the speaker window steps too.
 * The scroll view moves slides, and ends by writing them anew, so no element is held on to.
 * Its attributes are not those of the released snippets, whose own scripts may run beside it.
 */
function followDeck(): void {
  const mostLoaded = 6;
  const mostPrinting = 3;
  const restMs = 150;
  const longestPrintMs = 60_000;
  const all = () => [...document.querySelectorAll<HTMLIFrameElement>(".reveal iframe[data-cellwake-scene]")];
  if (document.documentElement.hasAttribute("data-cellwake-deck")) return;
  document.documentElement.setAttribute("data-cellwake-deck", "");

  interface Scene {
    fragment?: string | false;
    steps: number;
    shownAt: number;
    /** The step to go back to after a reload. */
    at?: number;
  }
  const scenes: Scene[] = [];
  const sceneOf = (frame: HTMLElement) => (scenes[Number(frame.dataset.cellwakeScene)] ??= { steps: 0, shownAt: 0 });
  const loaded = new WeakMap<HTMLElement, { window: Window | null; since: number; told?: string; isStill?: boolean }>();
  const print = /print-pdf|view=print/.test(location.search);
  const isScrolling = () => document.querySelector(".reveal-scroll") !== null;

  // A reload keeps the slide on show as it was. The others start afresh, as after a rehearsal.
  const keyOf = (frame: HTMLElement) => `${frame.dataset.cellwakeScene} ${frame.dataset.link}`;
  let before: Record<string, Scene | undefined> = {};
  try {
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (arrival?.type === "reload") before = JSON.parse(sessionStorage.cellwakeDeck ?? "{}");
    if (sessionStorage && parent === window)
      addEventListener("pagehide", () => {
        const shown = all().filter(isShown);
        const entries = shown.map((frame) => [keyOf(frame), { ...sceneOf(frame), at: stepOf(frame) }]);
        sessionStorage.cellwakeDeck = JSON.stringify(Object.fromEntries(entries));
      });
  } catch {
    // A sandbox has no storage.
  }

  function adopt(frame: HTMLElement): void {
    Object.assign(frame.dataset, { cellwakeScene: scenes.length, link: frame.dataset.src ?? frame.getAttribute("src") });
    delete frame.dataset.src;
    delete frame.dataset.lazyLoaded;
    scenes.push(before[keyOf(frame)] ?? { steps: 0, shownAt: 0 });
    // After a slide has moved in, WebKit paints only the part of a loaded frame that was in view at the start.
    if (!navigator.vendor.startsWith("Apple")) return;
    const slide = frame.closest("section");
    for (const moving of [slide, slide?.parentElement?.closest("section")]) moving?.setAttribute("data-transition", "fade");
  }

  function isShown(frame: HTMLElement): boolean {
    const slide = frame.closest("section");
    if (!isScrolling()) return !slide || (slide.matches(".present") && !slide.parentElement?.matches(".past, .future"));
    const { top, bottom } = frame.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  /** A frame that is put back starts empty, and adds nothing to the browser's history. */
  function unload(frame: HTMLElement): void {
    const [parent, next] = [frame.parentNode, frame.nextSibling];
    frame.remove();
    frame.removeAttribute("src");
    parent?.insertBefore(frame, next);
    loaded.delete(frame);
  }

  function load(frame: HTMLIFrameElement): void {
    if (loaded.has(frame)) return;
    const [link = "", { fragment }] = [frame.dataset.link, sceneOf(frame)];
    frame.src = fragment ? `${link.split("#")[0]}#${fragment}` : link;
    loaded.set(frame, { window: frame.contentWindow, since: Date.now() });
  }

  /** Keeps the scenes on show, then their neighbours, then those last shown. */
  function choose(): void {
    const frames = all();
    if (print) {
      const isDone = (frame: HTMLElement, state = loaded.get(frame)) =>
        state && (state.isStill || Date.now() - state.since > longestPrintMs);
      return frames
        .filter((frame) => !isDone(frame))
        .slice(0, mostPrinting)
        .forEach(load);
    }
    const slides = [...document.querySelectorAll(".slides section:not(.stack)")];
    const present = slides.findIndex((slide) => slide.matches(".present:not(.past > *, .future > *)"));
    const shown = frames.filter(isShown);
    const near = frames.filter(
      (frame) => present >= 0 && Math.abs(slides.findIndex((slide) => slide.contains(frame)) - present) < 2,
    );
    const old = frames.filter((frame) => loaded.has(frame)).sort((a, b) => sceneOf(b).shownAt - sceneOf(a).shownAt);
    for (const frame of shown) sceneOf(frame).shownAt = Date.now();
    const kept = [...new Set([...shown, ...near, ...old])].slice(0, Math.max(mostLoaded, shown.length));
    // What could not be opened again stays.
    for (const frame of old) if (!kept.includes(frame) && sceneOf(frame).fragment !== false && navigator.onLine) unload(frame);
    kept.forEach(load);
  }

  function stepsOf(frame: HTMLElement): Element[] {
    const [slide, wanted] = [frame.closest("section"), Math.max(0, sceneOf(frame).steps - 1)];
    const steps = [...(slide?.querySelectorAll(`[data-scene-step="${frame.dataset.cellwakeScene}"]`) ?? [])];
    // In the scroll view each step makes its slide longer, which would move the slides after it.
    if (!slide || steps.length === wanted || (isScrolling() && !slide.matches(".present"))) return steps;
    while (steps.length > wanted) steps.pop()?.remove();
    while (steps.length < wanted) {
      const step = Object.assign(document.createElement("span"), { className: "fragment", hidden: true });
      step.dataset.sceneStep = frame.dataset.cellwakeScene;
      // Going back into a slide starts from its end.
      step.classList.toggle("visible", slide.matches(".past, .past > *"));
      steps.push(slide.appendChild(step));
    }
    if (isScrolling()) dispatchEvent(new Event("resize"));
    return steps;
  }

  const stepOf = (frame: HTMLElement) => stepsOf(frame).filter((step) => step.matches(".visible")).length;
  const showStep = (frame: HTMLElement, at: number) =>
    stepsOf(frame).forEach((step, i) => step.classList.toggle("visible", i < at));

  let resting: ReturnType<typeof setTimeout> | undefined;
  function follow(): void {
    for (const frame of all()) {
      if (!frame.dataset.link) adopt(frame);
      const scene = sceneOf(frame);
      if (scene.at !== undefined && frame.closest(".reveal.ready")) {
        showStep(frame, scene.at);
        delete scene.at;
      }
      // A frame that was moved has started again from its first link.
      if (frame.src && loaded.get(frame)?.window !== frame.contentWindow) unload(frame);
      const [state, at] = [loaded.get(frame), scene.at ?? stepOf(frame)];
      const message: SlideMessage = { type: "cellwake:slide", shown: isShown(frame), print, at, keepsScene: true };
      if (!state || state.told === JSON.stringify(message)) continue;
      state.told = JSON.stringify(message);
      frame.contentWindow?.postMessage(message, "*");
    }
    resting ??= setTimeout(() => {
      resting = undefined;
      choose();
    }, restMs);
  }

  new MutationObserver(follow).observe(document.documentElement, { attributeFilter: ["class"], childList: true, subtree: true });
  addEventListener("scroll", follow, true);
  if (print) setInterval(choose, longestPrintMs / 10);
  document.addEventListener(
    "load",
    ({ target }) => {
      delete loaded.get(target as HTMLElement)?.told;
      follow();
    },
    true,
  );
  addEventListener("online", () => {
    // The app has spoken from every frame that did load.
    for (const frame of all()) if (loaded.has(frame) && loaded.get(frame)?.isStill === undefined) unload(frame);
    follow();
  });
  addEventListener("message", ({ source, data }: MessageEvent<StepsMessage | SceneMessage | undefined>) => {
    const frame = all().find(({ contentWindow }) => contentWindow === source);
    if (!frame) return;
    if (data?.type === "cellwake:scene") {
      sceneOf(frame).fragment = data.fragment ?? sceneOf(frame).fragment;
      Object.assign(loaded.get(frame) ?? {}, { isStill: data.isStill });
      if (data.isStill) choose();
    } else if (data?.type === "cellwake:steps") {
      const { count, at } = data;
      sceneOf(frame).steps = count;
      if (at === undefined) stepsOf(frame);
      else showStep(frame, at);
    }
  });
  follow();
}

export const slideScript = `(${String(followDeck)})()`;
