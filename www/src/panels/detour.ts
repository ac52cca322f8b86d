// The way back from a look at another network.

import { effect } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import { clockTime } from "../format";
import type { App } from "../state/app";
import { backHome, withView, type Detour } from "../state/work";

export function bindDetour(app: App): void {
  // Figures is where a look leads back to, if it began there.
  let [before, isFromFigures] = [app.journal.work.peek(), false];
  effect(() => {
    const work = app.journal.work.value;
    if (work.detour && !before.detour) isFromFigures = before.view.view === "figures";
    before = work;
  });
  const backTo = ({ hour }: Detour) => (hour !== undefined ? "day" : isFromFigures ? "figures" : undefined);
  effect(() => {
    const { detour, scene, setups } = app.journal.work.value;
    byId("detour").hidden = !detour;
    if (!detour) return;
    const name = setups ? `setup ${setups.index}` : `seed ${scene.scenario.seed}`;
    setText(byId("detour-text"), detour.hour === undefined ? `Looking at ${name}` : `Looking at ${clockTime(detour.hour)}`);
    setText(byId("detour-back"), `Back to ${backTo(detour) ? `the ${backTo(detour)}` : "your network"}`);
  });
  onClick("detour-back", () => {
    app.retractNotice();
    return app.journal.commit((work) =>
      withView(backHome(work), { view: (work.detour && backTo(work.detour)) ?? work.view.view }),
    );
  });
}
