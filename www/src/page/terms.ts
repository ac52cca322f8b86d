// Every term of art explains itself on hover, tap or focus.

import { byId, setText, withSubscripts } from "../dom";

const sentences: Record<string, string> = {
  aps: "An access point (AP) is a small radio on a pole or a ceiling. Several serve each user together.",
  users: "A user is a phone that asks for data. K is how many there are; in a day, in the busiest hour.",
  antennas: "With more antennas (N), an AP aims its beams more narrowly, so users disturb each other less.",
  target_se: "Spectral efficiency (SE) is the bits a user gets each second from each hertz: SE 1.5 on 20 MHz is 30 Mbit/s.",
  p_bb_w: "P_BB is the power that an AP draws just for being awake, whatever it transmits. Its antennas may add to that.",
  delta: "Δ is the watts that an amplifier draws for each watt that it transmits.",
  interval_s: "The seconds between two choices of APs. The more often one chooses, the more waking costs.",
  small_cells:
    "In small cells each user is served by just one AP, whichever is best for the plan. Cell-free, several serve it together.",
  pilots:
    "An AP learns a user’s channel from a known signal, its pilot. Users who share one cannot be told apart, so each gets a part of the others’ beams.",
  fixed: "What the awake APs draw just for being awake.",
  fronthaul: "What the serving APs’ links to the central unit draw, to carry the users’ data.",
  fixed_set:
    "The naive way through a day: the cheapest set of APs found that, left on all day, has at most 1% outage. It is chosen with hindsight.",
  wakes: "The wake-ups of a real day, with a decision at every interval. Each decision shown here stands for several.",
  amplifiers: "What the APs draw to transmit their signals.",
  measured: "An AP must wake and measure before anyone knows how well it reaches each user.",
  efficiency: "The megabits that users get for each joule spent.",
  gap: "How much more power a plan needs than the optimum; until that is proven, than the best plan found.",
  slack: "P3’s slack is how far a user stays from its target, in units of the noise’s amplitude. It is 0 once the target is met.",
  rate: "A user who has its target rate gets a tick. Any other shows its rate, of its target, in bit/s/Hz, and its ring fills as far as the rate goes.",
  field:
    "The mean power that one more listener would receive there from the beams, which is interference. It leaves out the coherent gain that a beam has only at its own user, and random shadowing. A linear array cannot tell front from back, so each lobe has a mirror image.",
  failed: "Networks on which the method crashed, gave up or missed a target. Each is billed as serving from every AP.",
  waking:
    "Each AP that wakes to measure costs as much as 1 s awake, and the APs are chosen every 10 s. Both are our assumptions, and Advanced can change them.",
  outage:
    "The share of the time in which the serving APs cannot meet every target, because users have walked on since the decision.",
  warm_start: "Each method goes on from the APs that are awake. Without it, all but Predictive start afresh at every decision.",
  lower_bound: "The least that any method could use: the optimum at every moment, with waking free.",
  signal:
    "A line joins an AP to a user that it serves. The wider it is, the more of that user’s signal comes from there. The radio field shows the beams’ true shapes.",
};

export function bindTerms(): void {
  const tip = byId("tip");
  let shownFor: HTMLElement | undefined;

  function show(target: EventTarget | null): void {
    shownFor?.removeAttribute("aria-describedby");
    shownFor = (target instanceof Element && target.closest<HTMLElement>("[data-term], [data-tip]")) || undefined;
    tip.hidden = !shownFor;
    if (!shownFor) return setText(tip, "");
    const sentence = shownFor.dataset.tip ?? sentences[shownFor.dataset.term ?? ""] ?? "";
    tip.replaceChildren(...withSubscripts(sentence));
    shownFor.setAttribute("aria-describedby", tip.id);
    const { left, top, bottom } = shownFor.getBoundingClientRect();
    tip.style.left = `${Math.max(4, Math.min(left, innerWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${top > tip.offsetHeight + 4 ? top - tip.offsetHeight : bottom}px`;
  }

  // A tip takes no pointer, so it can never block a control. It stays while the pointer is on it and on none.
  addEventListener("pointerover", ({ target, clientX: x, clientY: y }) => {
    const { left, right, top, bottom } = tip.getBoundingClientRect();
    const isRead = x >= left && x <= right && y >= top && y <= bottom;
    if (!isRead || (target instanceof Element && target.closest("button, a, input, select, summary"))) show(target);
  });
  for (const type of ["focusin", "click"]) addEventListener(type, ({ target }) => show(target));
  addEventListener("keydown", ({ key }) => key === "Escape" && show(null));
  addEventListener("scroll", () => show(shownFor ?? null), { capture: true, passive: true });
}
