// The work as a link, and back. Go writes and reads the scene's part.

import presets from "../../../assets/presets.json";
import { errorText } from "../format";
import { linkOf, type Edit, type Scene, type Solver } from "../solver/protocol";
import { plain, unpack } from "./code";
import { editScene } from "./edits";
import { formatFragment, nodeNamed, parseAPs, parseFragment, withSaved } from "./options";
import { newKey, type LinkStore, type Store } from "./store";
import type { Detour, Entrant, Network, Provenance, Work } from "./work";

/** `packed` is the code's shorter form, if that is at hand. */
export function formatWork(work: Work, packed?: string): string {
  const { scene, method, serve, setups, provenance, detour, code, entrants } = work;
  const imported = Object.entries(provenance).map(([key, value]) => `${key}:${value}`);
  const pairs = [
    formatFragment(linkOf(scene), { ...work.view, method, serve, code: code && (packed ?? plain(code.text)) }),
    method !== "manual" && serve.length > 0 && `plan=${serve.join(",")}`,
    imported.length > 0 && `imported=${imported.join(",")}`,
    setups && `setups=${setups.file.count},${setups.file.key ?? ""},${plain(setups.file.name)}&setup=${setups.index}`,
    detour && `back=${plain(formatHome(detour))}`,
    entrants.length > 0 && `entrants=${plain(JSON.stringify(entrants))}`,
  ];
  return pairs.filter(Boolean).join("&");
}

/** Home has the survey and the file of the scene on show. */
function formatHome({ home: { scene, serve, setups }, hour }: Detour): string {
  const pairs = [
    serve.length > 0 && `plan=${serve.join(",")}`,
    setups && `setup=${setups.index}`,
    hour !== undefined && `hour=${hour}`,
  ];
  return [scene.fragment, ...pairs].filter(Boolean).join("&");
}

export interface Opened {
  work: Work;
  /** What the link held in vain. */
  ignored: string[];
  /** What it names, and this browser does not have. */
  lost: string[];
  /** What is doubtful in a scene that came whole. */
  notes: string[];
}

export class LinkReader {
  constructor(
    private readonly solver: Solver,
    private readonly store: Store,
    private readonly linkStore: LinkStore,
    /** The link saved in this very file, if it is an offline file. */
    private readonly saved = "",
  ) {}

  /** A link with no scenario opens the scene saved in this file, or else the first preset. */
  async read(fragment: string, present?: Scene): Promise<Opened> {
    const { link, lost } = await this.linkStore.expand(fragment);
    const { options, parts, scenario, ignored } = withSaved(link, this.saved);
    const { method, serve, code, ...view } = options;
    const { scene, ignored: unused = [] } = await this.#scene(scenario, present);
    const missing = serve?.find((ap) => ap >= scene.aps.length);
    ignored.push(...unused);
    const selected = nodeNamed(view.select);
    if (selected && !scene[selected.kind][selected.index]) {
      ignored.push(`select names ${view.select}, but the last is ${scene[selected.kind].length - 1}`);
      view.select = undefined;
    }
    if (view.show) view.start ??= plain(fragment);
    if (missing !== undefined) ignored.push(`serve names AP ${missing}, but the last is ${scene.aps.length - 1}`);

    /** Damage to one key spares the rest. */
    async function part<T>(text: string | undefined, parse: (text: string) => T | Promise<T>): Promise<T | undefined> {
      try {
        return text === undefined ? undefined : await parse(text);
      } catch (error) {
        ignored.push(errorText(error));
        return undefined;
      }
    }
    const setups = await part(parts.setups, (text) => this.#setups(text, parts.setup));
    const work: Work = {
      scene,
      method,
      view,
      setups,
      serve: serve ?? (await part(parts.plan, parsePlan)) ?? [],
      provenance: (await part(parts.imported, parseProvenance)) ?? {},
      detour: await part(parts.back, (text) => this.#detour(text, { scene, setups })),
      code: await part(code, async (text) => ({ text: await unpack(text), lineage: newKey(), isFromLink: true })),
      entrants: (await part(parts.entrants, parseEntrants)) ?? [],
    };
    if (parts.setup !== undefined && parts.setups === undefined) ignored.push("setup needs the file that it is from");
    return { work, ignored, lost, notes: scene.notes ?? [] };
  }

  #scene(scenario: string, present?: Scene): Promise<{ scene: Scene; ignored?: string[] }> {
    const edit: Edit = scenario
      ? { action: "link", text: scenario }
      : { action: "open", text: JSON.stringify(presets[0]?.scenario) };
    return present ? editScene(this.solver, present, edit) : this.solver.call("edit", { edit }, { heavy: true });
  }

  async #setups(text: string, setup = ""): Promise<Network["setups"]> {
    const [, count = "", key = "", name = ""] = /^(\d{1,9}),([\w-]*),(.+)$/.exec(text.replaceAll(/%2C/gi, ",")) ?? [];
    if (!/^\d+$/.test(setup) || !(Number(setup) < Number(count))) throw damaged("setups");
    const file = { name: decoded("setups", name), count: Number(count) };
    return { file: key && (await this.store.get(key)) ? { ...file, key } : file, index: Number(setup) };
  }

  async #detour(text: string, shown: Pick<Network, "scene" | "setups">): Promise<Detour> {
    const { options, parts, scenario } = parseFragment(decoded("back", text));
    const { scene, ignored } = await this.#scene(linkOf({ ...shown.scene, fragment: scenario }), shown.scene);
    if (!scenario || ignored) throw damaged("back");
    const setups = shown.setups && { ...shown.setups, index: Math.min(Number(parts.setup) || 0, shown.setups.file.count - 1) };
    return { home: { scene, serve: parsePlan(parts.plan ?? ""), setups }, hour: options.hour };
  }
}

const damaged = (key: string, cause?: unknown) => new Error(`${key} is damaged or cut short`, { cause });

function decoded(key: string, text: string): string {
  try {
    return decodeURIComponent(text);
  } catch (cause) {
    throw damaged(key, cause);
  }
}

function parsePlan(text: string): readonly number[] {
  const aps = parseAPs(text);
  if (!aps) throw damaged("plan");
  return aps;
}

function parseProvenance(text: string): Provenance {
  const pairs = decoded("imported", text)
    .split(",")
    .map((pair) => pair.split(":"));
  if (!pairs.every(([key = "", value]) => /^\w+$/.test(key) && value && Number.isFinite(Number(value))))
    throw damaged("imported");
  return Object.fromEntries(pairs.map(([key, value]) => [key, Number(value)]));
}

function parseEntrants(text: string): Entrant[] {
  try {
    const all: Entrant[] = JSON.parse(decodeURIComponent(text));
    return all.map((entrant) => ({ name: String(entrant.name), path: String(entrant.path), text: String(entrant.text) }));
  } catch (cause) {
    throw damaged("entrants", cause);
  }
}
