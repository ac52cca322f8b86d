import { computed, effect, signal } from "@preact/signals-core";
import { byId, h, onClick, setText } from "../dom";
import { nodeName, sum } from "../format";
import { nodeFacts, slackFacts } from "../facts";
import type { Change } from "../solver/protocol";
import type { App } from "../state/app";
import type { NodeId } from "./drawing";
import type { MapView } from "./map";
import { signalBars, whatIf } from "./reasons";

/** A node's figures: shown on hover, and pinned with its controls on a click. */
export class NodeCard {
  readonly #hovered = signal<NodeId | undefined>(undefined);
  readonly #pinned = signal<NodeId | undefined>(undefined);
  readonly #node = computed(() => this.#pinned.value ?? this.#hovered.value);
  /** What would come of waking the AP, or of putting it to sleep. */
  readonly #change = signal<Change | undefined>(undefined);
  readonly #element = byId("card");
  readonly #target = byId("card-target", HTMLInputElement);

  constructor(
    private readonly app: App,
    private readonly map: MapView,
  ) {
    effect(() => this.#draw());
    effect(() => this.#askWhatIf());
    effect(() => {
      const node = this.#node.value;
      const disturber =
        node?.kind === "users" ? app.workspace.shown.value.answer?.result.strongest_interferer[node.index] : undefined;
      const named = disturber === undefined ? (this.#change.value?.unmet ?? []) : [disturber].filter((user) => user >= 0);
      map.selected.value = node && map.scene.value[node.kind][node.index] ? { ...node, named } : null;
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

  #askWhatIf(): (() => void) | undefined {
    const [node, { study, answer }] = [this.#node.value, this.app.workspace.shown.value];
    this.#change.value = undefined;
    if (node?.kind !== "aps" || !answer || answer.result.status === "infeasible" || this.app.isSecret.value) return undefined;
    const left = new AbortController();
    const options = { scene: study.scene, signal: left.signal, heavy: true };
    this.app.workspace.front.call("whatIf", { serving: answer.result.serving, ap: node.index }, options).then(
      (change) => left.signal.aborted || (this.#change.value = change),
      () => undefined, // the AP has just been removed
    );
    return () => left.abort();
  }

  #draw(): void {
    const node = this.#node.value;
    const place = node && this.map.scene.value[node.kind][node.index];
    // On the visitor's turn an AP is a switch, and a card would cover its neighbours.
    this.#element.hidden = !place || (node.kind === "aps" && this.app.workspace.method.value === "manual" && !this.#pinned.value);
    if (!node || !place) return;
    const scene = this.map.scene.value;
    const [shown, change] = [this.app.workspace.shown.value, this.#change.value];
    const result = shown.answer?.result;
    const facts = nodeFacts(shown, node.kind, node.index);
    if (node.kind === "users") facts.push(...slackFacts(shown, node.index, this.app.player.index.value));
    const reasons =
      node.kind === "users"
        ? result && signalBars(scene, result, node.index)
        : result && change && whatIf(result, node.index, change);
    byId("card-reasons").replaceChildren(...(reasons ?? []));
    setText(byId("card-title"), nodeName(scene, node.kind, node.index));
    byId("card-facts").replaceChildren(...facts.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
    this.#element.toggleAttribute("data-pinned", Boolean(this.#pinned.value));
    this.#element.dataset.for = node.kind;
    this.#target.placeholder = String(scene.scenario.target_se);

    this.#place(node);
  }

  /** The card takes the corner where it hides least of what it speaks of, and never its own node if it can help it. */
  #place(node: NodeId): void {
    const [projection, scene] = [this.map.projection.value, this.map.scene.value];
    const { offsetWidth: width, offsetHeight: height } = this.#element;
    const serving = this.app.workspace.shown.value.answer?.result.serving ?? [];
    const weighed = [
      ...scene[node.kind].slice(node.index, node.index + 1).map((place) => ({ place, weight: 1000 })),
      ...scene.aps.filter((_, ap) => serving.includes(ap)).map((place) => ({ place, weight: 3 })),
      ...scene.users.map((place, user) => ({ place, weight: this.map.selected.value?.named.includes(user) ? 10 : 1 })),
    ];
    const [gap, reach] = [6, 2 * projection.unit];
    const hidesLegend = (left: number, top: number) => left < projection.inset && top > gap;
    const hidden = ([left = 0, top = 0]: number[]) =>
      (hidesLegend(left, top) ? 5 : 0) +
      sum(
        weighed.map(({ place, weight }) => {
          const [x, y] = projection.toScreen(place);
          return x > left - reach && x < left + width + reach && y > top - reach && y < top + height + reach ? weight : 0;
        }),
      );
    const [right, bottom] = [Math.max(gap, projection.width - width - gap), Math.max(0, projection.height - height - gap)];
    const [left, top] = [
      [right, bottom],
      [gap, bottom],
      [right, gap],
      [gap, gap],
    ].reduce((a, b) => (hidden(b) < hidden(a) ? b : a));
    this.#element.style.setProperty("--corner", `${top}px auto auto ${left}px`);
  }
}
