// The text in the editor, and every place that keeps it: the link, the drafts and files.

import { computed, effect, signal, untracked } from "@preact/signals-core";
import { byId, download, h, onClick } from "../dom";
import { errorText } from "../format";
import type { App } from "../state/app";
import { drafts, saveDraft } from "./drafts";
import { Editor } from "./editor";
import { examples, opening } from "./examples";
import { pack, plain, unpack } from "./link";

export class CodeDocument {
  readonly text = signal("");
  readonly editor: Editor;
  /** Resolves once the code of the link last opened is in the editor. */
  opened: Promise<unknown> = Promise.resolve();

  #draft = "";
  #isReplacing = false;
  /** The link's code as this document last wrote or read it. */
  #inLink: string | undefined;

  constructor(
    private readonly app: App,
    onRun: () => void,
    onForeign: () => void,
  ) {
    this.editor = new Editor(byId("code-editor"), (text) => this.#keep(text), onRun);
    const code = computed(() => app.view.value.code);
    if (code.value === undefined) this.replace(drafts()[0]?.text ?? opening);
    effect(() => {
      const value = code.value;
      if (value === this.#inLink) return;
      this.#inLink = value;
      if (value !== undefined) untracked(() => (this.opened = this.#open(value, onForeign)));
    });
    this.#bindMenu();
    onClick("code-save", () => download("mine.py", this.editor.text, "text/x-python"));
  }

  /** What was typed stays among the drafts. */
  replace(text: string): void {
    this.#draft = drafts().find((draft) => draft.text === text)?.id ?? String(Math.random());
    this.#isReplacing = true;
    this.editor.text = text;
    this.#isReplacing = false;
  }

  /** Puts the text in the link at once, and packs it soon after. */
  writeLink(): void {
    const { text } = this.editor;
    const write = (code: string) => this.app.setView({ code: (this.#inLink = code) });
    const unpacked = plain(text);
    write(unpacked);
    void pack(text).then((packed) => this.app.view.peek().code === unpacked && packed.length < unpacked.length && write(packed));
  }

  #keep(text: string): void {
    this.text.value = text;
    if (!this.#isReplacing) saveDraft(this.#draft, text);
    if (!this.#isReplacing || (this.#inLink === undefined && text !== opening)) this.writeLink();
  }

  async #open(value: string, onForeign: () => void): Promise<void> {
    try {
      const text = await unpack(value);
      if (value !== this.#inLink || text === this.editor.text) return;
      this.replace(text);
      onForeign();
    } catch (error) {
      if (!this.editor.text) this.replace(drafts()[0]?.text ?? opening);
      this.app.reportIgnored([errorText(error)]);
    }
  }

  #bindMenu(): void {
    const menu = byId("code-examples", HTMLSelectElement);
    let texts: string[] = [];
    const fill = () => {
      const kept = drafts().map(({ text, savedAt }) => ({
        text,
        title: `Typed ${new Date(savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}`,
      }));
      const group = (label: string, items: typeof kept, first: number) =>
        items.length > 0
          ? [h("optgroup", { label }, ...items.map(({ title }, i) => h("option", { value: first + i }, title)))]
          : [];
      texts = [...examples, ...kept].map(({ text }) => text);
      menu.replaceChildren(
        h("option", { value: "" }, "Examples…"),
        ...group("Examples", examples, 0),
        ...group("Your drafts", kept, examples.length),
      );
    };
    menu.addEventListener("focus", fill);
    menu.addEventListener("change", () => {
      const text = texts[Number.parseInt(menu.value)];
      if (text === undefined) return;
      this.replace(text);
      this.writeLink();
    });
    effect(() => {
      void this.text.value;
      if (document.activeElement !== menu) fill();
    });
  }
}
