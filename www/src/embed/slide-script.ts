/** What the slide's script tells the app. */
export interface SlideMessage {
  type: "cellwake:slide";
  shown: boolean;
  print: boolean;
  /** The slide's fragments that are showing. */
  at: number;
}

/** What the app answers with `clicker=steps`: its steps, and the one it has gone to by itself. */
export interface StepsMessage {
  type: "cellwake:steps";
  count: number;
  at?: number;
}

/**
 * Runs in a reveal.js deck, just after the app's iframe, so it may use nothing outside itself.
 * It takes over loading the frame, so that reveal.js never unloads it. It gives the slide an
 * empty fragment for each step, so that the deck keeps its keys and the speaker window steps too.
 */
function followSlide(frame: HTMLIFrameElement): void {
  const slide = frame.closest("section");
  if (!slide) return;
  // After a slide has moved in, WebKit paints only the part of a loaded frame that was in view at the start.
  if (navigator.vendor.startsWith("Apple")) {
    for (const moving of [slide, slide.parentElement?.closest("section")]) moving?.setAttribute("data-transition", "fade");
  }
  const print = /print-pdf|view=print/.test(location.search);
  const fragments: HTMLElement[] = [];
  const tell = () => {
    const shown = slide.matches(".present") && !slide.parentElement?.matches(".past, .future");
    const lazy = frame.dataset.src;
    if (lazy && (shown || print || frame.src)) {
      if (!frame.src) frame.src = lazy;
      delete frame.dataset.src;
    }
    delete frame.dataset.lazyLoaded; // reveal.js unloads the frames that it has marked as preloaded
    const at = fragments.filter((fragment) => fragment.matches(".visible")).length;
    frame.contentWindow?.postMessage({ type: "cellwake:slide", shown, print, at } satisfies SlideMessage, "*");
  };
  frame.addEventListener("load", tell);
  new MutationObserver(tell).observe(slide, { attributeFilter: ["class", "src"], subtree: true });
  addEventListener("message", ({ source, data }: MessageEvent<StepsMessage | undefined>) => {
    if (source !== frame.contentWindow || data?.type !== "cellwake:steps") return;
    while (fragments.length > Math.max(0, data.count - 1)) fragments.pop()?.remove();
    while (fragments.length < data.count - 1) {
      fragments.push(slide.appendChild(Object.assign(document.createElement("span"), { className: "fragment", hidden: true })));
    }
    const { at } = data;
    if (at !== undefined) fragments.forEach((fragment, i) => fragment.classList.toggle("visible", i < at));
  });
}

export const slideScript = `(${String(followSlide)})(document.currentScript.previousElementSibling)`;
