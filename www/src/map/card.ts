import { computed, effect, signal } from "@preact/signals-core";
import { byId, h, onClick, setText } from "../dom";
import { nodeName } from "../format";
import { nodeFacts } from "../facts";
import type { Kind } from "../solver/protocol";
import type { App } from "../state/app";
import type { MapView } from "./map";

export interface NodeId {
  kind: Kind;
  index: number;
}

/** A node's figures: shown on hover, and pinned with its controls on a click. */
export class NodeCard {
  readonly #hovered = signal<NodeId | undefined>(undefined);
  readonly #pinned = signal<NodeId | undefined>(undefined);
  readonly #node = computed(() => this.#pinned.value ?? this.#hovered.value);
  readonly #element = byId("card");
  readonly #target = byId("card-target", HTMLInputElement);

  constructor(
    private readonly app: App,
    private readonly map: MapView,
  ) {
    effect(() => this.#draw());
    effect(() => {
      const node = this.#node.value;
      map.pointedAP.value = node?.kind === "aps" ? node.index : undefined;
    });
    onClick("card-close", () => this.#leave());
    onClick("card-remove", () => this.#pinned.value && this.remove(this.#pinned.value));
    this.#target.addEventListener("change", async () => {
      const user = this.#pinned.value;
      if (user && !(await app.change({ action: "target", index: user.index, text: this.#target.value }))) this.#showTarget(user);
    });
    addEventListener("keydown", (event) => event.key === "Escape" && this.#leave());
  }

  hover(node: NodeId | undefined): void {
    const now = this.#hovered.value;
    if (now?.kind !== node?.kind || now?.index !== node?.index) this.#hovered.value = node;
  }

  open(node: NodeId, takeFocus = false): void {
    this.#pinned.value = node;
    this.#showTarget(node);
    if (takeFocus) (node.kind === "users" ? this.#target : byId("card-close")).focus();
  }

  close(): void {
    this.#target.blur(); // commits what was typed, while its user is still known
    this.#pinned.value = this.#hovered.value = undefined;
  }

  remove(node: NodeId): void {
    this.#leave();
    void this.app.change({ action: "remove", ...node });
  }

  #leave(): void {
    const node = this.#pinned.value;
    if (node && this.#element.contains(document.activeElement)) {
      this.map.box.querySelector<HTMLElement>(`[data-kind="${node.kind}"][data-index="${node.index}"]`)?.focus();
    }
    this.close();
  }

  #showTarget({ kind, index }: NodeId): void {
    this.#target.value = String(this.map.scene.value[kind][index]?.target_se ?? "");
  }

  #draw(): void {
    const node = this.#node.value;
    const place = node && this.map.scene.value[node.kind][node.index];
    // On the visitor's turn an AP is a switch, and a card would cover its neighbours.
    this.#element.hidden = !place || (node.kind === "aps" && this.app.workspace.method.value === "manual" && !this.#pinned.value);
    if (!node || !place) return;
    const scene = this.map.scene.value;
    const facts = nodeFacts(this.app.workspace.shown.value, node.kind, node.index);
    setText(byId("card-title"), nodeName(scene, node.kind, node.index));
    byId("card-facts").replaceChildren(...facts.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
    this.#element.toggleAttribute("data-pinned", Boolean(this.#pinned.value));
    this.#element.dataset.for = node.kind;
    this.#target.placeholder = String(scene.scenario.target_se);

    const projection = this.map.projection.value;
    const [x, y] = projection.toScreen(place);
    const { offsetWidth, offsetHeight } = this.#element;
    const gap = 2 * projection.unit;
    const within = (value: number, room: number) => `${Math.max(4, Math.min(room - 4, value))}px`;
    this.#element.style.left = within(x > projection.width / 2 ? x - gap - offsetWidth : x + gap, projection.width - offsetWidth);
    this.#element.style.top = within(y - offsetHeight / 2, projection.height - offsetHeight);
  }
}
