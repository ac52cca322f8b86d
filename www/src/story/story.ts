// Brings each of the story's exhibits alive as it nears the window, and lets it go when it is far away.

import { computed, effect, signal } from "@preact/signals-core";
import { button, h } from "../dom";
import { mountExhibit } from "../exhibits/frame";
import { inLab } from "../exhibits/in-lab";
import { errorText } from "../format";
import type { App } from "../state/app";
import { formatWork } from "../state/link";
import { SceneModel, type Services } from "../state/scene";
import { onDispose, scopeFor } from "../state/scope";
import { withView, type Work } from "../state/work";

export function bindStory(story: HTMLElement, app: App): void {
  for (const figure of story.querySelectorAll("figure")) {
    const [isNear, first] = [signal(false), signal<Work | undefined>(undefined)];
    const near = new IntersectionObserver((entries) => (isNear.value = Boolean(entries.at(-1)?.isIntersecting)), {
      rootMargin: "30% 0px",
    });
    near.observe(figure);
    effect(() => {
      if (!isNear.value || first.value) return;
      app.links.read(figure.dataset.link ?? "").then(
        ({ work }) => (first.value = work),
        (error: unknown) => app.notify(`An exhibit could not be opened: ${errorText(error)}.`, "error"),
      );
    });
    /** As the reader left it. */
    let last: Work | undefined;
    scopeFor(
      () => isNear.value && first.value,
      (work) => {
        const model = mountFigure(figure, app.services, work, last, () => app.view.value.theme);
        effect(() => {
          const step = model.player.destination() + 1;
          last = withView(model.journal.work.value, { step: Number.isFinite(step) ? step : undefined });
        });
      },
    );
  }
}

/** The figure's still covers it until it has the same to show, or is touched. It leaves a new still when it ends. */
export function mountFigure(
  figure: HTMLElement,
  services: Services,
  first: Work,
  last?: Work,
  theme?: () => Work["view"]["theme"],
) {
  const model = new SceneModel(last ?? first, services);
  const rest = ({ view }: Work) => model.player.cue((view.step ?? Infinity) - 1);
  rest(last ?? first);
  const reset = button("Reset", () => {
    model.retractNotice();
    model.journal.amend(() => first);
    rest(first);
  });
  const toLab = h("a", { target: "_blank" }, "Open in the lab");
  effect(() => {
    const work = withView(inLab(model.journal.work.value), { theme: theme?.() ?? "dark", step: undefined, field: "1" });
    toLab.setAttribute("href", `#${formatWork(work)}`);
  });

  const still = figure.querySelector(".exhibit");
  let live: HTMLElement | undefined;
  // Before the exhibit's own parts, which go after it.
  onDispose(() => live && !still?.isConnected && figure.prepend(stillOf(live)));
  const { element, isSettled } = mountExhibit(figure, model, first.view.show ?? "map", {
    isMain: false,
    hasTitle: false,
    actions: [reset, toLab],
  });
  live = element;
  const isTouched = signal(false);
  for (const type of ["pointerdown", "focusin", "input"]) element.addEventListener(type, () => (isTouched.value = true));
  const isShown = computed(() => isTouched.value || isSettled());
  still?.setAttribute("aria-hidden", "true");
  still?.setAttribute("inert", "");
  onDispose(() => ["aria-hidden", "inert"].forEach((name) => still?.removeAttribute(name)));
  effect(() => void (isShown.value && still?.remove()));
  return Object.assign(model, { element, isSettled });
}

/** A copy that shows the same, and does nothing. */
export function stillOf(live: Element): Element {
  const still = live.cloneNode(true) as Element;
  for (const unseen of still.querySelectorAll('.nodes, .skip-nodes, .card, .labels, [tabindex="-1"], [hidden]:not(option)'))
    unseen.remove();
  for (const control of [still, ...still.querySelectorAll("*")])
    if (control.matches("button, select, input")) control.setAttribute("disabled", "");
  still.querySelector(".ways a")?.removeAttribute("href");
  still.removeAttribute("data-stale");
  return still;
}
