// What a lecturer can choose for a slide, and the scene that it comes to.

import { methods } from "../solver/protocol";
import { onScreen, type Control, type Exhibit, type View } from "../state/options";
import { withView, type Work } from "../state/work";

export interface SlideChoice extends Pick<View, "show" | "clicker" | "qr" | "select" | "against"> {
  /** The exhibit's own scene, in place of the one on show. */
  hasOwnScene: boolean;
  /** Undefined for an exhibit's usual one. */
  controls?: Control[];
}

export const exhibitNames: Record<Exhibit, string> = {
  map: "How few APs are enough?",
  louder: "Why not just turn it up?",
  pair: "What does one setting change?",
  puzzle: "Can you beat the method?",
  steps: "How does the method decide?",
  curve: "When does one more AP pay?",
  rivals: "Who wins, once waking is paid for?",
  day: "What does it save in a day?",
};

/** Whether it has one map that goes through steps, and cards on that map. */
export const hasPlayedMap = (show: Exhibit | undefined) => show === undefined || show === "map" || show === "steps";

export function firstChoice({ show, clicker, qr, select, against, controls }: View): SlideChoice {
  const usual: Control[] | undefined = show ? undefined : ["target_se", "users", "method"];
  return { show, clicker, qr, select, against, hasOwnScene: false, controls: controls ?? usual };
}

/** The keys that the choice sets, without those that its exhibit has no use for. */
function keysOf({ show, clicker, qr, select, against, controls, hasOwnScene }: SlideChoice): Partial<View> {
  return {
    show,
    qr,
    controls: show ? controls?.filter((key) => key !== "curve") : controls,
    clicker: hasPlayedMap(show) ? clicker : "slides",
    select: hasPlayedMap(show) && !(show && hasOwnScene) ? select : undefined,
    against: show === "pair" ? against : undefined,
  };
}

/** A link with no scenario, which stands for the exhibit's own. */
export function ownSceneLink(choice: SlideChoice, { theme }: View): string {
  const { show, against, controls, clicker, qr } = keysOf(choice);
  const pairs = [
    `show=${show}`,
    against && `against=${against}`,
    controls && `controls=${controls.join(",") || "none"}`,
    clicker === "steps" && "clicker=steps",
    qr === "1" && "qr=1",
    theme === "light" && "theme=light",
  ];
  return pairs.filter(Boolean).join("&");
}

export function chosenWork(work: Work, choice: SlideChoice): Work {
  const [{ show }, keys] = [choice, keysOf(choice)];
  // The clicker starts from the first step.
  const start = keys.clicker === "steps" ? { step: undefined, hour: undefined } : {};
  if (!show) return withView(work, { ...onScreen({}), ...keys, ...start, embed: "1" });
  if (show === work.view.show) return withView(work, { ...keys, ...start });

  const isByHand = show === "louder" || show === "puzzle";
  const keepsPlan = work.method === "manual" && (isByHand || show === "map");
  const method = isByHand || keepsPlan ? "manual" : methods.includes(work.method) ? work.method : "paper";
  const serve = keepsPlan && work.serve.length > 0 ? work.serve : show === "louder" ? [0] : [];
  const step = show === "steps" ? (work.view.step ?? 1) : undefined;
  const view = { view: "map", embed: "0", autoplay: "0", margins: "0", reveal: "0", hour: undefined, step } as const;
  return withView(
    { ...work, method, serve, code: undefined, detour: undefined },
    { ...onScreen({}), ...view, ...keys, ...start },
  );
}
