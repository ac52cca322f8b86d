// Changes to the scene. They go through Go one after another, so the scene is always valid.

import { valueOf, yours, type Answer, type Choice, type Edit, type Scene, type Solver } from "../solver/protocol";
import type { Gesture, Journal } from "./journal";
import { networkKeys, type View } from "./options";
import { withView, type Detour, type Provenance, type Work } from "./work";
import type { Workspace } from "./workspace";

export interface EditOptions {
  method?: Choice;
  serve?: readonly number[];
  view?: Partial<View>;
  gesture?: Gesture;
}

/** Lowering one of these loses what raising it again cannot tell: a node's place, its target, or its digits. */
const lossyKeys = ["users", "aps", "area_m"];

export class Edits {
  /** The work before a run of changes to one key. Each of them starts from it again. */
  #run: { key: string; from: Work; to: Work } | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly workspace: Workspace,
  ) {}

  /** Resolves with Go's notes on the change. If it rejects, nothing has changed. */
  async make(edit: Edit, { gesture, ...also }: EditOptions = {}): Promise<string[]> {
    const { journal, workspace } = this;
    let [from, notes, answer]: [Work?, string[]?, Answer?] = [];
    const prepare = async (present: Work) => {
      const base = (from = this.#baseOf(edit, present));
      const method = also.method ?? workspace.method.peek();
      // An answer is of no use while newer edits wait.
      const wanted = journal.pending.peek() === 1 && method !== "manual" && method !== yours ? method : undefined;
      const edited = await editScene(workspace.front, base.scene, edit, base.provenance, wanted);
      const detour = await this.#detourAfter(edit, base);
      [notes, answer] = [edited.scene.notes, edited.answer];
      return (work: Work): Work => ({
        // Another network is another puzzle, and its nodes are not those that were selected.
        ...withView(withScene(work, edited.scene), {
          ...(isAnotherNetwork(edit) && { reveal: "0", select: undefined }),
          ...also.view,
        }),
        ...(also.method && { method: also.method }),
        serve: also.serve ?? serveAfter(edit, base.serve),
        provenance: provenanceAfter(edit, base.provenance, edited.scene),
        setups: replacesNodes(edit) ? undefined : base.setups,
        detour,
      });
    };
    await journal.transact(prepare, gesture, () => {
      const isLossy = edit.action === "set" && lossyKeys.includes(edit.key);
      this.#run = isLossy && from ? { key: edit.key, from, to: journal.work.peek() } : undefined;
      if (answer) workspace.study.peek().adopt(answer);
    });
    return notes ?? [];
  }

  #baseOf(edit: Edit, present: Work): Work {
    const run = this.#run;
    const goesOn =
      edit.action === "set" && run?.key === edit.key && run.to.scene === present.scene && run.to.serve === present.serve;
    return goesOn ? run.from : present;
  }

  /** A setting that is changed on a detour holds at home too. Nodes that are changed there stay there. */
  async #detourAfter(edit: Edit, { detour, provenance }: Work): Promise<Detour | undefined> {
    if (!detour || replacesNodes(edit) || keysOf(edit).includes("seed")) return undefined;
    // A moment has only some of the day's users.
    if (keysOf(edit).length === 0 || (detour.hour !== undefined && keysOf(edit).includes("users"))) return detour;
    const { scene } = await editScene(this.workspace.front, detour.home.scene, edit, provenance);
    return { ...detour, home: { ...detour.home, scene } };
  }
}

export async function editScene(solver: Solver, before: Scene, edit: Edit, provenance: Provenance = {}, method?: Choice) {
  const heavy = ("text" in edit && edit.text.length > 1e5) || before.surveyed;
  const edited = await solver.call("edit", { edit, provenance, method }, { scene: before, heavy });
  return { ...edited, scene: withSurveyOf(before, edited.scene) };
}

/** Only the solver knows which methods can run on a scene that a reader has made. */
export async function unableOn(solver: Solver, scene: Scene): Promise<Scene["unable"]> {
  return (await editScene(solver, scene, { action: "apply", text: "{}" })).scene.unable;
}

/** A worker leaves the survey out of a scene if it is that of the scene that it was sent. */
export function withSurveyOf(sent: Scene, made: Scene): Scene {
  return made.surveyed && !made.survey ? { ...made, survey: sent.survey } : made;
}

/** A channel with no places that has just come in should show a plan, by a method that can run on it. */
export function withScene(work: Work, scene: Scene): Work {
  const isStranded = scene.unable?.[work.method] && !work.scene.unable?.[work.method];
  return { ...work, scene, method: isStranded ? "optimal" : work.method };
}

/** The work on another layout, where every AP sleeps. */
export function redrawn(work: Work, scene: Scene): Work {
  return {
    ...work,
    scene,
    serve: [],
    detour: undefined,
    provenance: provenanceAfter({ action: "redraw" }, work.provenance, scene),
  };
}

/** The scenario's keys that an edit gives. */
function keysOf(edit: Edit): string[] {
  if (edit.action === "set") return [edit.key];
  return edit.action === "apply" ? Object.keys(JSON.parse(edit.text)) : [];
}

const isAnotherNetwork = ({ action }: Edit) => ["open", "link", "redraw"].includes(action);

function replacesNodes(edit: Edit): boolean {
  if (edit.action === "apply") return keysOf(edit).some((key) => networkKeys.includes(key));
  return isAnotherNetwork(edit);
}

/** The visitor's APs keep their identity when one is removed, and all sleep on another network. */
function serveAfter(edit: Edit, serve: readonly number[]): readonly number[] {
  if (isAnotherNetwork(edit)) return [];
  if (edit.action !== "remove" || edit.kind !== "aps") return serve;
  return serve.filter((ap) => ap !== edit.index).map((ap) => (ap > edit.index ? ap - 1 : ap));
}

/** A setting that the visitor gives is no longer the file's. Nodes stay the file's when only their count is set. */
function provenanceAfter(edit: Edit, provenance: Provenance, scene: Scene): Provenance {
  if (edit.action === "open" || edit.action === "link") return {};
  if (edit.action === "set" && ["aps", "users"].includes(edit.key))
    return edit.key in provenance ? { ...provenance, [edit.key]: valueOf(scene, edit.key) } : provenance;
  const taken = edit.action === "redraw" ? ["users"] : keysOf(edit);
  return Object.fromEntries(Object.entries(provenance).filter(([key]) => !taken.includes(key)));
}
