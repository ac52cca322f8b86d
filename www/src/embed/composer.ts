// The lecturer's half of Share: what the slide shows, a preview of it, and a snippet for each tool.

import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import { menus, switchNames } from "../controls/control";
import { isNumberKey, settings, sixKeys } from "../controls/settings";
import { byId, h, setText } from "../dom";
import { copyable } from "../files/copyable";
import { addressOf, pageAddress, shownWork } from "../files/scene-link";
import { nodeName } from "../format";
import { watchSize } from "../part";
import type { App } from "../state/app";
import { controlNames, exhibits, nameOfNode, parseFragment, type Control } from "../state/options";
import { longestLink } from "../state/store";
import { chosenWork, exhibitNames, firstChoice, hasPlayedMap, ownSceneLink, type SlideChoice } from "./choice";
import { snippets } from "./snippets";

const otherControls: Partial<Record<Control, string>> = {
  ...switchNames,
  precoder: menus.precoder.name,
  traffic: menus.traffic.name,
  method: "Method",
  presets: "Presets",
  layout: "New layout",
  curve: "Chart of power",
};
const commonControls: Control[] = [...sixKeys, "method", "layout"];
const usualDifferences = ["small_cells:true", "pilots:3", "precoder:l-mmse", "antennas:8", "method:predictive"];

type Choose = (change: Partial<SlideChoice>) => void;

export function bindComposer(app: App, isOpen: ReadonlySignal<boolean>): void {
  const section = byId("share-embed", HTMLDetailsElement);
  const [choice, isUnfolded] = [signal(firstChoice(app.view.peek())), signal(false)];
  const choose: Choose = (change) => (choice.value = { ...choice.value, ...change });
  section.hidden = false;
  section.addEventListener("toggle", () => (isUnfolded.value = section.open));

  // A lecturer's choices outlast the dialog, since the next slide is often like the last.
  let lastScreen: string | undefined;
  effect(() => {
    if (!isOpen.value) return;
    untracked(() => {
      const [view, screen] = [app.view.value, app.view.value.show ?? app.screen.value];
      if (screen !== lastScreen) {
        choice.value = firstChoice(view);
        isUnfolded.value = section.open = screen !== "door";
      }
      lastScreen = screen;
      choose({ select: view.select });
    });
  });

  const address = computed(() => {
    if (!isOpen.value || !isUnfolded.value) return undefined;
    const { show, hasOwnScene } = choice.value;
    return show && hasOwnScene
      ? `${pageAddress()}#${ownSceneLink(choice.value, app.view.value)}`
      : addressOf(app, chosenWork(shownWork(app), choice.value));
  });
  const title = () => (choice.value.show ? exhibitNames[choice.value.show] : "Waking access points");

  byId("share-choices").append(...choiceFields(app, isOpen, choice, choose));
  mountControls(choice, choose);
  mountPreview(byId("share-preview"), address);
  const rows = snippets.map(({ name, note, write }) =>
    copyable(name, note, () => address.value && write(address.value, title())),
  );
  const inTab = h("a", { target: "_blank" }, "open it in a tab");
  effect(() => {
    const link = address.value?.replace("&embed=1", "");
    if (link) inTab.href = link;
  });
  const pictures = h("p", {}, h("b", {}, "PowerPoint, Keynote, Google Slides and Beamer"), " take no live scene: ");
  pictures.append(inTab, ", and Export slides or a picture.");
  byId("share-snippets").append(...rows, pictures);
}

function choiceFields(app: App, isOpen: ReadonlySignal<boolean>, choice: ReadonlySignal<SlideChoice>, choose: Choose) {
  function field(label: string, input: HTMLElement, applies: (now: SlideChoice) => unknown): HTMLElement {
    const isBox = input.matches("[type=checkbox]");
    const row = h("label", { class: isBox ? "check" : "field" }, ...(isBox ? [input, label] : [label, input]));
    effect(() => void (row.hidden = !applies(choice.value)));
    return row;
  }
  function box(id: string, isOn: (now: SlideChoice) => boolean, change: (isOn: boolean) => Partial<SlideChoice>) {
    const input = h("input", { type: "checkbox", id });
    input.addEventListener("change", () => choose(change(input.checked)));
    effect(() => void (input.checked = isOn(choice.value)));
    return input;
  }

  const show = h("select", { id: "share-show" }, h("option", { value: "" }, "The lab, as a small embed"));
  show.append(...exhibits.map((value) => h("option", { value }, `${value}: ${exhibitNames[value]}`)));
  show.addEventListener("change", () => {
    const name = exhibits.find((known) => known === show.value);
    choose({ show: name, controls: firstChoice({ ...app.view.value, show: name, controls: undefined }).controls });
  });
  effect(() => void (show.value = choice.value.show ?? ""));

  const card = h("select", { id: "share-select" });
  card.addEventListener("change", () => choose({ select: card.value || undefined }));
  effect(() => {
    if (!isOpen.value) return;
    const scene = app.workspace.scene.value;
    const nodes = (["users", "aps"] as const).flatMap((kind) => scene[kind].map((_, index) => ({ kind, index })));
    card.replaceChildren(
      h("option", { value: "" }, "None"),
      ...nodes.map((node) => h("option", { value: nameOfNode(node) }, nodeName(scene, node.kind, node.index))),
    );
    card.value = choice.value.select ?? "";
  });

  const against = h("input", { type: "text", id: "share-against", list: "share-differences", placeholder: "small_cells:true" });
  against.addEventListener("change", () => {
    const typed = against.value.trim();
    const { options, ignored } = parseFragment(`show=pair${typed && `&against=${encodeURIComponent(typed)}`}`);
    setText(byId("share-status"), ignored.length > 0 ? `Not taken: ${ignored.join("; ")}.` : "");
    against.ariaInvalid = String(ignored.length > 0);
    if (ignored.length === 0) choose({ against: options.against });
  });
  const difference = computed(() => choice.value.against ?? "");
  effect(() => void (against.value = difference.value));

  const own = box(
    "share-own",
    (now) => now.hasOwnScene,
    (hasOwnScene) => ({ hasOwnScene }),
  );
  const clicker = box(
    "share-clicker",
    (now) => now.clicker === "steps",
    (isOn) => ({ clicker: isOn ? "steps" : "slides" }),
  );
  const code = box(
    "share-qr",
    (now) => now.qr === "1",
    (isOn) => ({ qr: isOn ? "1" : "0" }),
  );
  return [
    field("Exhibit", show, () => true),
    field("On the exhibit’s own scene, not mine", own, (now) => now.show),
    field("The second map has", against, (now) => now.show === "pair"),
    h("datalist", { id: "share-differences" }, ...usualDifferences.map((value) => h("option", { value }))),
    field("Open card", card, (now) => hasPlayedMap(now.show) && !(now.show && now.hasOwnScene)),
    field("The clicker goes through the steps", clicker, (now) => hasPlayedMap(now.show)),
    field("Show a QR code, for the class’s phones", code, () => true),
  ];
}

function mountControls(choice: ReadonlySignal<SlideChoice>, choose: Choose): void {
  const usual = h("input", { type: "checkbox", id: "share-usual" });
  const usualRow = h("label", { class: "check" }, usual, "Its usual one");
  usual.addEventListener("change", () => choose({ controls: usual.checked ? undefined : [] }));
  effect(() => {
    usualRow.hidden = !choice.value.show;
    usual.checked = !choice.value.controls;
  });
  function boxOf(name: Control): HTMLElement {
    const box = h("input", { type: "checkbox", value: name });
    const row = h("label", { class: "check" }, box, isNumberKey(name) ? settings[name].name : (otherControls[name] ?? name));
    const isChosen = (key: Control) => Boolean(choice.value.controls?.includes(key));
    box.addEventListener("change", () =>
      choose({ controls: controlNames.filter((key) => (key === name ? box.checked : isChosen(key))) }),
    );
    effect(() => {
      box.checked = isChosen(name);
      row.hidden = name === "curve" && Boolean(choice.value.show);
    });
    return row;
  }
  const rest = controlNames.filter((name) => !commonControls.includes(name)).map(boxOf);
  rest.sort((a, b) => a.textContent.localeCompare(b.textContent));
  byId("share-controls").append(
    h("div", {}, usualRow, ...commonControls.map(boxOf)),
    h("details", {}, h("summary", {}, "Every other setting"), h("div", {}, ...rest)),
  );
}

/** The very page that the snippets hold, at a slide's size and scaled down. */
function mountPreview(holder: HTMLElement, address: ReadonlySignal<string | undefined>): void {
  const [width, height, restMs] = [960, 540, 300];
  const size = watchSize(holder);
  effect(() => holder.style.setProperty("--scale", String((size.value?.width ?? width) / width)));
  effect(() => {
    const link = address.value;
    const obstacle =
      (link ?? "").length > longestLink
        ? "the scene is too large for a link"
        : !navigator.onLine && location.protocol !== "file:" && "the network cannot be reached";
    if (!link || obstacle) return holder.replaceChildren(obstacle ? `No preview: ${obstacle}.` : "");
    // A browser may refuse a frame that has the address of the page around it.
    const src = link.replace("#", `${location.search ? "&" : "?"}preview#`);
    const timer = setTimeout(() => holder.replaceChildren(h("iframe", { src, width, height, title: "Preview" })), restMs);
    return () => clearTimeout(timer);
  });
}
