// Chooses which nodes get a label, and what it says.

import { rateOfTarget } from "../facts";
import { targetOf } from "../format";
import type { Kind, Moment, Scene } from "../solver/protocol";
import { apsThatAre, ratesOf } from "../state/step";
import { Placer, type Disc, type Lettering, type Spot } from "./placer";
import type { Projection } from "./projection";
import type { Marks, Told } from "./source";

export interface Label extends Spot {
  tone: "muted" | "text" | "unmet";
}

interface Subject extends Told {
  scene: Scene;
  moment: Moment;
  marks: Marks;
}

/** How much a node matters, most first. A subject is one that the step, the card or the page's words are about. */
const ranks = ["subject", "unmet", "user", "awake", "asleep"] as const;

interface RankedNode extends Disc {
  kind: Kind;
  index: number;
  rank: (typeof ranks)[number];
}

/** With more users than this, a label gives the rate alone. */
const mostNamedUsers = 12;

export function placeLabels(subject: Subject, projection: Projection, lettering: Lettering, subjectsOnly = false): Label[] {
  const [{ scene, step }, rates, nodes] = [subject, ratesOf(subject.moment), rankNodes(subject, projection)];
  const [lit, asleep] = [nodes.filter(({ rank }) => rank !== "asleep"), nodes.filter(({ rank }) => rank === "asleep")];
  const placer = new Placer(projection, lettering, lit, asleep);
  const room = (projection.width * projection.height) / (30 * lettering.size ** 2);
  const namesUsers = scene.users.length <= mostNamedUsers && room > 3 * scene.users.length;
  // Half of a crowd named would only confuse, so the awake APs are named all or not at all.
  const namesAwake = 4 * (lit.length - 1) < room;

  const labels: Label[] = [];
  for (const node of lit) {
    const { kind, index, rank } = node;
    if ((rank === "awake" && !namesAwake) || (subjectsOnly && rank !== "subject")) break;
    const [title, percent] = [titleOf(scene, node), kind === "users" && !subjectsOnly ? rates[index] : undefined];
    let texts = [title];
    if (percent !== undefined) {
      const target = targetOf(scene, index);
      const rate = rateOfTarget(step, index, percent, target);
      const brief = percent === 100 ? "✓" : rate;
      // As on a chart's axis, the unit stands once.
      const hasUnit = labels.some(({ text }) => text.endsWith("bit/s/Hz"));
      const withRate = [...(hasUnit ? [] : [`${title}: ${rate} bit/s/Hz`]), `${title}: ${rate}`];
      const named = percent === 100 ? [`${title} ✓`] : withRate;
      texts = rank === "subject" ? [...named, title] : namesUsers ? [...named, brief] : [brief];
    }
    const spot = placer.place(node, texts, {
      mustStand: rank === "subject",
      mayCover: rank !== "awake",
      mayStandOff: rank === "subject" || (rank !== "awake" && room > 2 * scene.users.length),
    });
    const isUnmet = percent !== undefined && percent < 100;
    if (spot) labels.push({ ...spot, tone: isUnmet ? "unmet" : rank === "awake" ? "muted" : "text" });
  }
  return labels;
}

/** The nodes in view, those that matter most first, and then from the top. */
function rankNodes({ scene, moment, marks, mentioned }: Subject, projection: Projection): RankedNode[] {
  const [{ selected }, { woken = [], planned = [], caller, tested }, rates] = [marks, moment, ratesOf(moment)];
  const awake = new Set(apsThatAre(moment, "measuring", "serving"));
  const ringed = new Set([...marks.outlined, ...marks.hinted, ...planned]);

  /** With how far the canvas draws around it, in units. */
  function rankOf(kind: Kind, index: number): [RankedNode["rank"], number] {
    if (selected?.kind === kind && selected.index === index) return ["subject", 2.1];
    if (kind === "users") {
      if (caller === index || selected?.named.includes(index)) return ["subject", 2.1];
      return (rates[index] ?? 100) < 100 ? ["unmet", 1.3] : ["user", 0.8];
    }
    if (tested === index || (caller !== undefined && woken.includes(index))) return ["subject", 2.1];
    const reach = ringed.has(index) ? 2.1 : 1.5;
    if (mentioned.includes(index)) return ["subject", reach];
    return awake.has(index) || ringed.has(index) ? ["awake", reach] : ["asleep", 0.9];
  }

  return (["users", "aps"] satisfies Kind[])
    .flatMap((kind) =>
      scene[kind].map((place, index) => {
        const [rank, reach] = rankOf(kind, index);
        return { kind, index, rank, at: projection.toScreen(place), radius: reach * projection.unit };
      }),
    )
    .filter(({ at }) => projection.holds(at))
    .toSorted((a, b) => ranks.indexOf(a.rank) - ranks.indexOf(b.rank) || a.at[1] - b.at[1]);
}

function titleOf(scene: Scene, { kind, index }: RankedNode): string {
  const name = scene[kind][index]?.name;
  return name && name.length > 18 ? `${name.slice(0, 17)}…` : name || `${kind === "aps" ? "AP" : "User"} ${index}`;
}
