import { h, themeColour } from "../dom";
import { metres } from "../format";
import { fieldRamp } from "../map/drawing";
import { placeLabels, type Label } from "../map/labels";
import { fieldWords, legendEntries } from "../map/legend";
import type { MapView } from "../map/map";
import type { Lettering } from "../map/placer";
import { Projection } from "../map/projection";
import { fontFamily, letteringOf } from "../map/text";
import type { Caption, Film } from "./film";

// A slide, in the units that everything below is laid out in.
const slide = { width: 1280, height: 720 };
export const mapSize = { width: 860, height: 640 };
const sideX = mapSize.width + 40;

/** The map with its legend, figures and sentence on one canvas. It has the map's canvas until released. */
export class Poster {
  readonly canvas;
  readonly #pen: CanvasRenderingContext2D;
  readonly #projection;
  readonly release: () => void;

  constructor(
    private readonly map: MapView,
    private readonly film: Film,
    scale: number,
  ) {
    this.canvas = h("canvas", { width: slide.width * scale, height: slide.height * scale });
    this.#pen = this.canvas.getContext("2d") as CanvasRenderingContext2D;
    this.#pen.scale(scale, scale);
    this.#projection = new Projection(film.scene(), mapSize.width, mapSize.height, map.zoom.value);
    this.release = map.lend({ source: film, projection: this.#projection, scale });
  }

  /** A plot, if there is one, takes the place of the map and its keys. */
  draw({ title, figures, sentence, why }: Caption, plot?: CanvasImageSource): void {
    const scene = this.film.scene();
    const lettering = letteringOf(this.#projection, 16, [0, 0]);
    this.#fill("panel", 0, 0, slide.width, slide.height);
    if (plot) this.#pen.drawImage(plot, 0, 0, mapSize.width, mapSize.height);
    else this.#drawMap(lettering);

    const reason = wrap(why ?? "", lettering, slide.width - 64);
    const top = (mapSize.height + slide.height) / 2 - 11 * reason.length;
    this.#write(sentence, 32, top, 22, "text");
    reason.forEach((line, i) => this.#write(line, 32, top + 26 + 20 * i, lettering.size, "text"));

    const { antennas, target_se } = scene.scenario;
    this.#write(title, sideX, 48, 28, "text", "left", 700);
    this.#write(
      `K = ${scene.users.length}, L = ${scene.aps.length}, N = ${antennas}, target ${target_se} bit/s/Hz`,
      sideX,
      84,
      16,
      "muted",
    );
    this.#drawFigures(figures);
    if (plot) return;
    this.#drawLegend();
    this.#drawFieldKey(lettering);
  }

  #drawMap(lettering: Lettering): void {
    const [scene, moment] = [this.film.scene(), this.film.moment()];
    this.map.host.drawNow();
    this.#pen.drawImage(this.map.host.canvas, 0, 0, mapSize.width, mapSize.height);
    const labels = moment ? placeLabels(scene, this.#projection, moment, this.film.marks(), lettering) : [];
    for (const label of labels) this.#drawLabel(label, lettering);
    const bar = this.#projection.scaleBar();
    this.#fill("muted", 16, mapSize.height - 10, bar.pixels, 2);
    this.#write(metres(bar.metres), 16, mapSize.height - 22, 16, "muted");
  }

  /** The letters shrink until every name clears its figure, and the last row clears the legend. */
  #drawFigures(figures: Caption["figures"]): void {
    const [top, bottom, right, gap] = [126, 416, slide.width - 32, 14];
    const pitch = Math.min(38, (bottom - top) / figures.length);
    const widthAt = (text: string, size: number, weight: number) => {
      this.#pen.font = `${weight} ${size}px ${fontFamily()}`;
      return this.#pen.measureText(text).width;
    };
    const widest = Math.max(...figures.map(([name, value]) => widthAt(name, 19, 400) + widthAt(value, 22, 700)));
    const shrink = Math.min(1, (right - sideX - gap) / widest, pitch / 26);
    figures.forEach(([name, value], i) => {
      this.#write(name, sideX, top + pitch * i, 19 * shrink, "muted");
      this.#write(value, right, top + pitch * i, 22 * shrink, "text", "right", 700);
    });
  }

  #drawLabel({ text, at, tone, leader }: Label, { size, widthOf }: Lettering): void {
    const [pen, width] = [this.#pen, widthOf(text) + 8];
    pen.globalAlpha = 0.8;
    this.#fill("ground", at[0] - width / 2, at[1] - 10, width, 20);
    pen.globalAlpha = 1;
    this.#write(text, ...at, size, tone, "center");
    pen.strokeStyle = themeColour(tone);
    if (leader) pen.stroke(new Path2D(`M${leader.join("L")}`));
  }

  #drawFieldKey(lettering: Lettering): void {
    const { title, ends, whyNot } = fieldWords(this.map.field.key.value);
    const reason = wrap(whyNot ? `${title}: ${whyNot}.` : "", lettering, slide.width - sideX - 32);
    reason.forEach((line, i) => this.#write(line, sideX, 592 + 19 * i, lettering.size, "muted"));
    if (!ends) return;
    const [left, width, y] = [sideX + 180, 160, 612];
    const ramp = this.#pen.createLinearGradient(left, 0, left + width, 0);
    fieldRamp.forEach((name, i) => ramp.addColorStop(i / (fieldRamp.length - 1), themeColour(name)));
    this.#pen.fillStyle = ramp;
    this.#pen.fillRect(left, y - 14, width, 12);
    this.#write(title, sideX, y, 17, "text");
    this.#write(ends[0], left, y + 10, 15, "muted");
    this.#write(ends[1], left + width, y + 10, 15, "muted", "right");
  }

  #drawLegend(): void {
    const pen = this.#pen;
    legendEntries({ scene: this.film.scene(), ...this.film.subject() }).forEach(({ label, colour, fill, stroke, dashed }, i) => {
      const [x, y] = [sideX + 180 * (i % 2), 436 + 30 * Math.floor(i / 2)];
      pen.save();
      pen.translate(x, y - 12);
      pen.scale(1.2, 1.2);
      pen.fillStyle = pen.strokeStyle = themeColour(colour);
      pen.lineWidth = 1.5;
      pen.setLineDash(dashed ? [3, 2] : []);
      pen.fill(new Path2D(fill));
      pen.stroke(new Path2D(stroke));
      pen.restore();
      this.#write(label, x + 34, y, 17, "text");
    });
  }

  #fill(colour: string, x: number, y: number, width: number, height: number): void {
    this.#pen.fillStyle = themeColour(colour);
    this.#pen.fillRect(x, y, width, height);
  }

  #write(text: string, x: number, y: number, size: number, colour: string, align: CanvasTextAlign = "left", weight = 400): void {
    const font = `${weight} ${size}px ${fontFamily()}`;
    Object.assign(this.#pen, { font, textAlign: align, textBaseline: "middle", fillStyle: themeColour(colour) });
    this.#pen.fillText(text, x, y, align === "left" ? slide.width - x - 32 : undefined);
  }
}

function wrap(text: string, { widthOf }: Lettering, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/\S+/g) ?? []) {
    if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) < width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}
