import { signal } from "@preact/signals-core";
import { byId } from "../dom";
import type { Circle, Crop, Solver } from "../solver/protocol";
import { mountSites, type Sites } from "./sketch";

const metresPerDegree = 111_195;
/** As the style sheet has it. */
const sketchAspect = 2.3;

/** Chooses a circle out of a city-wide file: by typing, or by clicking a sketch of its sites. */
export class CropPicker {
  readonly #sketch = byId("crop-sketch");
  readonly #sites = signal<Sites | undefined>(undefined);
  readonly #fields = {
    lat: byId("crop-lat", HTMLInputElement),
    lon: byId("crop-lon", HTMLInputElement),
    radius_m: byId("crop-radius", HTMLInputElement),
  };
  #crop: Crop | undefined;
  /** The metres across the sketch. */
  #span = 1;

  constructor(solver: Solver) {
    mountSites(this.#sketch, solver, () => this.#sites.value);
    for (const field of Object.values(this.#fields)) field.addEventListener("input", () => this.#draw());
    this.#sketch.addEventListener("click", ({ offsetX, offsetY }) => {
      if (!this.#crop) return;
      const { lat, lon } = this.#crop.suggestion;
      const { clientWidth, clientHeight } = this.#sketch;
      const degreesPerPixel = this.#span / clientWidth / metresPerDegree;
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
      .map(([east, north]) => Math.max(Math.abs(east), sketchAspect * Math.abs(north)))
      .toSorted((a, b) => a - b);
    this.#span = Math.max(120, 2.2 * (reach[Math.floor(0.99 * (reach.length - 1))] ?? 0));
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
    const [crop, circle] = [this.#crop, this.circle()];
    this.#sites.value = crop && {
      places: crop.sample.map(([lat, lon]) => this.#metresFromCentre(crop, lat, lon)),
      span: this.#span,
      chosen: circle && { at: this.#metresFromCentre(crop, circle.lat, circle.lon), radius: circle.radius_m },
    };
  }
}

const cos = (degrees: number) => Math.cos((degrees * Math.PI) / 180);
const wrap = (degrees: number) => degrees - 360 * Math.round(degrees / 360);
