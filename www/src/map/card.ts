import { computed, effect, signal } from "@preact/signals-core";
import { h, setText } from "../dom";
import { nodeFacts, sharersOf, slackFacts, stepNote, type AtStep } from "../facts";
import { nodeName, withDecimalPoint } from "../format";
import { attach, listen } from "../part";
import { lookUp } from "../state/lookup";
import { nameOfNode, nodeNamed, type NodeId } from "../state/options";
import { watchReception } from "../state/reasons";
import type { SceneModel } from "../state/scene";
import { servingAt } from "../state/step";
import { neverCovered, placeCard, type Avoided } from "./card-place";
import type { MapView } from "./map";
import { briefReason, signalBars, whatIf } from "./reasons";
import type { PlayedSteps } from "./steps";

/** A node's figures: shown on hover, and pinned with its controls on a click. A brief card has one sentence, and no controls. */
export class NodeCard {
  readonly #hovered = signal<NodeId | undefined>(undefined);
  readonly #pinnedName = computed(() => this.model.view.value.select);
  readonly #pinned = computed(() => nodeNamed(this.#pinnedName.value));
  readonly #node = computed(() => (this.map.size.value ? (this.#pinned.value ?? this.#hovered.value) : undefined));
  readonly #reception;
  /** What would come of waking the AP, or of putting it to sleep. */
  readonly #change;
  readonly #parts;
  #opener: HTMLElement | undefined;

  constructor(
    parent: Element,
    private readonly model: SceneModel,
    private readonly map: MapView,
    private readonly selected: PlayedSteps["selected"],
    private readonly isBrief: boolean,
  ) {
    this.#parts = this.#build(parent);
    this.#reception = watchReception(model, () => !isBrief && this.#node.value !== undefined);
    this.#change = this.#watchWhatIf();
    effect(() => this.#draw());
    effect(() => {
      const node = this.#node.value;
      const disturber = node?.kind === "users" ? this.#reception.value?.strongest_interferer[node.index] : undefined;
      const named = disturber === undefined ? (this.#change.value?.unmet ?? []) : [disturber].filter((user) => user >= 0);
      selected.value = node && map.scene.value[node.kind][node.index] ? { ...node, named } : null;
    });
    const ownTarget = computed(() => this.#ownTarget());
    effect(() => void (this.#pinned.value, (this.#parts.target.value = ownTarget.value)));
    effect(() => {
      const node = this.#pinned.value;
      if (node && !model.workspace.scene.value[node.kind][node.index]) this.close();
    });
    listen("keydown", (event) => event.key === "Escape" && this.#node.value && this.#leave());
    listen("scroll", () => this.#node.value && this.#place(this.#node.value), { passive: true });
  }

  hover(node: NodeId | undefined): void {
    const now = this.#hovered.value;
    if (now?.kind !== node?.kind || now?.index !== node?.index) this.#hovered.value = node;
  }

  /** The card keeps clear of the button that opened it. */
  open(node: NodeId, opener?: HTMLElement): void {
    this.#opener = opener;
    this.model.setView({ select: nameOfNode(node) });
  }

  focus(): void {
    (this.#pinned.value?.kind === "users" && !this.isBrief ? this.#parts.target : this.#parts.close).focus();
  }

  close(): void {
    this.#parts.target.blur(); // commits what was typed, while its user is still known
    this.#hovered.value = undefined;
    if (this.#pinned.peek()) this.model.setView({ select: undefined });
  }

  remove({ kind, index }: NodeId): void {
    this.#leave();
    void this.model.change({ action: "remove", kind, index });
  }

  #build(parent: Element) {
    const { map, model, isBrief } = this;
    const card = attach(parent, map.element("div", "card", { role: "group", class: isBrief ? "brief" : "" }));
    const [title, facts] = [map.element("b", "card-title"), map.element("dl", "card-facts")];
    const reasons = map.element("div", "card-reasons", { "aria-live": "polite" });
    const target = map.element("input", "card-target", { type: "text", inputmode: "decimal", autocomplete: "off" });
    const remove = map.element("button", "card-remove", { type: "button" });
    const close = map.element("button", "card-close", { type: "button", "aria-label": "Close" });
    remove.append("Remove");
    close.append(isBrief ? "×" : "Close");
    if (isBrief) card.append(title, reasons, close);
    else card.append(title, facts, reasons, h("label", {}, "Own target ", target), h("div", { class: "buttons" }, remove, close));
    close.addEventListener("click", () => this.#leave());
    remove.addEventListener("click", () => this.#pinned.value && this.remove(this.#pinned.value));
    target.addEventListener("change", async () => {
      const user = this.#pinned.value;
      if (user) await model.change({ action: "target", index: user.index, text: withDecimalPoint(target.value) });
      target.value = this.#ownTarget();
    });
    return { card, title, facts, reasons, target, close };
  }

  #leave(): void {
    const node = this.#pinned.value;
    if (node && this.#parts.card.contains(document.activeElement)) {
      this.map.box.querySelector<HTMLElement>(`[data-kind="${node.kind}"][data-index="${node.index}"]`)?.focus();
    }
    this.close();
  }

  #ownTarget(): string {
    const node = this.#pinned.value;
    return String((node && this.model.workspace.scene.value[node.kind][node.index]?.target_se) ?? "");
  }

  #watchWhatIf() {
    const { workspace, isSecret } = this.model;
    const question = computed(() => {
      const [node, { study, answer }] = [this.#node.value, workspace.shown.value];
      if (node?.kind !== "aps" || !answer || answer.result.status === "infeasible" || isSecret.value) return undefined;
      return study.scene.aps[node.index] && { scene: study.scene, serving: answer.result.serving, ap: node.index };
    });
    return lookUp(question, ({ scene, ...asked }, left) =>
      workspace.front.call("whatIf", asked, { scene, signal: left, heavy: true }),
    );
  }

  #draw(): void {
    const [{ workspace, player }, { card, title, facts, reasons, target }] = [this.model, this.#parts];
    const node = this.#node.value;
    const place = node && this.map.scene.value[node.kind][node.index];
    // On the visitor's turn an AP is a switch, and a card would cover its neighbours.
    card.hidden = !place || (node.kind === "aps" && workspace.method.value === "manual" && !this.#pinned.value);
    if (!node || !place) return;
    const [scene, reception, change] = [this.map.scene.value, this.#reception.value, this.#change.value];
    const at: AtStep = { shown: workspace.shown.value, index: player.index.value, reception };
    const name = nodeName(scene, node.kind, node.index);
    setText(title, this.isBrief ? name.replace(/^AP/, "Access point") : name);
    card.ariaLabel = title.textContent;
    if (this.isBrief) setText(reasons, briefReason(at, node, change));
    else {
      const result = at.shown.answer?.result;
      const rows = [...nodeFacts(at, node.kind, node.index), ...(node.kind === "users" ? slackFacts(at, node.index) : [])];
      const why =
        node.kind === "users"
          ? reception && signalBars(scene, reception, node.index)
          : result && change && whatIf(result, node.index, change, player.atEnd.value);
      const note = stepNote(node.kind === "users" ? at : { ...at, reception: undefined });
      reasons.replaceChildren(...(why ?? []), ...(note ? [h("p", { class: "hint" }, note)] : []));
      facts.replaceChildren(...rows.flatMap(([fact, value]) => [h("dt", {}, fact), h("dd", {}, value)]));
      target.placeholder = String(scene.scenario.target_se);
    }
    card.toggleAttribute("data-pinned", Boolean(this.#pinned.value));
    card.dataset.for = node.kind;
    this.#place(node);
  }

  /** It explains its own node, the users that it names, and the APs that serve. */
  #place(node: NodeId): void {
    const [projection, scene, box] = [this.map.projection.value, this.map.scene.value, this.map.box.getBoundingClientRect()];
    const serving = servingAt(this.model.workspace.shown.value.answer, this.model.player.index.value);
    const named = [...(this.selected.value?.named ?? []), ...(node.kind === "users" ? sharersOf(scene, node.index) : [])];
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
    if (this.#opener && this.#pinned.value) avoided.push({ box: this.#opener.getBoundingClientRect(), weight: neverCovered });
    placeCard(this.#parts.card, box, avoided, this.isBrief);
  }
}
