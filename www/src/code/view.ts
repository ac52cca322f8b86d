// The Code view: a visitor's own method, in Python, beside the map.

import { effect, signal } from "@preact/signals-core";
import style from "built:code-style";
import { button, byId, h, onClick, setText } from "../dom";
import { count, errorText, watts } from "../format";
import { yours, type Result } from "../solver/protocol";
import type { App, CodeView } from "../state/app";
import { CodeDocument } from "./document";
import { members } from "./examples";
import { tooLong } from "./link";
import { limits } from "./messages";
import { PythonMethod } from "./method";
import markup from "./panel.html";
import { showRanking } from "./ranking";
import { Sandbox } from "./sandbox";
import { Scoring, type Entrant } from "./score";

const path = "mine.py";
/** A deck holds one interpreter at most, so a slide gives its own up this long after it is left. */
const offStageMs = 2000;

export function bind(app: App): void {
  document.head.append(h("style", {}, style));
  byId("code").innerHTML = markup;
  app.codeView.value = new CodePanel(app);
}

class CodePanel implements CodeView {
  readonly #sandbox = new Sandbox();
  readonly #document: CodeDocument;
  readonly #status = signal({ text: "", isMistake: false });
  readonly #tab = signal("output");
  /** Files that were dropped together, for Score to rank. */
  readonly #files = signal<Entrant[]>([]);
  readonly #scoring = signal<{ share: number; stop: AbortController } | undefined>(undefined);
  #method: PythonMethod | undefined;

  constructor(private readonly app: App) {
    const pressRun = () => void this.#run().catch(() => undefined); // the status says why
    this.#document = new CodeDocument(app, pressRun, () => {
      app.workspace.enter(undefined);
      this.#say("This code came with the link. Read it, then press Run.");
    });
    onClick("code-run", pressRun);
    onClick("code-score", () => this.#score());
    onClick("code-stop", () => this.#stop());
    const chooser = byId("code-file", HTMLInputElement);
    onClick("code-open", () => chooser.click());
    chooser.addEventListener("change", () => {
      this.take([...(chooser.files ?? [])]).catch((error: unknown) => this.#say(errorText(error), true));
      chooser.value = "";
    });
    byId("code-members").append(
      ...members.flatMap(([name, takes, meaning]) => [h("dt", {}, `net.${name}${takes}`), h("dd", {}, meaning)]),
    );
    setText(
      byId("code-limits"),
      `Each network gets ${limits.seconds} s, ${limits.memoryMB} MB and ${limits.printedCharacters.toLocaleString("en")} printed characters.`,
    );
    this.#bindTabs();
    this.#bindStatus();
    this.#lightLines();
    effect(() => this.#listFiles());
    effect(() => {
      if (app.player.onStage.value || this.#scoring.value || window.parent === window) return undefined;
      const timer = setTimeout(() => this.#sandbox.rest(), offStageMs);
      return () => clearTimeout(timer);
    });
    effect(() => {
      // Run reports a failure to load, and tries again.
      if (app.view.value.view === "code" && app.player.onStage.value && !this.#scoring.peek())
        this.#sandbox.prepare().catch(() => undefined);
    });
  }

  async run(source: string): Promise<Result> {
    if (source.length > limits.sourceCharacters) throw new Error(`the source is ${tooLong}`);
    await this.#document.opened;
    if (this.app.view.value.embed === "0") this.app.setView({ view: "code" });
    this.#document.replace(source);
    return this.#run();
  }

  async take(files: File[]): Promise<void> {
    const unfit = files.find(({ name, size }) => !/\.py$/i.test(name) || size > limits.sourceCharacters);
    if (unfit)
      throw new Error(
        `No file was taken: ${unfit.name} is ${/\.py$/i.test(unfit.name) ? tooLong : "not Python, so drop it apart"}`,
      );
    const entrants: Entrant[] = [];
    for (const file of files) {
      const twins = entrants.filter((other) => other.path === file.name).length;
      entrants.push({ name: twins ? `${file.name} (${twins + 1})` : file.name, path: file.name, text: await file.text() });
    }
    const [first] = entrants;
    this.#files.value = entrants.length > 1 ? entrants : [];
    if (entrants.length > 1) {
      this.#tab.value = "ranking";
      byId("code-ranking").replaceChildren();
      this.#say("Read the files below, then press Score to run and rank them.");
    } else if (first) {
      this.#document.replace(first.text);
      this.#document.writeLink();
      this.#say(`This is ${first.name}. Read it, then press Run.`);
    }
  }

  #say(text: string, isMistake = false): void {
    this.#status.value = { text, isMistake };
  }

  async #run(text?: string): Promise<Result> {
    const { workspace, player } = this.app;
    const [{ editor }, output] = [this.#document, byId("code-printed")];
    await this.#document.opened;
    // An older run may still be in an endless loop.
    this.#scoring.peek()?.stop.abort();
    if (this.#sandbox.isStuck) this.#sandbox.halt();
    const isCurrent = () => this.#method === method;
    const method: PythonMethod = new PythonMethod({ path, text: text ?? editor.text }, this.#sandbox, {
      onSolve: () => {
        output.replaceChildren();
        editor.mark("mistaken", undefined);
        this.#say("Running…");
      },
      onPrint: (printed) =>
        isCurrent() && output.append(printed.slice(0, Math.max(0, limits.printedCharacters - output.textContent.length))),
      onMistake: ({ text: told, line }) => {
        if (!isCurrent()) return;
        this.#say(told, true);
        if (editor.text === method.source.text) editor.mark("mistaken", line);
      },
      onHalted: (error) => isCurrent() && this.#retire(error.message),
    });
    this.#method = method;
    if (text === undefined) {
      this.#tab.value = "output";
      this.#document.writeLink();
    }
    workspace.enter(method);
    player.cue("play");
    try {
      const result = await workspace.result();
      if (result.method !== yours || !isCurrent())
        throw new Error(this.#method ? "a newer run took its place" : this.#status.peek().text);
      return result;
    } catch (error) {
      if (isCurrent()) this.#say(errorText(error), true);
      throw error;
    }
  }

  /** Takes the method off the map, or every slider would start its endless loop again. */
  #retire(why: string): void {
    this.#method = undefined;
    this.#say(why, true);
    if (this.app.view.peek().view !== "code") this.app.notify(`Yours was taken away: ${why}`, "error");
    this.app.workspace.enter(undefined);
  }

  #stop(): void {
    if (!this.#scoring.value && !this.#sandbox.isBusy.value) return;
    this.#scoring.value?.stop.abort();
    this.#retire("Stopped.");
    this.#sandbox.halt();
    this.#sandbox.prepare().catch(() => undefined);
  }

  async #score(): Promise<void> {
    if (this.#scoring.value) return;
    await this.#document.opened;
    const [{ editor }, files, stop] = [this.#document, this.#files.value, new AbortController()];
    const { text } = editor;
    const entrants = files.length > 0 ? files : [{ name: yours, path, text }];
    if (files.length > 0) this.app.workspace.enter((this.#method = undefined));
    this.#scoring.value = { share: 0, stop };
    this.#tab.value = "ranking";
    this.#say("Scoring…");
    this.app.player.cue(Infinity); // moving pictures would take a core
    try {
      const scored = await new Scoring(this.app, this.#sandbox, entrants, stop.signal, (share) => {
        if (!stop.signal.aborted) this.#scoring.value = { share, stop };
      }).run();
      showRanking(this.app, scored, () => this.#run(text).catch(() => undefined));
      if (editor.text === text) editor.mark("mistaken", scored.mistakes.get(yours)?.line);
      const rank = scored.rows.findIndex(({ method }) => method === yours) + 1;
      this.#say(rank ? `Yours is number ${rank} of ${scored.rows.length}.` : `${count(files.length, "file")} ranked.`);
    } catch (error) {
      if (!stop.signal.aborted) this.#say(`No score: ${errorText(error)}.`, true);
    }
    stop.abort();
    this.#scoring.value = undefined;
  }

  #bindTabs(): void {
    for (const tab of byId("code-tabs").querySelectorAll("button")) {
      tab.addEventListener("click", () => (this.#tab.value = tab.value));
      effect(() => {
        tab.ariaPressed = String(this.#tab.value === tab.value);
        byId(`code-tab-${tab.value}`).hidden = this.#tab.value !== tab.value;
      });
    }
    effect(() => void (byId("code").dataset.tab = this.#tab.value));
  }

  #bindStatus(): void {
    const [status, bar] = [byId("code-status"), byId("code-progress", HTMLProgressElement)];
    effect(() => {
      const [loading, { text, isMistake }] = [this.#sandbox.loading.value, this.#status.value];
      const isWaiting = loading !== undefined && !isMistake && (text === "" || text.endsWith("…"));
      setText(
        status,
        isWaiting ? (loading < 1 ? "Downloading Python…" : "Starting Python…") : text || "Press Run, or Ctrl+Enter.",
      );
      status.classList.toggle("mistake", isMistake);
    });
    effect(() => {
      const share = this.#scoring.value?.share ?? this.#sandbox.loading.value;
      bar.hidden = share === undefined;
      if (share === undefined || share === 1) bar.removeAttribute("value");
      else bar.value = share;
      byId("code-stop").ariaDisabled = String(!this.#scoring.value && !this.#sandbox.isBusy.value);
    });
    effect(() => {
      const result = this.app.workspace.study.value.outcomeOf(yours).value.answer?.result;
      if (!result || this.#status.peek().text !== "Running…") return;
      const woken = `Yours woke ${count(result.measured.length, "AP")}`;
      if (result.status === "short")
        this.#say("Yours gave up or missed a target, so it is billed as serving from every AP.", true);
      else if (result.status === "infeasible") this.#say("No set of APs can meet this target.");
      else
        this.#say(
          `${woken} and serves from ${result.serving.length}: ${watts(result.total_power_w + result.waking_power_w, 4)} with waking.`,
        );
    });
  }

  #lightLines(): void {
    const { player, workspace } = this.app;
    effect(() => {
      const isAsRun = this.#document.text.value === this.#method?.source.text;
      const line = workspace.shown.value.method === yours && isAsRun ? player.steps.value[player.index.value]?.line : undefined;
      queueMicrotask(() => this.#document.editor.mark("lit", line)); // the editor takes no change during one of its own
    });
  }

  #listFiles(): void {
    const files = this.#files.value;
    byId("code-files").replaceChildren(
      ...files.map(({ name, text }) => h("details", {}, h("summary", {}, name), h("pre", { tabindex: 0 }, text))),
      ...(files.length > 0 ? [button("Put these files away", () => (this.#files.value = []))] : []),
    );
  }
}
