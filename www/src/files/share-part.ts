// Fetched when Share is first opened, or a link asks for its QR code.

import { effect, type ReadonlySignal } from "@preact/signals-core";
import { byId, onClick, setText } from "../dom";
import { bindComposer } from "../embed/composer";
import type { App } from "../state/app";
import { scopeFor } from "../state/scope";
import { qrCode, tooLong } from "./qr";
import { mountCorner } from "./qr-corner";
import { addressOf } from "./scene-link";

export function bind(app: App, isOpen: ReadonlySignal<boolean>): void {
  const [dialog, enlarge] = [byId("share"), byId("qr-enlarge")];
  effect(() => {
    if (!isOpen.value) return;
    const link = addressOf(app);
    const code = qrCode(link);
    enlarge.hidden = !code;
    byId("qr").replaceChildren(code ?? tooLong(link));
  });
  const project = (on: boolean) =>
    setText(enlarge, dialog.toggleAttribute("data-projecting", on) ? "Back" : "Enlarge for the room");
  onClick("qr-enlarge", () => project(!dialog.hasAttribute("data-projecting")));
  dialog.addEventListener("close", () => project(false));

  bindComposer(app, isOpen);
  scopeFor(
    () => app.view.value.qr === "1" && app.screen.value,
    (screen) => mountCorner(byId(screen === "exhibit" ? "exhibit" : "screen"), app),
  );
}
