import { computed, effect, signal } from "@preact/signals-core";
import { button, byId, h, setText, withSubscripts } from "../dom";
import type { App } from "../state/app";
import { controlNames, formatFragment, type Control, type Options } from "../state/options";

const otherControls: Partial<Record<Control, string>> = { method: "Method switch", presets: "Presets", layout: "Layout buttons" };

function iframe(source: "src" | "data-src", url: string, size: string): string {
  return `<iframe ${source}="${url.replaceAll("&", "&amp;").replaceAll('"', "%22")}" ${size} style="border: 0" title="cellwake" allow="fullscreen"></iframe>`;
}

const snippets: Record<string, (url: string) => string> = {
  "Plain iframe": (url) => iframe("src", url, 'width="960" height="540"'),
  "reveal.js": (url) => `<section>\n  ${iframe("data-src", url, 'class="r-stretch" width="100%"')}\n</section>`,
  Quarto: (url) => `## Waking access points\n\n\`\`\`{=html}\n${iframe("data-src", url, 'width="100%" height="560"')}\n\`\`\``,
};

export function bindShare(app: App): void {
  const isOpen = signal(false);
  const controls = signal<Control[]>(["target_se", "users", "method"]);
  const clicker = signal<Options["clicker"]>("slides");
  const linkTo = (options: Options) =>
    `${location.href.split("#")[0]}#${formatFragment(app.workspace.scene.value.fragment, options)}`;
  const embedded = computed(() => linkTo({ ...app.options.value, embed: "1", controls: controls.value, clicker: clicker.value }));

  byId("open-share").addEventListener("click", () => (isOpen.value = true));
  byId("share").addEventListener("close", () => (isOpen.value = false));
  byId("share-local").hidden = location.protocol !== "file:" && !["localhost", "127.0.0.1"].includes(location.hostname);

  function copyable(name: string, rows: number, text: () => string): HTMLElement {
    const area = h("textarea", { readonly: "", rows, spellcheck: "false", "aria-label": name });
    effect(() => {
      if (isOpen.value) area.value = text();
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
  byId("share-link").append(copyable("Link", 2, () => linkTo(app.options.value)));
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
