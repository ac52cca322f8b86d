import { significant } from "../format";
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

/**
 * Names the nodes in view, the most telling first: those that the step is about, users
 * who miss their targets, awake APs, other users, sleeping APs. A label takes a side of its node
 * that is clear of all marks, rings and labels, or is left out.
 */
export function placeLabels(scene: Scene, projection: Projection, steps: Step[], marks: Marks, lettering: Lettering): Label[] {
  const step = steps.at(-1);
  const slacks = step && "slacks" in step ? step.slacks : [];
  const awake = new Set(
    steps.flatMap((s) => (s.kind === "wake" ? [s.ap] : "aps" in s && s.kind !== "stop" ? (s.aps ?? []) : [])),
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
        const slack = kind === "users" ? (slacks[index] ?? 0) : 0;
        const isSubject =
          step !== undefined && (kind === "aps" ? "ap" in step && step.ap === index : "user" in step && step.user === index);
        // As far as the canvas draws around it.
        const reach =
          kind === "users"
            ? 0.8 + (slack > 0 ? 1.3 * Math.sqrt(slack / Math.max(...slacks)) : 0)
            : isSubject || ringed.has(index)
              ? 2.2
              : awake.has(index)
                ? 1.6
                : 0.95;
        const rank = isSubject ? 0 : slack > 0 ? 1 : kind === "users" ? 3 : awake.has(index) || ringed.has(index) ? 2 : 4;
        return { kind, index, name: place.name, slack, rank, at: projection.toScreen(place), radius: reach * projection.unit };
      }),
    )
    .filter(({ at }) => projection.holds(at))
    .toSorted((a, b) => a.rank - b.rank);

  const room = (projection.width * projection.height) / (30 * lettering.size ** 2);
  const taken = [...lettering.covered, ...nodes.map(({ at, radius }) => boxAround(at, radius, radius))];
  const isFree = (box: Box) =>
    box[0] >= 2 &&
    box[1] >= 2 &&
    box[2] <= projection.width - 2 &&
    box[3] <= projection.height - 2 &&
    !taken.some((other) => overlap(box, other));

  const labels: Label[] = [];
  for (const { kind, index, name, slack, rank, at, radius } of nodes) {
    // Half of a crowd named would only confuse, so a rank is named whole or not at all.
    if (rank > 0 && nodes.findLastIndex((node) => node.rank === rank) >= room) break;
    const title = name && name.length > 18 ? `${name.slice(0, 17)}…` : name || `${kind === "aps" ? "AP" : "User"} ${index}`;
    const text = slack > 0 ? `${title} · ${significant(slack, 2)}` : title;
    const [halfWidth, halfHeight] = [lettering.widthOf(text) / 2 + 1, 0.6 * lettering.size];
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
    const side = offsets
      .map(([dx, dy]): Point => [at[0] + dx, at[1] + dy])
      .find((point) => isFree(boxAround(point, halfWidth, halfHeight)));
    if (!side) continue;
    taken.push(boxAround(side, halfWidth, halfHeight));
    labels.push({ text, at: side, tone: slack > 0 ? "unmet" : rank < 4 ? "text" : "muted" });
  }
  return labels;
}

function boxAround([x, y]: Point, halfWidth: number, halfHeight: number): Box {
  return [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
}

function overlap(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}
