import { significant } from "../format";
import type { Kind, Scene, Step } from "../solver/protocol";
import type { Point, Projection } from "./projection";

export interface Label {
  text: string;
  /** The label's centre. */
  at: Point;
  tone: "muted" | "text" | "short";
}

type Box = [left: number, top: number, right: number, bottom: number];

/**
 * Names the nodes: all of them on a small network, and on a large one those that the
 * step is about. Each label takes a free side of its node, or is left out.
 */
export function placeLabels(scene: Scene, projection: Projection, step: Step | undefined, fontSize: number): Label[] {
  const nodes = (["users", "aps"] satisfies Kind[]).flatMap((kind) =>
    scene[kind].map((place, index) => ({ kind, index, place })),
  );
  const roomy = nodes.length * 45 * fontSize ** 2 < projection.width * projection.height;
  const slacks = step && "slacks" in step ? step.slacks : [];
  const isSubject = ({ kind, index }: (typeof nodes)[number]) =>
    step !== undefined && (kind === "aps" ? "ap" in step && step.ap === index : "user" in step && step.user === index);

  const taken = nodes.map(({ place }) => boxAround(projection.toScreen(place), 0.8 * projection.unit, 0.8 * projection.unit));
  const labels: Label[] = [];
  for (const node of [...nodes.filter(isSubject), ...nodes.filter((other) => roomy && !isSubject(other))]) {
    const { kind, index, place } = node;
    const slack = kind === "users" ? (slacks[index] ?? 0) : 0;
    const name = place.name && place.name.length > 18 ? `${place.name.slice(0, 17)}…` : place.name;
    const text = (name || `${kind === "aps" ? "AP" : "User"} ${index}`) + (slack > 0 ? ` · ${significant(slack, 2)}` : "");
    const [halfWidth, halfHeight] = [0.29 * fontSize * text.length, 0.55 * fontSize];
    const [x, y] = projection.toScreen(place);
    // Clear of the rings that the canvas draws: an AP's while it measures, a user's for its slack.
    const gap =
      (kind === "aps" ? 1.5 : 0.8 + (slack > 0 ? 1.3 * Math.sqrt(slack / Math.max(...slacks)) : 0)) * projection.unit + 1;
    const sides: Point[] = [
      [x, y + gap + halfHeight],
      [x, y - gap - halfHeight],
      [x + gap + halfWidth, y],
      [x - gap - halfWidth, y],
    ];
    const isFree = (side: Point) => {
      const box = boxAround(side, halfWidth, halfHeight);
      return (
        box[0] >= 0 &&
        box[1] >= 0 &&
        box[2] <= projection.width &&
        box[3] <= projection.height &&
        !taken.some((other) => overlap(box, other))
      );
    };
    const at = sides.find(isFree) ?? (isSubject(node) ? sides[0] : undefined);
    if (!at) continue;
    taken.push(boxAround(at, halfWidth, halfHeight));
    labels.push({ text, at, tone: slack > 0 ? "short" : kind === "users" || isSubject(node) ? "text" : "muted" });
  }
  return labels;
}

function boxAround([x, y]: Point, halfWidth: number, halfHeight: number): Box {
  return [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
}

function overlap(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}
