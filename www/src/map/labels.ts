import { rateBelow, significant, targetOf } from "../format";
import type { Kind, Scene, Step } from "../solver/protocol";
import type { Marks } from "./drawing";
import type { Point, Projection } from "./projection";

export interface Label {
  text: string;
  /** The label's centre. */
  at: Point;
  tone: "muted" | "text" | "unmet";
}

export type Box = [left: number, top: number, right: number, bottom: number];

export interface Lettering {
  size: number;
  widthOf(text: string): number;
  /** Parts of the map that something else covers. */
  covered: Box[];
}

/** What is on show: the steps so far, and each user's rate in percent of its target. */
export interface Moment {
  steps: Step[];
  rates: number[];
}

/** With more users than this, a label gives the rate alone. */
const mostNamedUsers = 12;

/**
 * Names the nodes that matter, the most telling first: those that the step or the card is about, users under their
 * targets, other users, awake APs. A label takes a side of its node that is clear of all marks and labels, or is left out.
 */
export function placeLabels(
  scene: Scene,
  projection: Projection,
  { steps, rates }: Moment,
  marks: Marks,
  lettering: Lettering,
): Label[] {
  const step = steps.at(-1);
  const settled = steps.findLastIndex(
    (s) => s.kind === "serve" || s.kind === "short" || s.kind === "sleep" || s.kind === "feasible",
  );
  const awake = new Set(
    steps
      .slice(Math.max(0, settled))
      .flatMap((s) => (s.kind === "wake" ? [s.ap] : "aps" in s && s.kind !== "stop" ? (s.aps ?? []) : [])),
  );
  const planned = steps.findLast((s) => s.kind === "predict" || s.kind === "try" || s.kind === "serve");
  const ringed = new Set([
    ...marks.outlined,
    ...marks.hinted,
    ...(planned?.kind === "predict" || (planned?.kind === "try" && !planned.total_power_w) ? planned.aps : []),
  ]);

  const nodes = (["users", "aps"] satisfies Kind[])
    .flatMap((kind) =>
      scene[kind].map((place, index) => {
        const rate = kind === "users" ? rates[index] : undefined;
        const isUnmet = rate !== undefined && rate < 100;
        const isPicked =
          step !== undefined && (kind === "aps" ? "ap" in step && step.ap === index : "user" in step && step.user === index);
        const { selected } = marks;
        const isAsked =
          (selected?.kind === kind && selected.index === index) || (kind === "users" && Boolean(selected?.named.includes(index)));
        const [isSubject, isMarked] = [isPicked || isAsked, kind === "aps" && (awake.has(index) || ringed.has(index))];
        // As far as the canvas draws around it.
        const reach =
          isSubject || (isMarked && ringed.has(index)) ? 2.1 : isMarked ? 1.5 : isUnmet ? 1.3 : kind === "users" ? 0.8 : 0.9;
        const rank = isSubject ? 0 : isUnmet ? 1 : kind === "users" ? 2 : isMarked ? 3 : 4;
        return {
          kind,
          index,
          name: place.name,
          rate,
          isUnmet,
          rank,
          at: projection.toScreen(place),
          radius: reach * projection.unit,
        };
      }),
    )
    .filter(({ at }) => projection.holds(at))
    .toSorted((a, b) => a.rank - b.rank);

  const room = (projection.width * projection.height) / (30 * lettering.size ** 2);
  const boxesOf = (areAsleep: boolean) =>
    nodes.filter(({ rank }) => (rank === 4) === areAsleep).map(({ at, radius }) => boxAround(at, radius, radius));
  const [taken, asleep] = [[...lettering.covered, ...boxesOf(false)], boxesOf(true)];
  const isFree = (box: Box) =>
    box[0] >= 2 &&
    box[1] >= 2 &&
    box[2] <= projection.width - 2 &&
    box[3] <= projection.height - 2 &&
    !taken.some((other) => overlap(box, other));

  const labels: Label[] = [];
  for (const { kind, index, name, rate, isUnmet, rank, at, radius } of nodes) {
    // Half of a crowd named would only confuse, so the awake APs are named all or not at all.
    if (rank === 4 || (rank === 3 && 4 * nodes.findLastIndex((node) => node.rank === rank) >= room)) break;
    const title = name && name.length > 18 ? `${name.slice(0, 17)}…` : name || `${kind === "aps" ? "AP" : "User"} ${index}`;
    const isNamed = rank === 0 || (scene.users.length <= mostNamedUsers && room > 3 * scene.users.length);
    const rateText = rate !== undefined && rateOfTarget(step, index, rate, targetOf(scene, index));
    // In a crowd, a target that is met need not be said twice.
    const text = !rateText
      ? title
      : isNamed
        ? `${title}: ${rateText}`
        : rate === 100
          ? `${significant(targetOf(scene, index))} ✓`
          : rateText;
    const [halfWidth, halfHeight] = [lettering.widthOf(text) / 2 + 0.3 * lettering.size, 0.65 * lettering.size];
    const [across, up] = [radius + halfWidth + 0.5, radius + halfHeight + 0.5];
    const aside = Math.max(0, halfWidth - radius);
    const offsets: Point[] = [
      [0, up],
      [0, -up],
      [across, 0],
      [-across, 0],
      [aside, up],
      [-aside, up],
      [aside, -up],
      [-aside, -up],
    ];
    const sides = offsets
      .map(([dx, dy]): Point => [at[0] + dx, at[1] + dy])
      .filter((point) => isFree(boxAround(point, halfWidth, halfHeight)));
    // A user's rate matters more than a sleeping AP's mark.
    const clear = sides.find((point) => !asleep.some((box) => overlap(box, boxAround(point, halfWidth, halfHeight))));
    const side = clear ?? (kind === "users" ? sides[0] : undefined);
    if (!side) continue;
    taken.push(boxAround(side, halfWidth, halfHeight));
    labels.push({ text, at: side, tone: isUnmet ? "unmet" : kind === "users" ? "text" : "muted" });
  }
  return labels;
}

/** The step's own figure if it has one, so that the label and the sentence agree. */
function rateOfTarget(step: Step | undefined, user: number, percent: number, target: number): string {
  const own = step && "achieved_se" in step ? step.achieved_se[user] : undefined;
  return `${percent === 100 ? significant(target) : rateBelow(own ?? (target * percent) / 100)} of ${significant(target)}`;
}

function boxAround([x, y]: Point, halfWidth: number, halfHeight: number): Box {
  return [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
}

function overlap(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}
