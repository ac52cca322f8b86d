import { computed, effect, signal } from "@preact/signals-core";
import { byId, h, onClick, setText } from "../dom";
import { nodeName, withDecimalPoint } from "../format";
import { nodeFacts, sharersOf, slackFacts, stepNote, type AtStep } from "../facts";
import type { App } from "../state/app";
import { lookUp } from "../state/lookup";
import { watchReception } from "../state/reasons";
import { servingAt } from "../state/step";
import { neverCovered, placeCard, type Avoided } from "./card-place";
import type { MapView } from "./map";
import { signalBars, whatIf } from "./reasons";
import type { NodeId } from "./source";

/** A node's figures: shown on hover, and pinned with its controls on a click. */
export class NodeCard {
  readonly #hovered = signal<NodeId | undefined>(undefined);
  readonly #pinned = signal<(NodeId & { opener?: HTMLElement }) | undefined>(undefined);
  readonly #node = computed(() => this.#pinned.value ?? this.#hovered.value);
  readonly #reception;
  /** What would come of waking the AP, or of putting it to sleep. */
  readonly #change;
  readonly #element = byId("card");
  readonly #target = byId("card-target", HTMLInputElement);

  constructor(
    private readonly app: App,
    private readonly map: MapView,
  ) {
    this.#reception = watchReception(app, () => this.#node.value !== undefined);
    this.#change = this.#watchWhatIf();
    effect(() => this.#draw());
    effect(() => {
      const node = this.#node.value;
      const disturber = node?.kind === "users" ? this.#reception.value?.strongest_interferer[node.index] : undefined;
      const named = disturber === undefined ? (this.#change.value?.unmet ?? []) : [disturber].filter((user) => user >= 0);
      map.selected.value = node && map.scene.value[node.kind][node.index] ? { kind: node.kind, index: node.index, named } : null;
    });
    const ownTarget = computed(() => this.#ownTarget());
    effect(() => void (this.#pinned.value, (this.#target.value = ownTarget.value)));
    // After a link, Back or the tour's next stop, its number is another node's.
    effect(() => {
      void app.opened.value;
      this.#pinned.value = this.#hovered.value = undefined;
    });
    onClick("card-close", () => this.#leave());
    onClick("card-remove", () => this.#pinned.value && this.remove(this.#pinned.value));
    this.#target.addEventListener("change", async () => {
      const user = this.#pinned.value;
      if (user) await app.change({ action: "target", index: user.index, text: withDecimalPoint(this.#target.value) });
      this.#target.value = this.#ownTarget();
    });
    addEventListener("keydown", (event) => event.key === "Escape" && this.#leave());
    addEventListener("scroll", () => this.#node.value && this.#place(this.#node.value), { passive: true });
  }

  hover(node: NodeId | undefined): void {
    const now = this.#hovered.value;
    if (now?.kind !== node?.kind || now?.index !== node?.index) this.#hovered.value = node;
  }

  /** The card keeps clear of the button that opened it. */
  open(node: NodeId, opener?: HTMLElement): void {
    this.#pinned.value = { ...node, opener };
  }

  focus(): void {
    (this.#pinned.value?.kind === "users" ? this.#target : byId("card-close")).focus();
  }

  close(): void {
    this.#target.blur(); // commits what was typed, while its user is still known
    this.#pinned.value = this.#hovered.value = undefined;
  }

  remove({ kind, index }: NodeId): void {
    this.#leave();
    void this.app.change({ action: "remove", kind, index });
  }

  #leave(): void {
    const node = this.#pinned.value;
    if (node && this.#element.contains(document.activeElement)) {
      this.map.box.querySelector<HTMLElement>(`[data-kind="${node.kind}"][data-index="${node.index}"]`)?.focus();
    }
    this.close();
  }

  #ownTarget(): string {
    const node = this.#pinned.value;
    return String((node && this.app.workspace.scene.value[node.kind][node.index]?.target_se) ?? "");
  }

  #watchWhatIf() {
    const { workspace, isSecret } = this.app;
    const question = computed(() => {
      const [node, { study, answer }] = [this.#node.value, workspace.shown.value];
      if (node?.kind !== "aps" || !answer || answer.result.status === "infeasible" || isSecret.value) return undefined;
      return { scene: study.scene, serving: answer.result.serving, ap: node.index };
    });
    return lookUp(question, ({ scene, ...asked }, left) =>
      workspace.front.call("whatIf", asked, { scene, signal: left, heavy: true }),
    );
  }

  #draw(): void {
    const { workspace, player } = this.app;
    const node = this.#node.value;
    const place = node && this.map.scene.value[node.kind][node.index];
    // On the visitor's turn an AP is a switch, and a card would cover its neighbours.
    this.#element.hidden = !place || (node.kind === "aps" && workspace.method.value === "manual" && !this.#pinned.value);
    if (!node || !place) return;
    const [scene, reception, change] = [this.map.scene.value, this.#reception.value, this.#change.value];
    const at: AtStep = { shown: workspace.shown.value, index: player.index.value, reception };
    const result = at.shown.answer?.result;
    const facts = [...nodeFacts(at, node.kind, node.index), ...(node.kind === "users" ? slackFacts(at, node.index) : [])];
    const reasons =
      node.kind === "users"
        ? reception && signalBars(scene, reception, node.index)
        : result && change && whatIf(result, node.index, change, player.atEnd.value);
    const note = stepNote(node.kind === "users" ? at : { ...at, reception: undefined });
    byId("card-reasons").replaceChildren(...(reasons ?? []), ...(note ? [h("p", { class: "hint" }, note)] : []));
    setText(byId("card-title"), nodeName(scene, node.kind, node.index));
    byId("card-facts").replaceChildren(...facts.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]));
    this.#element.toggleAttribute("data-pinned", Boolean(this.#pinned.value));
    this.#element.dataset.for = node.kind;
    this.#target.placeholder = String(scene.scenario.target_se);

    this.#place(node);
  }

  /** It explains its own node, the users that it names, and the APs that serve. */
  #place(node: NodeId): void {
    const [projection, scene, box] = [this.map.projection.value, this.map.scene.value, this.map.box.getBoundingClientRect()];
    const serving = servingAt(this.app.workspace.shown.value.answer, this.app.player.index.value);
    const named = [...(this.map.selected.value?.named ?? []), ...(node.kind === "users" ? sharersOf(scene, node.index) : [])];
    const reach = 2 * projection.unit;
    const weighed = [
      ...scene[node.kind].slice(node.index, node.index + 1).map((place) => ({ place, weight: neverCovered })),
      ...scene.aps.filter((_, ap) => serving.includes(ap)).map((place) => ({ place, weight: 30 })),
      ...scene.users.map((place, user) => ({ place, weight: named.includes(user) ? 100 : 1 })),
    ];
    const avoided = weighed.map(({ place, weight }): Avoided => {
      const [x, y] = projection.toScreen(place);
      return { box: new DOMRect(box.left + x - reach, box.top + y - reach, 2 * reach, 2 * reach), weight };
    });
    const opener = this.#pinned.value?.opener;
    if (opener) avoided.push({ box: opener.getBoundingClientRect(), weight: neverCovered });
    placeCard(this.#element, box, avoided);
  }
}
