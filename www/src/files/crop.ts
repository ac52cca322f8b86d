import { byId, themeColour } from "../dom";
import type { Circle, Crop } from "../solver/protocol";

const metresPerDegree = 111_195;

/** Chooses a circle out of a city-wide file: by typing, or by clicking a sketch of its sites. */
export class CropPicker {
  readonly #sketch = byId("crop-sketch", HTMLCanvasElement);
  readonly #fields = {
    lat: byId("crop-lat", HTMLInputElement),
    lon: byId("crop-lon", HTMLInputElement),
    radius_m: byId("crop-radius", HTMLInputElement),
  };
  #crop: Crop | undefined;
  #metresPerPixel = 1;

  constructor() {
    for (const field of Object.values(this.#fields)) field.addEventListener("input", () => this.#draw());
    this.#sketch.addEventListener("click", ({ offsetX, offsetY }) => {
      if (!this.#crop) return;
      const { lat, lon } = this.#crop.suggestion;
      const { clientWidth, clientHeight, width } = this.#sketch;
      const degreesPerPixel = (this.#metresPerPixel * width) / clientWidth / metresPerDegree;
      this.#fields.lat.value = (lat - (offsetY - clientHeight / 2) * degreesPerPixel).toFixed(5);
      this.#fields.lon.value = wrap(lon + ((offsetX - clientWidth / 2) * degreesPerPixel) / cos(lat)).toFixed(5);
      this.#draw();
    });
  }

  show(crop: Crop | undefined): void {
    this.#crop = crop;
    byId("crop").hidden = !crop;
    if (!crop) return;
    for (const key of ["lat", "lon", "radius_m"] as const) this.#fields[key].value = String(crop.suggestion[key]);
    // A few strays must not shrink the city to a dot.
    const reach = crop.sample
      .map(([lat, lon]) => this.#metresFromCentre(crop, lat, lon))
      .map(([east, north]) => Math.max(Math.abs(east) / this.#sketch.width, Math.abs(north) / this.#sketch.height))
      .toSorted((a, b) => a - b);
    this.#metresPerPixel = Math.max(0.1, 2.2 * (reach[Math.floor(0.99 * (reach.length - 1))] ?? 0));
    this.#draw();
  }

  /** Undefined while any of the three is not a number. */
  circle(): Circle | undefined {
    const [lat = NaN, lon = NaN, radius_m = NaN] = Object.values(this.#fields).map((field) => field.valueAsNumber);
    return Number.isNaN(lat + lon + radius_m) ? undefined : { lat, lon, radius_m };
  }

  #metresFromCentre({ suggestion }: Crop, lat: number, lon: number): [number, number] {
    return [wrap(lon - suggestion.lon) * cos(suggestion.lat) * metresPerDegree, (lat - suggestion.lat) * metresPerDegree];
  }

  #draw(): void {
    const [crop, circle, pen] = [this.#crop, this.circle(), this.#sketch.getContext("2d")];
    if (!crop || !pen) return;
    const { width, height } = this.#sketch;
    const pixel = (lat: number, lon: number) => {
      const [east, north] = this.#metresFromCentre(crop, lat, lon);
      return [width / 2 + east / this.#metresPerPixel, height / 2 - north / this.#metresPerPixel] as const;
    };
    pen.clearRect(0, 0, width, height);
    pen.fillStyle = themeColour("muted");
    for (const [lat, lon] of crop.sample) pen.fillRect(...pixel(lat, lon), 2, 2);
    if (!circle) return;
    Object.assign(pen, { strokeStyle: themeColour("serving"), lineWidth: 4 });
    pen.beginPath();
    pen.arc(...pixel(circle.lat, circle.lon), Math.max(2, circle.radius_m / this.#metresPerPixel), 0, 2 * Math.PI);
    pen.stroke();
  }
}

const cos = (degrees: number) => Math.cos((degrees * Math.PI) / 180);
const wrap = (degrees: number) => degrees - 360 * Math.round(degrees / 360);
