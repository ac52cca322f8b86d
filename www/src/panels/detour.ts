// The way back from a look at another network.

import { effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import { clockTime } from "../format";
import type { App } from "../state/app";
import { backHome, withView } from "../state/work";

export function bindDetour(app: App): void {
  effect(() => {
    const { detour, scene, setups } = app.journal.work.value;
    byId("detour").hidden = !detour;
    if (!detour) return;
    const name = setups ? `setup ${setups.index}` : `seed ${scene.scenario.seed}`;
    setText(byId("detour-text"), detour.hour === undefined ? `Looking at ${name}` : `Looking at ${clockTime(detour.hour)}`);
    setText(byId("detour-back"), detour.hour === undefined ? "Back to your network" : "Back to the day");
  });
  onClick("detour-back", () => {
    app.retractNotice();
    return app.journal.commit((work) => withView(backHome(work), work.detour?.hour === undefined ? {} : { view: "day" }));
  });
}
