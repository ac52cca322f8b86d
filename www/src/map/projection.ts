import type { Place, Region, Scene } from "../solver/protocol";

export type Point = [x: number, y: number];

/** How far the map is magnified, and the place then at its centre. */
export interface Zoom {
  factor: number;
  centre: Place;
}

/** Fits a scene into a box of pixels, north up. */
export class Projection {
  /** The radius of an AP's mark. */
  readonly unit: number;
  readonly #ground: Region;
  readonly pixelsPerMetre: number;
  readonly zoom: Zoom;

  constructor(
    scene: Scene,
    readonly width: number,
    readonly height: number,
    zoom?: Zoom,
    /** The width at the left that the legend takes. */
    readonly inset = 0,
    /** For the back row, marks are larger than the map’s size calls for. */
    boldness = 1,
  ) {
    const side = Math.min(width, height);
    const crowding = Math.sqrt((width * height) / (scene.aps.length + scene.users.length));
    const unitAt = (factor: number) => Math.max(2.5, Math.min(boldness * (side / 52 + 1.5), (factor * crowding) / 7.5));
    this.unit = unitAt(1);
    const margin = Math.min(side / 8, 1.4 * this.unit + 2);
    const scaleFor = (r: Region) =>
      Math.max(
        1e-9,
        Math.min((width - inset - 2 * margin) / Math.max(r.width, 1), (height - 2 * margin) / Math.max(r.height, 1)),
      );

    // The area sets the frame, so that it holds still as nodes come and go, unless the nodes have little to do with it.
    const nodes = [...scene.aps, ...scene.users];
    const { area } = scene;
    const extent = around(nodes);
    const allListed = !scene.surveyed && Array.isArray(scene.scenario.aps) && Array.isArray(scene.scenario.users);
    [this.#ground, this.pixelsPerMetre, this.zoom] = [area, scaleFor(area), whole(area)];
    const fits = nodes.every((node) => this.holds(this.toScreen(node)));
    if (!fits || (allListed && nodes.length > 4 && scaleFor(extent) > 4 * this.pixelsPerMetre)) {
      this.#ground = allListed ? extent : around([...nodes, area, { x: area.x + area.width, y: area.y + area.height }]);
      this.pixelsPerMetre = scaleFor(this.#ground);
    }

    const g = this.#ground;
    this.zoom = zoom
      ? {
          factor: zoom.factor,
          centre: { x: within(zoom.centre.x, g.x, g.x + g.width), y: within(zoom.centre.y, g.y, g.y + g.height) },
        }
      : whole(g);
    this.pixelsPerMetre *= this.zoom.factor;
    this.unit = unitAt(this.zoom.factor);
  }

  get #middle(): number {
    return (this.inset + this.width) / 2;
  }

  /** About so many square cells, over all that is in view and a little more. */
  cells(count: number): { view: Region; columns: number; rows: number } {
    const pixels = Math.sqrt((this.width * this.height) / count);
    const [columns, rows] = [Math.ceil(this.width / pixels) + 2, Math.ceil(this.height / pixels) + 2];
    const [{ x, y }, metres] = [this.#under([-pixels, this.height + pixels]), pixels / this.pixelsPerMetre];
    return { view: { x, y, width: columns * metres, height: rows * metres }, columns, rows };
  }

  holds([x, y]: Point): boolean {
    return Math.min(x, y, this.width - x, this.height - y) >= this.unit / 2;
  }

  toScreen({ x, y }: Place): Point {
    const { centre } = this.zoom;
    return [this.#middle + (x - centre.x) * this.pixelsPerMetre, this.height / 2 - (y - centre.y) * this.pixelsPerMetre];
  }

  #under([px, py]: Point): Place {
    const { centre } = this.zoom;
    return {
      x: centre.x + (px - this.#middle) / this.pixelsPerMetre,
      y: centre.y - (py - this.height / 2) / this.pixelsPerMetre,
    };
  }

  /** The place under a point, kept in view, and rounded to what a pixel can tell. */
  toGround([px, py]: Point): Place {
    const { x, y } = this.#under([
      within(px, this.inset + this.unit, this.width - this.unit),
      within(py, this.unit, this.height - this.unit),
    ]);
    const round = (value: number) => Number(value.toFixed(Math.max(0, Math.ceil(Math.log10(this.pixelsPerMetre)))));
    return { x: round(x), y: round(y) };
  }

  /** The zoom under which what is at one point comes to another, so many times larger; undefined for the whole. */
  moved(from: Point, to: Point, by: number): Zoom | undefined {
    const closest = 64;
    const factor = Math.min(this.zoom.factor * by, closest);
    const [held, scale] = [this.#under(from), (this.pixelsPerMetre * factor) / this.zoom.factor];
    const centre = { x: held.x - (to[0] - this.#middle) / scale, y: held.y + (to[1] - this.height / 2) / scale };
    return factor > 1.001 ? { factor, centre } : undefined;
  }

  /** A round distance that is about a fifth of the ground. */
  scaleBar(): { metres: number; pixels: number } {
    const most = Math.max(this.#ground.width, this.#ground.height, 1) / 4.5 / this.zoom.factor;
    const decade = 10 ** Math.floor(Math.log10(most));
    const metres = decade * ([5, 2].find((factor) => factor * decade <= most) ?? 1);
    return { metres, pixels: metres * this.pixelsPerMetre };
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

const within = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));
const whole = (r: Region): Zoom => ({ factor: 1, centre: { x: r.x + r.width / 2, y: r.y + r.height / 2 } });

function around(places: Place[]): Region {
  const xs = places.map((place) => place.x);
  const ys = places.map((place) => place.y);
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}
