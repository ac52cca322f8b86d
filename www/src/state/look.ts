// A look at one of the networks behind a figure or a score, with a way back.

import type { App } from "./app";
import { editScene } from "./edits";
import type { Networks } from "./networks";
import type { View } from "./options";
import { homeOf, onDetour, withView, type Network, type Work } from "./work";

interface Look {
  /** The keys in which it differs from the networks' own scene. */
  set?: Partial<Record<string, string>>;
  setups?: Network["setups"];
  view: Partial<View>;
}

export function lookAt(app: App, networks: Networks, index: number, { set = {}, setups, view }: Look): Promise<boolean> {
  return app.journal.transact(async (present) => {
    const { scene: first, network } = await networks.at(index);
    let scene = first;
    const change = async (key: string, text = "") =>
      ({ scene } = await editScene(app.workspace.front, scene, { action: "set", key, text }));
    for (const [key, text] of Object.entries(set)) await change(key, text);
    await change("seed", String(scene.scenario.seed + network));
    const file = setups ?? homeOf(present).setups;
    const shown = file && networks.noun === "setup" ? { ...file, index } : file;
    return (work: Work) => withView(onDetour(work, { scene, setups: shown }), view);
  });
}
