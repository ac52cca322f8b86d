// The text in the editor. The work holds it, and the drafts and files keep it beyond that.

import { computed, effect, untracked } from "@preact/signals-core";
import { byId, download, h, onClick } from "../dom";
import type { App } from "../state/app";
import { newKey, safariForgets } from "../state/store";
import type { Work } from "../state/work";
import { drafts, saveDraft, titlesOf } from "./drafts";
import { Editor } from "./editor";
import { examples, opening } from "./examples";

export const withCode = (work: Work, text: string): Work => ({ ...work, code: { text, lineage: work.code?.lineage ?? "" } });

/** The editor ends every line alike, whatever it was given. */
const asEdited = (text: string) => text.replaceAll(/\r\n?/g, "\n");

export class CodeDocument {
  readonly editor: Editor;
  readonly #code = computed(() => this.app.journal.work.value.code);
  /** What the editor holds while the work has no code of its own. */
  readonly #first = drafts()[0]?.text ?? opening;
  readonly text = computed((): string => this.#code.value?.text ?? this.#first);
  readonly isFromLink = computed(() => Boolean(this.#code.value?.isFromLink));
  /** The name under which it was last saved. */
  fileName = "mine.py";

  /** Typing goes to a draft of this page's own, so it can never write over another tab's. */
  #draft = newKey();

  constructor(
    private readonly app: App,
    onRun: () => void,
  ) {
    this.editor = new Editor(byId("code-editor"), (text) => this.#onEdit(text), onRun);
    effect(() => {
      const text = this.text.value;
      if (asEdited(text) === this.editor.text) return;
      this.#draft = newKey();
      untracked(() => (this.editor.text = text));
    });
    if (!this.#code.peek() && this.#first !== opening) this.own();
    this.#bindMenu();
    this.#bindSave();
  }

  /** Undo takes it back, and what was typed stays among the drafts. */
  replace(text: string): Promise<unknown> {
    this.own();
    return this.app.journal.commit((work) => (text === work.code?.text ? work : withCode(work, text)));
  }

  /** Makes the text on show the visitor's own, and part of the link. */
  own(): void {
    if (!this.#code.peek() || this.isFromLink.peek()) this.app.journal.amend((work) => withCode(work, this.text.peek()));
  }

  #onEdit(text: string): void {
    if (text === asEdited(this.text.peek())) return;
    saveDraft(this.#draft, text);
    this.app.journal.amend((work) => withCode(work, text));
  }

  #bindSave(): void {
    const [dialog, name] = [byId("code-naming", HTMLDialogElement), byId("code-name", HTMLInputElement)];
    onClick("code-save", () => {
      name.value = this.fileName;
      dialog.showModal();
      name.setSelectionRange(0, name.value.length - ".py".length);
    });
    const save = () => {
      const stem = name.value.trim().replace(/\.py$/i, "");
      name.setCustomValidity(stem && !/[\\/:*?"<>|]/.test(stem) ? "" : 'Give a name, without \\ / : * ? " < > |');
      if (!name.reportValidity()) return;
      this.fileName = `${stem}.py`;
      download(this.fileName, this.editor.text, "text/x-python");
      dialog.close();
    };
    onClick("code-name-save", save);
    onClick("code-name-cancel", () => dialog.close());
    name.addEventListener("input", () => name.setCustomValidity(""));
    name.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // or it would press Save again, where the focus returns
      save();
    });
  }

  #bindMenu(): void {
    const menu = byId("code-examples", HTMLSelectElement);
    let texts: string[] = [];
    const fill = () => {
      const kept = drafts();
      const titles = titlesOf(
        kept,
        examples.map(({ text }) => text),
      );
      const group = (label: string, items: string[], first: number) =>
        items.length > 0 ? [h("optgroup", { label }, ...items.map((title, i) => h("option", { value: first + i }, title)))] : [];
      texts = [...examples, ...kept].map(({ text }) => text);
      menu.replaceChildren(
        h("option", { value: "" }, "Examples…"),
        ...group(
          "Examples",
          examples.map(({ title }) => title),
          0,
        ),
        ...group("Your drafts", titles, examples.length),
        ...(kept.length > 0 ? [h("option", { disabled: "" }, `Drafts are kept in this browser. ${safariForgets}`)] : []),
      );
    };
    menu.addEventListener("focus", fill);
    menu.addEventListener("change", () => {
      const text = texts[Number.parseInt(menu.value)];
      if (text !== undefined) void this.replace(text);
    });
    effect(() => {
      const text = this.text.value;
      if (document.activeElement !== menu || text !== texts[Number.parseInt(menu.value)]) fill();
    });
  }
}
