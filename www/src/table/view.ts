import { effect } from "@preact/signals-core";
import { byId, h, setText } from "../dom";
import { duration, methodName, nodeName } from "../format";
import type { Kind } from "../solver/protocol";
import type { App } from "../state/app";
import { watchReception } from "../state/reasons";
import { servingAt } from "../state/step";
import { interferenceFacts, nodeFacts, stepNote, type AtStep } from "../facts";

/** The unit of a rate is longer than its figure, so it stands once, over the column. */
const unit = "bit/s/Hz";
const isRate = (column: string) => column === "Target" || column === "Gets";

/** The result as tables, filled only while they are on view. */
export function bind(app: App): void {
  const reception = watchReception(app, () => app.view.value.view === "table");
  effect(() => {
    if (app.view.value.view !== "table") return;
    const times = app.compared.value.map((method) => {
      const { answer } = app.workspace.study.value.outcomeOf(method).value;
      return `${methodName(method)} ${answer ? duration(answer.result.seconds.solve) : "…"}`;
    });
    setText(byId("solve-times"), `Solve time, by this browser’s clock: ${times.join(", ")}.`);
  });
  effect(() => {
    if (app.view.value.view !== "table") return;
    const at: AtStep = { shown: app.workspace.shown.value, index: app.player.index.value, reception: reception.value };
    const [{ scene }, serving] = [at.shown.study, servingAt(at.shown.answer, at.index)];
    setText(byId("table-step"), stepNote(at));
    for (const kind of ["users", "aps"] satisfies Kind[]) {
      const factsOf = (index: number) => [
        ...nodeFacts(at, kind, index),
        ...(kind === "users" ? interferenceFacts(at, index) : []),
      ];
      const titles = [
        kind === "aps" ? "Access point" : "User",
        ...factsOf(0).map(([name]) => name + (isRate(name) ? ` (${unit})` : "")),
      ];
      const rows = scene[kind].map((_, index) =>
        h(
          "tr",
          { class: kind === "aps" && serving.includes(index) ? "chosen" : "" },
          h("th", { scope: "row" }, nodeName(scene, kind, index)),
          ...factsOf(index).map(([name, value]) => h("td", {}, isRate(name) ? value.replace(` ${unit}`, "") : value)),
        ),
      );
      byId(`table-${kind}`).replaceChildren(
        h("thead", {}, h("tr", {}, ...titles.map((title) => h("th", { scope: "col" }, title)))),
        h("tbody", {}, ...rows),
      );
    }
  });
}
