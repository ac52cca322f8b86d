// The Code view: a visitor's own method, in Python, beside the map.

import { batch, computed, effect, signal } from "@preact/signals-core";
import style from "built:code-style";
import { byId, h, onClick, setText } from "../dom";
import { errorText } from "../format";
import { yours, type Result } from "../solver/protocol";
import type { App, CodeView } from "../state/app";
import { longestSource, tooLong } from "../state/code";
import { distinct } from "../state/distinct";
import { lookUp } from "../state/lookup";
import { when } from "../state/when";
import { entrantsOf, hasSameEntrants, hasSameNetworks, networksToScore, ownPath } from "./contest";
import { CodeDocument, withCode } from "./document";
import { joined, listEntrants, readPython } from "./entrants";
import { members } from "./examples";
import { Interpreters } from "./interpreters";
import { limits } from "./messages";
import { PythonMethod } from "./method";
import { Output } from "./output";
import markup from "./panel.html";
import { showRanking } from "./ranking";
import { Scoring, type Scored } from "./score";
import { statusLine, type Status } from "./status";

/** A deck holds one interpreter at most, so a slide gives its own up this long after it is left. */
const offStageMs = 2000;

export function bind(app: App): void {
  document.head.append(h("style", {}, style));
  byId("code").innerHTML = markup;
  app.codeView.value = new CodePanel(app);
}

class CodePanel implements CodeView {
  readonly #interpreters = new Interpreters();
  readonly #document: CodeDocument;
  readonly #output: Output;
  readonly #status = signal<Status>({ kind: "following" });
  readonly #tab = signal("output");
  readonly #scoring = signal<{ share: number; stop: AbortController } | undefined>(undefined);
  readonly #scored = signal<Scored | undefined>(undefined);

  constructor(private readonly app: App) {
    const pressRun = () => void this.#run().catch(() => undefined); // the status says why
    this.#document = new CodeDocument(app, pressRun);
    this.#output = new Output(app.description.decisions);
    onClick("code-run", pressRun);
    onClick("code-score", () => this.#score());
    onClick("code-stop", () => this.#stop());
    const chooser = byId("code-file", HTMLInputElement);
    onClick("code-open", () => chooser.click());
    chooser.addEventListener("change", () => {
      this.take([...(chooser.files ?? [])], "chosen").catch((error: unknown) => this.#say(errorText(error), true));
      chooser.value = "";
    });
    byId("code-members").append(
      ...members.flatMap(([name, takes, meaning]) => [h("dt", {}, `net.${name}${takes}`), h("dd", {}, meaning)]),
    );
    setText(
      byId("code-limits"),
      `Each network gets ${limits.seconds} s, ${limits.memoryMB} MB and ${limits.printedCharacters.toLocaleString("en")} printed characters.`,
    );
    effect(() => void (this.#document.isFromLink.value && (this.#status.value = { kind: "following" })));
    this.#bindTabs();
    this.#bindStatus();
    this.#bindFirstSeed();
    this.#markOutdatedRanking();
    this.#lightLines();
    listEntrants(app);
    effect(() => {
      const method = app.workspace.own.value;
      return method instanceof PythonMethod ? () => method.close() : undefined;
    });
    effect(() => {
      if (app.player.onStage.value || this.#scoring.value || window.parent === window) return undefined;
      const timer = setTimeout(() => this.#interpreters.rest(), offStageMs);
      return () => clearTimeout(timer);
    });
    const isOpen = computed(() => app.view.value.view === "code");
    effect(() => {
      // Run reports a failure to load, and tries again.
      if (isOpen.value && app.player.onStage.value && !this.#scoring.peek())
        this.#interpreters.forMap.prepare().catch(() => undefined);
    });
  }

  async run(source: string): Promise<Result> {
    if (source.length > longestSource) throw new Error(`the source is ${tooLong}`);
    await this.#document.replace(source);
    if (this.app.view.value.embed === "0") this.app.setView({ view: "code" });
    return this.#run();
  }

  /** Drops add up to a class. One file that is chosen with Open is only to be edited, unless there is a class already. */
  async take(files: File[], how: "dropped" | "chosen" = "dropped"): Promise<void> {
    const [come, { journal }] = [await readPython(files), this.app];
    const [first] = come;
    if (!first) return;
    this.#document.own();
    await journal.commit((work) => {
      const entrants = how === "chosen" && come.length === 1 && work.entrants.length < 2 ? [] : joined(work.entrants, come);
      return { ...(entrants.length > 1 ? work : withCode(work, first.text)), entrants };
    });
    const { length } = journal.work.peek().entrants;
    if (length > 1) this.#tab.value = "ranking";
    else this.#document.fileName = first.path;
    this.#say(
      length > 1
        ? `Read the ${length} files below, then press Score to run and rank them.`
        : `This is ${first.name}. Read it, then press Run.`,
    );
  }

  #say(text: string, isMistake = false): void {
    this.#status.value = { kind: "told", text, isMistake };
  }

  /** Makes some code "Yours" wherever methods are compared. */
  #enter(text: string): PythonMethod {
    const [{ editor }, { own }] = [this.#document, this.app.workspace];
    const isCurrent = () => own.peek() === method;
    const isOnScore = () => ["scoring", "scored"].includes(this.#status.peek().kind);
    const method: PythonMethod = new PythonMethod({ path: ownPath, text }, this.#interpreters, {
      onStart: (where) => {
        this.#output.clear(where);
        if (where !== "map" || isOnScore()) return;
        editor.mark("mistaken", undefined);
        this.#status.value = { kind: "following" };
      },
      onPrint: (printed, where) => isCurrent() && this.#output.print(printed, where),
      onMistake: (mistake, where) => {
        if (!isCurrent()) return;
        this.#output.raise(mistake, where);
        if (isOnScore()) return;
        this.#say(mistake.text, true);
        if (this.#document.text.peek() === text) editor.mark("mistaken", mistake.line);
      },
      onHalted: (error) => isCurrent() && this.#retire(error.message),
      onStop: () => {
        this.#say("Stopped.", true);
        own.value = undefined;
        this.#interpreters.forMap.halt();
        this.app.notify("Yours was stopped, and is left out. Run it in Code to bring it back.");
      },
    });
    this.#output.clear("day");
    own.value = method;
    return method;
  }

  /** Runs the editor's text, or else the text that was scored. */
  async #run(scoredText?: string): Promise<Result> {
    const { workspace, player } = this.app;
    // An older run may still be in an endless loop.
    this.#scoring.peek()?.stop.abort();
    if (this.#interpreters.forMap.isStuck) this.#interpreters.forMap.halt();
    if (scoredText === undefined) this.#tab.value = "output";
    const method = batch(() => {
      this.#document.own();
      this.#status.value = { kind: "following" };
      this.app.choose(yours);
      return this.#enter(scoredText ?? this.#document.text.peek());
    });
    player.cue("play");
    const isCurrent = () => workspace.own.peek() === method;
    try {
      const [result, status] = [await workspace.result(), this.#status.peek()];
      if (result.method !== yours || !isCurrent())
        throw new Error(status.kind === "told" && !workspace.own.peek() ? status.text : "a newer run took its place");
      return result;
    } catch (error) {
      if (isCurrent()) this.#say(errorText(error), true);
      throw error;
    }
  }

  /** Takes the method off the map, or every slider would start its endless loop again. */
  #retire(why: string): void {
    this.#say(why, true);
    if (this.app.view.peek().view !== "code") this.app.notify(`Yours was taken away: ${why}`, "error");
    this.app.workspace.own.value = undefined;
  }

  #stop(): void {
    if (!this.#scoring.value && !this.#interpreters.isBusy.value) return;
    this.#scoring.value?.stop.abort();
    this.#retire("Stopped.");
    this.#interpreters.forMap.halt();
    this.#interpreters.forMap.prepare().catch(() => undefined);
  }

  async #score(): Promise<void> {
    if (this.#scoring.value) return;
    const [{ app }, { own }, stop] = [this, this.app.workspace, new AbortController()];
    const text = this.#document.text.value;
    const entrants = entrantsOf(app.journal.work.value, text);
    const isClass = entrants.length > 1;
    // "Yours" must never be one code in the ranking and another beside it.
    if (isClass || own.value?.source.text !== text) own.value = undefined;
    if (!isClass) this.#document.own();
    [this.#scoring.value, this.#tab.value, this.#status.value] = [{ share: 0, stop }, "ranking", { kind: "scoring" }];
    app.player.cue(Infinity); // moving pictures would take a core
    try {
      await when(() => app.journal.pending.value === 0);
      const scored = await new Scoring(
        app,
        this.#interpreters,
        { ...(await networksToScore(app)), entrants },
        stop.signal,
        (share) => {
          if (!stop.signal.aborted) this.#scoring.value = { share, stop };
        },
      ).run(this.#document.fileName);
      showRanking(app, scored, () => this.#run(text).catch(() => undefined));
      [this.#scored.value, this.#status.value] = [scored, { kind: "scored", scored }];
      if (this.#document.text.value === text) this.#document.editor.mark("mistaken", scored.mistakes.get(yours)?.line);
      if (!isClass && !scored.wasHalted && !own.value) this.#enter(text);
    } catch (error) {
      if (!stop.signal.aborted) this.#say(`No score: ${app.words(error)}.`, true);
    }
    stop.abort();
    this.#scoring.value = undefined;
  }

  /** A ranking stays on show, but must not pass for one of other code or other networks. */
  #markOutdatedRanking(): void {
    const { app } = this;
    const settings = distinct(
      () => {
        const isShown = this.#scored.value && app.view.value.view === "code";
        return isShown ? { scored: this.#scored.value, home: app.home.value, firstSeed: app.view.value.first_seed } : undefined;
      },
      (a, b) => a?.scored === b?.scored && a?.home === b?.home && a?.firstSeed === b?.firstSeed,
    );
    const networks = lookUp(settings, () => networksToScore(app));
    let hasOtherNetworks = false;
    effect(() => {
      const contest = this.#scored.value?.contest;
      if (!contest) return;
      // The last verdict stands until the next comes, so that it does not flicker under a slider.
      if (networks.value) hasOtherNetworks = !hasSameNetworks(contest, networks.value);
      const hasOtherCode = !hasSameEntrants(contest.entrants, entrantsOf(app.journal.work.value, this.#document.text.value));
      const isOutdated = byId("code-ranking").toggleAttribute("data-outdated", hasOtherCode || hasOtherNetworks);
      byId("code-outdated").hidden = !isOutdated;
      setText(byId("code-outdated"), `This ranking is for ${hasOtherCode ? "other code" : "other settings"}. Press Score again.`);
      if (isOutdated && networks.value && this.#status.peek().kind === "scored") this.#status.value = { kind: "following" };
    });
  }

  #bindFirstSeed(): void {
    const [field, firstSeed] = [byId("code-first-seed", HTMLInputElement), computed(() => this.app.view.value.first_seed ?? 1)];
    effect(() => void (field.value = String(firstSeed.value)));
    field.addEventListener("change", () => {
      const typed = field.value.trim();
      if (/^\d{1,15}$/.test(typed)) this.app.setView({ first_seed: Number(typed) === 1 ? undefined : Number(typed) });
      else this.app.notify(`“First seed” must be a whole number of up to 15 digits, not "${typed.slice(0, 40)}"`, "error");
      field.value = String(firstSeed.value);
    });
  }

  #bindTabs(): void {
    for (const tab of byId("code-tabs").querySelectorAll("button")) {
      tab.addEventListener("click", () => (this.#tab.value = tab.value));
      effect(() => {
        tab.ariaPressed = String(this.#tab.value === tab.value);
        byId(`code-tab-${tab.value}`).hidden = this.#tab.value !== tab.value;
      });
    }
    if (this.app.journal.work.peek().entrants.length > 1) this.#tab.value = "ranking";
    effect(() => void (byId("code").dataset.tab = this.#tab.value));
  }

  #bindStatus(): void {
    const [line, bar, { workspace }] = [byId("code-status"), byId("code-progress", HTMLProgressElement), this.app];
    effect(() => {
      const own = workspace.own.value;
      const result = workspace.study.value.outcomeOf(yours).value.answer?.result;
      const { text, isMistake = false } = statusLine(this.#status.value, {
        loading: this.#interpreters.loading.value,
        isFromLink: this.#document.isFromLink.value,
        run: own && { isAsTyped: own.source.text === this.#document.text.value, result },
      });
      setText(line, text);
      line.classList.toggle("mistake", isMistake);
    });
    effect(() => {
      const share = this.#scoring.value?.share ?? this.#interpreters.loading.value;
      bar.hidden = share === undefined;
      if (share === undefined || share === 1) bar.removeAttribute("value");
      else bar.value = share;
      byId("code-stop").ariaDisabled = String(!this.#scoring.value && !this.#interpreters.isBusy.value);
    });
  }

  #lightLines(): void {
    const { player, workspace } = this.app;
    effect(() => {
      const isAsRun = this.#document.text.value === workspace.own.value?.source.text;
      const line = workspace.shown.value.method === yours && isAsRun ? player.steps.value[player.index.value]?.line : undefined;
      queueMicrotask(() => this.#document.editor.mark("lit", line)); // the editor takes no change during one of its own
    });
  }
}
