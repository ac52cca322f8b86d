// The links that are handed to other people.

import type { App } from "../state/app";
import { withView, type Work } from "../state/work";

export const pageAddress = () => location.href.split("#")[0] ?? "";

/** The work as it is shown. */
export const shownWork = (app: App): Work => ({ ...app.resting.value, method: app.workspace.method.value });

/** A class's files are not the lecturer's to hand on, and whoever gets the link should Reset to this very scene. */
export function addressOf(app: App, work = shownWork(app)): string {
  return `${pageAddress()}#${app.linkTo({ ...withView(work, { start: undefined }), entrants: [] })}`;
}

/** A scene without what only a slide has a use for. */
export function forPhone(work: Work): Work {
  const controls = work.view.show ? work.view.controls : undefined;
  return withView(work, { qr: "0", embed: "0", clicker: "slides", controls });
}
