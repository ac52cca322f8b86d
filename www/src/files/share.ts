import { computed, effect, signal, type ReadonlySignal } from "@preact/signals-core";
import { loadPart } from "../assets";
import { button, byId, h, onClick, setText, withSubscripts } from "../dom";
import { snippets } from "../embed/snippets";
import { errorText } from "../format";
import type { App } from "../state/app";
import { onlyOneSetup } from "../state/networks";
import { controlNames, type Control, type View } from "../state/options";
import { longestLink } from "../state/store";

const otherControls: Partial<Record<Control, string>> = {
  method: "Method switch",
  presets: "Presets",
  layout: "Layout buttons",
  traffic: "Traffic, in a day",
  warm_start: "Warm start, in a day",
  precoder: "Precoder",
  small_cells: "Small cells",
  pilots: "Pilots",
  curve: "Chart of power against APs",
};

export function bindShare(app: App): void {
  const isOpen = signal(false);
  const controls = signal<Control[]>(["target_se", "users", "method"]);
  const clicker = signal<View["clicker"]>("slides");
  // A class's files are not the lecturer's to hand on.
  const linkTo = (view: Partial<View>) =>
    `${location.href.split("#")[0]}#${app.linkTo({ view: { ...app.resting.value.view, ...view }, entrants: [] })}`;
  const embedded = computed(() =>
    linkTo({
      embed: "1",
      controls: controls.value,
      clicker: clicker.value,
    }),
  );

  byId("open-share").addEventListener("click", () => (isOpen.value = true));
  byId("share").addEventListener("close", () => (isOpen.value = false));
  byId("share-local").hidden = location.protocol !== "file:" && !["localhost", "127.0.0.1"].includes(location.hostname);

  const link = computed(() => linkTo({}));
  effect(() => {
    const { setups } = app.journal.work.value;
    setText(byId("share-setups"), setups ? `The link holds ${onlyOneSetup(setups)}. Send that file too.` : "");
  });
  bindCode(isOpen, link);

  function copyable(name: string, rows: number, text: () => string): HTMLElement {
    const area = h("textarea", { readonly: "", rows, spellcheck: "false", "aria-label": name });
    effect(() => {
      if (!isOpen.value) return;
      area.value =
        link.value.length > longestLink ? "This scene is too large for a link: export the offline file or the scenario." : text();
    });
    const copy = button("Copy", async () => {
      area.select();
      const copied = await navigator.clipboard?.writeText(area.value).then(
        () => true,
        () => false,
      );
      setText(byId("share-status"), copied ? `${name} copied.` : `${name} selected: press Ctrl+C to copy it.`);
    });
    copy.ariaLabel = `Copy: ${name}`;
    return h("div", { class: "copyable" }, h("b", {}, name), area, copy);
  }
  byId("share-link").append(copyable("Link", 2, () => link.value));
  byId("share-snippets").append(
    ...Object.entries(snippets).map(([name, write]) => copyable(name, 3, () => write(embedded.value))),
  );

  for (const name of controlNames) {
    const box = h("input", { type: "checkbox", value: name });
    box.checked = controls.value.includes(name);
    box.addEventListener("change", () => {
      controls.value = controlNames.filter((other) => (other === name ? box.checked : controls.value.includes(other)));
    });
    const label = otherControls[name] ?? app.description.parameters.find(({ key }) => key === name)?.label ?? name;
    byId("share-controls").append(h("label", { class: "check" }, box, h("span", {}, ...withSubscripts(label))));
  }
  const steps = byId("share-clicker", HTMLInputElement);
  steps.addEventListener("change", () => (clicker.value = steps.checked ? "steps" : "slides"));
}

function bindCode(isOpen: ReadonlySignal<boolean>, link: ReadonlySignal<string>): void {
  const [holder, enlarge] = [byId("qr"), byId("qr-enlarge")];
  const encoder = signal<typeof import("./qr") | undefined>(undefined);
  effect(() => {
    if (!isOpen.value) return;
    if (!encoder.value) {
      loadPart<typeof import("./qr")>("qr").then(
        (part) => (encoder.value = part),
        (error: unknown) => setText(holder, `No QR code: ${errorText(error)}.`),
      );
      return;
    }
    const code = encoder.value.qrCode(link.value);
    enlarge.hidden = !code;
    holder.replaceChildren(code ?? `This link is too long for a QR code (${link.value.length} characters).`);
  });
  const project = (on: boolean) =>
    setText(enlarge, byId("share").toggleAttribute("data-projecting", on) ? "Back" : "Enlarge for the room");
  onClick("qr-enlarge", () => project(!byId("share").hasAttribute("data-projecting")));
  byId("share").addEventListener("close", () => project(false));
}
