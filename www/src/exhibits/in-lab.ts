import { onScreen } from "../state/options";
import { withView, type Work } from "../state/work";

/** An exhibit's scene, in the view of the lab that shows the same thing. */
export function inLab(work: Work): Work {
  const view = work.view.show === "day" ? "day" : "map";
  return withView(work, { ...onScreen({}), view, controls: undefined, embed: "0", clicker: "slides", qr: "0", autoplay: "0" });
}
