// Every AP and user is a button over the picture: to hover, tap, drag, or move by keyboard.

import { effect } from "@preact/signals-core";
import { h, setText } from "../dom";
import { statesAt } from "../facts";
import { nodeName } from "../format";
import type { Kind } from "../solver/protocol";
import type { NodeId } from "../state/options";
import type { SceneModel } from "../state/scene";
import { withToggled } from "../state/work";
import type { NodeCard } from "./card";
import type { MapView } from "./map";
import type { Point } from "./projection";
import { arrows } from "./zoom";

const dragThresholdPx = 4;

interface NodeOptions {
  card?: NodeCard;
  /** Whether nodes can be moved and removed. Where they cannot, a finger on one still scrolls the page. */
  canEdit: boolean;
}

export function mountNodes(map: MapView, model: SceneModel, { card, canEdit }: NodeOptions): void {
  const [skip, exit] = [map.element("button", "skip-nodes", { type: "button" }), h("span", { tabindex: -1 })];
  const layer = map.element("div", "nodes", { role: "group", "aria-label": "Users and APs", class: canEdit ? "editable" : "" });
  skip.append("Skip the map’s nodes");
  skip.addEventListener("click", () => exit.focus());
  map.box.setAttribute("role", "group");
  if (!map.box.hasAttribute("aria-label")) map.box.setAttribute("aria-label", "Map");
  const help = h("p", { hidden: "" });
  map.box.append(skip, layer, help, exit);
  // A page has many maps, and only the main one has the plain ids.
  const suffix = `-${Math.random().toString(36).slice(2)}`;
  const idOf = (name: string) => (map.isMain() ? name : name + suffix);
  const pointOf = ({ kind, index }: NodeId): Point =>
    map.projection.value.toScreen(map.scene.value[kind][index] ?? { x: 0, y: 0 });
  const move = (node: NodeId, to: Point, gesture: object) =>
    model.change({ action: "move", ...node, ...map.projection.value.toGround(to) }, { gesture });

  const isSwitch = ({ kind }: NodeId) => kind === "aps" && model.workspace.method.value === "manual";
  effect(() => {
    const enter = model.workspace.method.value === "manual" ? "Enter wakes an AP or puts it to sleep" : "Enter opens it";
    help.id = idOf("node-help");
    setText(help, canEdit ? `Arrow keys move it, ${enter}, Delete removes it.` : `${enter}.`);
  });
  function press(node: NodeId, takeFocus: boolean): void {
    if (isSwitch(node)) return void model.journal.commit((work) => withToggled(work, node.index));
    card?.open(node);
    if (takeFocus) card?.focus();
  }

  const kinds: Kind[] = card || canEdit ? ["users", "aps"] : ["aps"];
  for (const kind of kinds) {
    const group = layer.appendChild(h("div"));
    effect(() => placeButtons(group, kind, map, idOf));
    effect(() => {
      const [shown, step] = [model.workspace.shown.value, model.player.index.value];
      const states = statesAt(shown, kind, step);
      map.scene.value[kind].forEach((_, index) => {
        const description = group.children[index]?.firstElementChild;
        if (description) setText(description, states[index] ?? "");
      });
    });
    if (kind === "users") continue;
    effect(() => {
      const awake = isSwitch({ kind, index: 0 }) ? model.workspace.serve.value : undefined;
      map.scene.value.aps.forEach((_, index) => {
        const [button, pressed] = [group.children[index], awake ? String(awake.includes(index)) : null];
        if (button && button.ariaPressed !== pressed) button.ariaPressed = pressed;
      });
    });
  }
  // Screen readers click with no pointer.
  layer.addEventListener("click", (event) => {
    const node = nodeOf(event.target);
    if (node && event.detail === 0) press(node, true);
  });

  const pointer = (event: PointerEvent) => map.pointOf(event);

  /** Buttons overlap in a crowd, so the nearest node counts, not the one on top. */
  function nearest(event: PointerEvent): NodeId | undefined {
    if (!nodeOf(event.target)) return undefined;
    const [x, y] = pointer(event);
    const distance = (node: NodeId) => Math.hypot(pointOf(node)[0] - x, pointOf(node)[1] - y);
    return [...layer.querySelectorAll("button")]
      .flatMap((button) => nodeOf(button) ?? [])
      .reduce((a, b) => (distance(b) < distance(a) ? b : a));
  }

  let drag: { node: NodeId; pointerId: number; from: Point; origin: Point; moved: boolean } | undefined;
  layer.addEventListener("pointerdown", (event) => {
    const node = nearest(event);
    if (!event.isPrimary) map.heldProjection.value = drag = undefined; // a pinch
    if (drag || event.button !== 0 || !event.isPrimary) return;
    card?.close();
    if (!node) return;
    drag = { node, pointerId: event.pointerId, from: pointer(event), origin: pointOf(node), moved: false };
    layer.setPointerCapture(event.pointerId);
  });
  layer.addEventListener("pointermove", (event) => {
    if (!drag) return card?.hover(nearest(event));
    // A frame from another site is not told of a button that was let go outside it.
    if (event.buttons === 0) return void (map.heldProjection.value = drag = undefined);
    if (!canEdit) return;
    const [x, y] = pointer(event);
    const [dx, dy] = [x - drag.from[0], y - drag.from[1]];
    if (
      event.pointerId !== drag.pointerId ||
      (!drag.moved && Math.hypot(dx, dy) < dragThresholdPx * (isSwitch(drag.node) ? 4 : 1))
    )
      return;
    drag.moved = true;
    map.heldProjection.value = map.projection.value;
    void move(drag.node, [drag.origin[0] + dx, drag.origin[1] + dy], drag);
  });
  for (const type of ["pointerup", "pointercancel", "lostpointercapture"] as const) {
    layer.addEventListener(type, (event) => {
      if (event.pointerId !== drag?.pointerId) return;
      if (!drag.moved && type === "pointerup") press(drag.node, false);
      map.heldProjection.value = drag = undefined;
    });
  }
  layer.addEventListener("pointerleave", () => card?.hover(undefined));

  // Keys may repeat faster than the scene comes back, so a walk keeps its own place.
  let walk: { target: EventTarget | null; at: Point } | undefined;
  layer.addEventListener("keydown", (event) => {
    const node = nodeOf(event.target);
    const arrow = arrows[event.key];
    if (!node || event.altKey || event.ctrlKey || event.metaKey) return;
    if (arrow && canEdit) {
      if (walk?.target !== event.target) walk = { target: event.target, at: pointOf(node) };
      const [x, y] = model.workspace.editsPending.value > 0 ? walk.at : pointOf(node);
      const stride = event.shiftKey ? 30 : 6;
      walk.at = [x + stride * arrow[0], y + stride * arrow[1]];
      void move(node, walk.at, walk);
    } else if (event.key === "Enter" || event.key === " ") press(node, true);
    else if (canEdit && (event.key === "Delete" || event.key === "Backspace")) card?.remove(node);
    else return;
    event.preventDefault();
  });
  layer.addEventListener("focusin", (event) => {
    const node = nodeOf(event.target);
    if (drag || !node) return;
    card?.hover(node);
    const projection = map.projection.value;
    if (!projection.holds(pointOf(node)))
      map.zoom.value = projection.moved(pointOf(node), [projection.width / 2, projection.height / 2], 1);
  });
  layer.addEventListener("focusout", () => card?.hover(undefined));
}

function nodeOf(target: EventTarget | null): NodeId | undefined {
  if (!(target instanceof HTMLButtonElement)) return undefined;
  return { kind: target.dataset.kind as Kind, index: Number(target.dataset.index) };
}

/** Its hidden text tells a screen reader what the picture shows of the node. */
function nodeButton({ kind, index }: NodeId): HTMLElement {
  return h("button", { type: "button", "data-kind": kind, "data-index": index }, h("span", { hidden: "" }));
}

/** Buttons are reused, so that focus survives a move. */
function placeButtons(group: HTMLElement, kind: Kind, map: MapView, idOf: (name: string) => string): void {
  const scene = map.scene.value;
  while (group.children.length > scene[kind].length) {
    const last = group.lastElementChild;
    if (last === document.activeElement) (last?.previousElementSibling as HTMLElement | null)?.focus();
    last?.remove();
  }
  scene[kind].forEach((place, index) => {
    const button = group.children[index] ?? group.appendChild(nodeButton({ kind, index }));
    const [x, y] = map.projection.value.toScreen(place);
    const [state, stateId] = [button.firstElementChild, idOf(`state-of-${kind}-${index}`)];
    if (state && state.id !== stateId) state.id = stateId;
    const attributes = {
      "aria-describedby": `${stateId} ${idOf("node-help")}`,
      style: `left: ${x}px; top: ${y}px`,
      "aria-label": `${nodeName(scene, kind, index)}, ${Math.round(place.x)} m east, ${Math.round(place.y)} m north`,
    };
    for (const [name, value] of Object.entries(attributes)) {
      if (button.getAttribute(name) !== value) button.setAttribute(name, value);
    }
  });
}
