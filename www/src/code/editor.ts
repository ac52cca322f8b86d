import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  completionKeymap,
  type CompletionContext,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { python, pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { members } from "./examples";

type Mark = "lit" | "mistaken";

/** One marked line, which any edit clears. */
function markedLine(mark: Mark) {
  const move = StateEffect.define<number | undefined>();
  const decoration = Decoration.line({ class: `cm-${mark}` });
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(marked, { effects, docChanged }) {
      const moved = effects.find((effect) => effect.is(move));
      if (!moved) return docChanged ? Decoration.none : marked;
      return moved.value === undefined ? Decoration.none : Decoration.set(decoration.range(moved.value));
    },
    provide: (self) => EditorView.decorations.from(self),
  });
  return { move, field };
}

const marks = { lit: markedLine("lit"), mistaken: markedLine("mistaken") };

function completeNet(context: CompletionContext) {
  const typed = context.matchBefore(/\bnet\.\w*/);
  const options = members.map(([label, detail, info]) => ({ label, detail, info }));
  return typed && { from: typed.from + "net.".length, options, validFor: /^\w*$/ };
}

export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, onEdit: (text: string) => void, onRun: () => void) {
    const run = () => (onRun(), true);
    this.#view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        EditorView.lineWrapping,
        history(),
        python(),
        pythonLanguage.data.of({ autocomplete: completeNet }),
        indentUnit.of("    "),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        autocompletion({ icons: false, defaultKeymap: false }),
        syntaxHighlighting(classHighlighter),
        Object.values(marks).map(({ field }) => field),
        keymap.of([
          { key: "Mod-Enter", run },
          { key: "Ctrl-Enter", run },
          { key: "Tab", run: acceptCompletion },
          // Enter ends a line, whatever is on offer: "break" must not become "breakpoint".
          ...completionKeymap.filter(({ key }) => key !== "Enter"),
          indentWithTab,
          ...closeBracketsKeymap,
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.contentAttributes.of({
          "aria-label": "Your method, in Python",
          "aria-describedby": "code-keys",
          tabindex: "0",
        }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit(this.text)),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** The editor's own Ctrl+Z takes it back. */
  set text(insert: string) {
    const annotations = isolateHistory.of("full");
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert }, annotations });
  }

  /** Scrolls the editor alone: scrollIntoView would move the page, and a deck around it. */
  mark(mark: Mark, line: number | undefined): void {
    const { state, scrollDOM } = this.#view;
    const from = line && line > 0 && line <= state.doc.lines ? state.doc.line(line).from : undefined;
    this.#view.dispatch({ effects: marks[mark].move.of(from) });
    if (from === undefined || (mark === "lit" && this.#view.hasFocus)) return;
    const { top, bottom } = this.#view.lineBlockAt(from);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }
}
