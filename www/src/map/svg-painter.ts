// Paints a map as SVG: the solver's shapes, over the field's bitmap.

import { computed, effect, signal } from "@preact/signals-core";
import { svg } from "../dom";
import type { Drawing, Solver } from "../solver/protocol";
import { LatestTask } from "../state/latest-task";
import { onDispose } from "../state/scope";
import type { Field } from "./field";
import type { Projection } from "./projection";

export interface Painted {
  drawing: Drawing;
  progress: number;
  size: { width: number; height: number };
  /** Places the field. */
  projection?: Projection;
}

/** Keeps a picture first in a box. The function returned tells whether it is that of the newest drawing. */
export function paintSVG(
  box: Element,
  solver: Solver,
  read: () => Painted | undefined,
  field: () => Field | undefined = () => undefined,
): () => boolean {
  const [bitmap, shapes] = [svg("image", { preserveAspectRatio: "none" }), svg("g")];
  const picture = svg("svg", { class: "picture", "aria-hidden": "true" }, bitmap, shapes);
  const [wanted, painted, task] = [computed(read), signal<Painted | undefined>(undefined), new LatestTask(0)];
  let isDisposed = false;
  onDispose(() => {
    isDisposed = true;
    picture.remove();
  });
  effect(() => {
    const next = wanted.value;
    if (!next) return;
    task.run(async () => {
      const { drawing, progress, size } = next;
      const heavy = drawing.ground.places.length > 1000;
      // A solver that has failed twice says so where its answer would stand.
      const markup = await solver.call("picture", { drawing, progress }, { heavy }).catch(() => undefined);
      if (isDisposed) return;
      // It is Go's, and holds nothing but numbers and the names of inks.
      if (markup !== undefined) shapes.innerHTML = markup;
      // A centred square scales as the projection does, so a still that was made at one size fits any other.
      const side = Math.min(size.width, size.height);
      picture.setAttribute("viewBox", `${(size.width - side) / 2} ${(size.height - side) / 2} ${side} ${side}`);
      if (picture.parentNode !== box) box.prepend(picture);
      painted.value = next;
    });
  });
  effect(() => {
    const [now, projection] = [field(), painted.value?.projection];
    if (!now?.asPNG) return;
    if (!now.picture?.png || !projection) return bitmap.removeAttribute("href");
    const { x, y, width, height } = now.grid.view;
    const [left, top] = projection.toScreen({ x, y: y + height });
    const place = { x: left, y: top, width: width * projection.pixelsPerMetre, height: height * projection.pixelsPerMetre };
    for (const [name, value] of Object.entries(place)) bitmap.setAttribute(name, value.toFixed(1));
    const href = `data:image/png;base64,${now.picture.png}`;
    if (bitmap.getAttribute("href") !== href) bitmap.setAttribute("href", href);
  });
  return () => painted.value !== undefined && painted.value === wanted.value;
}
