// Wherever the methods are listed: the switch, the choosers of rivals, and their lines under How it works.

import { effect } from "@preact/signals-core";
import { byId, h } from "../dom";
import { methodName, methodOrigin, methodTitle } from "../format";
import { choices, definitions, rivals } from "../solver/protocol";
import type { App } from "../state/app";

export function bindMethods(app: App): void {
  bindSwitch(app);
  for (const chooser of document.querySelectorAll(".rivals")) chooser.append(...rivals.map((rival) => rivalBox(app, rival)));
  for (const { name, outline } of definitions) {
    const lines = outline.map(([text, ...steps]) =>
      h("li", { "data-lit": steps.map((kind) => `${name}-${kind}`).join(" ") }, text),
    );
    byId(name === "paper" ? "how-paper" : "how-others").append(
      h("h3", {}, methodTitle(name)),
      h("ol", { class: "algorithm" }, ...lines),
    );
  }
}

function bindSwitch(app: App): void {
  for (const method of choices) {
    const radio = h("input", { type: "radio", name: "method", value: method });
    const label = h("label", { "data-method": method, title: methodOrigin(method) }, radio, h("b", {}, methodName(method)));
    byId("methods").append(label);
    radio.addEventListener("change", () => {
      app.choose(method, { reveal: "0", rivals: app.workspace.rivals.value });
      app.player.cue("play");
      if (method === "manual") bringTurnIntoView();
    });
    effect(() => {
      radio.checked = app.workspace.method.value === method;
      label.hidden = method !== "manual" && !app.compared.value.includes(method);
    });
  }
}

/** On a narrow page the switch is far below the map, and the turn's buttons have scrolled away under it. */
function bringTurnIntoView(): void {
  const hidden = byId("map").getBoundingClientRect().bottom - byId("turn").getBoundingClientRect().top;
  if (hidden > 0) scrollBy(0, -hidden);
}

function rivalBox(app: App, rival: string): HTMLElement {
  const box = h("input", { type: "checkbox", value: rival });
  box.addEventListener("change", () => {
    const { method } = app.journal.work.value;
    const chosen = rivals.filter((other) => (other === rival ? box.checked : app.workspace.rivals.value.includes(other)));
    app.choose(method === rival && !box.checked ? "paper" : method, { rivals: chosen });
  });
  effect(() => void (box.checked = app.workspace.rivals.value.includes(rival)));
  const title = definitions.find(({ name }) => name === rival)?.description ?? "";
  return h("label", { class: "check", title }, box, methodName(rival));
}
