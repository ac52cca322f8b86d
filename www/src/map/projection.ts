import type { Place, Region, Scene } from "../solver/protocol";

export type Point = [x: number, y: number];

/** Fits a scene into a box of pixels, north up. */
export class Projection {
  /** The radius of an AP's mark. */
  readonly unit: number;
  readonly #ground: Region;
  readonly #pixelsPerMetre: number;

  constructor(
    scene: Scene,
    readonly width: number,
    readonly height: number,
  ) {
    const side = Math.min(width, height);
    const crowding = Math.sqrt((width * height) / (scene.aps.length + scene.users.length));
    this.unit = Math.max(2.5, Math.min(side / 52 + 1.5, crowding / 7.5));
    const margin = Math.min(side / 8, 2 * this.unit + 10);
    const scaleFor = (r: Region) =>
      Math.max(1e-9, Math.min((width - 2 * margin) / Math.max(r.width, 1), (height - 2 * margin) / Math.max(r.height, 1)));

    // The area sets the frame, so that it holds still as nodes come and go, unless the nodes have little to do with it.
    const nodes = [...scene.aps, ...scene.users];
    const { area } = scene;
    const extent = around(nodes);
    const allListed = Array.isArray(scene.scenario.aps) && Array.isArray(scene.scenario.users);
    [this.#ground, this.#pixelsPerMetre] = [area, scaleFor(area)];
    const fits = nodes.every((node) => this.#holds(this.toScreen(node)));
    if (!fits || (allListed && nodes.length > 4 && scaleFor(extent) > 4 * this.#pixelsPerMetre)) {
      this.#ground = allListed ? extent : around([...nodes, area, { x: area.x + area.width, y: area.y + area.height }]);
      this.#pixelsPerMetre = scaleFor(this.#ground);
    }
  }

  #holds([x, y]: Point): boolean {
    return Math.min(x, y, this.width - x, this.height - y) >= this.unit / 2;
  }

  toScreen({ x, y }: Place): Point {
    const g = this.#ground;
    return [
      this.width / 2 + (x - g.x - g.width / 2) * this.#pixelsPerMetre,
      this.height / 2 - (y - g.y - g.height / 2) * this.#pixelsPerMetre,
    ];
  }

  /** The place under a point, kept in view, and rounded to what a pixel can tell. */
  toGround([px, py]: Point): Place {
    const g = this.#ground;
    const inside = (value: number, length: number) => Math.max(this.unit, Math.min(length - this.unit, value));
    const round = (value: number) => Number(value.toFixed(Math.max(0, Math.ceil(Math.log10(this.#pixelsPerMetre)))));
    return {
      x: round(g.x + g.width / 2 + (inside(px, this.width) - this.width / 2) / this.#pixelsPerMetre),
      y: round(g.y + g.height / 2 - (inside(py, this.height) - this.height / 2) / this.#pixelsPerMetre),
    };
  }

  /** A round distance that is about a fifth of the ground. */
  scaleBar(): { metres: number; pixels: number } {
    const most = Math.max(this.#ground.width, this.#ground.height, 1) / 4.5;
    const decade = 10 ** Math.floor(Math.log10(most));
    const metres = decade * ([5, 2].find((factor) => factor * decade <= most) ?? 1);
    return { metres, pixels: metres * this.#pixelsPerMetre };
  }

  /** The ground's border, and lines a scale bar apart. */
  grid(): [Point, Point][] {
    const { x, y, width, height } = this.#ground;
    const { metres } = this.scaleBar();
    const marks = (length: number) => [
      ...Array.from({ length: Math.ceil(length / metres - 1e-9) }, (_, i) => i * metres),
      length,
    ];
    const line = (from: Place, to: Place): [Point, Point] => [this.toScreen(from), this.toScreen(to)];
    return [
      ...marks(width).map((dx) => line({ x: x + dx, y }, { x: x + dx, y: y + height })),
      ...marks(height).map((dy) => line({ x, y: y + dy }, { x: x + width, y: y + dy })),
    ];
  }
}

function around(places: Place[]): Region {
  const xs = places.map((place) => place.x);
  const ys = places.map((place) => place.y);
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}
