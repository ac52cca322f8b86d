// Finds each label a spot that is clear of the map's marks and of the labels before it.

import type { Point } from "./projection";

type Box = [left: number, top: number, right: number, bottom: number];

/** What the canvas draws for a node. */
export interface Disc {
  at: Point;
  radius: number;
}

export interface Lettering {
  size: number;
  widthOf(text: string): number;
  /** Parts of the map that something else covers. */
  covered: Box[];
}

export interface Spot {
  text: string;
  /** The label's centre. */
  at: Point;
  /** A line from the label to its node, if the two stand apart. */
  leader?: [Point, Point];
}

/** What a label may do if no side of its node is clear. */
interface Leave {
  mayCover: boolean;
  mayStandOff: boolean;
  /** It may then stand as far off as it must, since the page's words name its node. */
  mustStand?: boolean;
}

/** Below, above, right and left; then the same at a slant. */
const sides: Point[] = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];
/** The distances that a label may stand off, in letters. */
const standOffs = [1, 2, 3.5];
const farOffs = [5, 6.5, 8, 10, 12];

export class Placer {
  readonly #taken: Box[];
  readonly #faint: Box[];

  /** No label covers a mark, but one that has leave may cover a faint one. */
  constructor(
    private readonly map: { width: number; height: number },
    private readonly lettering: Lettering,
    marks: Disc[],
    faintMarks: Disc[],
  ) {
    const boxOf = ({ at, radius }: Disc) => boxAround(at, [radius, radius]);
    this.#taken = [...lettering.covered, ...marks.map(boxOf)];
    this.#faint = faintMarks.map(boxOf);
  }

  /** Places the first of the texts that fits. */
  place(node: Disc, texts: string[], { mayCover, mayStandOff, mustStand }: Leave): Spot | undefined {
    const { size } = this.lettering;
    for (const gap of [0, ...(mayStandOff ? standOffs : []), ...(mustStand ? farOffs : [])]) {
      for (const text of texts) {
        const half: Point = [this.lettering.widthOf(text) / 2 + 0.3 * size, 0.65 * size];
        const free = centresAround(node, half, gap * size).filter((at) => this.#isFree(boxAround(at, half)));
        const clear = free.find((at) => !this.#faint.some((mark) => overlap(mark, boxAround(at, half))));
        const at = clear ?? (mayCover ? free[0] : undefined);
        if (!at) continue;
        const box = boxAround(at, half);
        this.#taken.push(box);
        return { text, at, leader: gap ? leaderOf(box, node) : undefined };
      }
    }
    return undefined;
  }

  #isFree(box: Box): boolean {
    const isInside = Math.min(box[0], box[1], this.map.width - box[2], this.map.height - box[3]) >= 2;
    return isInside && !this.#taken.some((other) => overlap(box, other));
  }
}

function centresAround({ at: [x, y], radius }: Disc, [halfWidth, halfHeight]: Point, gap: number): Point[] {
  const reach = radius + gap + 0.5;
  // At a slant, a label that touches its node lines up with the node's edge.
  const slant = gap ? halfWidth + reach / 2 : Math.max(0, halfWidth - radius);
  return sides.map(([across, down]) => [x + across * (down ? slant : reach + halfWidth), y + down * (reach + halfHeight)]);
}

/** From the box's nearest point to just inside the node's reach. */
function leaderOf([left, top, right, bottom]: Box, { at: [x, y], radius }: Disc): [Point, Point] {
  const from: Point = [Math.max(left, Math.min(right, x)), Math.max(top, Math.min(bottom, y))];
  const share = (0.7 * radius) / Math.hypot(from[0] - x, from[1] - y);
  return [from, [x + share * (from[0] - x), y + share * (from[1] - y)]];
}

function boxAround([x, y]: Point, [halfWidth, halfHeight]: Point): Box {
  return [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
}

function overlap(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}
