// What a slider is, and the six that the front door has. The first script needs no more than these.

import { bitRate, signed, significant, watts } from "../format";

export interface Scale {
  min: number;
  max: number;
  step: number;
  /** For a slider that is not linear, whose position is an index into these. */
  stops?: number[];
}

export interface Setting extends Scale {
  name: string;
  symbol?: string;
  /** The id of its slider, if that is not its key with hyphens. */
  id?: string;
  /** Under local MMSE, if it reaches further. */
  mmseMax?: number;
  text(value: number, bandwidthHz: number): string;
}

export const linear = (min: number, max: number, step = 1): Scale => ({ min, max, step });
export const listed = (...stops: number[]): Scale => ({ min: stops[0] ?? 0, max: stops.at(-1) ?? 0, step: 0, stops });

/** Round values from one to another. */
export function decades(min: number, max: number, perDecade = [1, 2, 5]): number[] {
  const all = Array.from({ length: 20 }, (_, i) => perDecade.map((value) => Number(`${value}e${i - 9}`)));
  return all.flat().filter((value) => value >= min && value <= max);
}

export const plain = (name: string, scale: Scale, unit = ""): Setting => ({
  name,
  ...scale,
  text: (value) => `${signed(Number(significant(value, 4)))} ${unit}`.trim(),
});
export const power = (name: string, ...stops: number[]): Setting => ({
  name,
  ...listed(...stops),
  text: (value) => watts(value),
});

export const sixSettings = {
  target_se: {
    name: "Target rate",
    symbol: "SE",
    ...linear(0.05, 6, 0.05),
    mmseMax: 10,
    text: (se, hertz) => bitRate(se * hertz),
  },
  users: { ...plain("Users", linear(1, 40)), symbol: "K" },
  aps: { ...plain("Access points", linear(1, 128)), symbol: "L" },
  antennas: { ...plain("Antennas each", linear(1, 32)), symbol: "N" },
  p_bb_w: {
    ...power("Power to stay awake", ...decades(0.001, 50, [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8])),
    symbol: "P_BB",
    id: "p-bb",
  },
  delta: { ...plain("Amplifier loss", linear(1, 10, 0.1)), symbol: "Δ", text: (value) => `${significant(value, 4)}×` },
} satisfies Record<string, Setting>;

export const valueAt = ({ stops }: Scale, range: HTMLInputElement) => stops?.[Number(range.value)] ?? Number(range.value);

export function shareOf(range: HTMLInputElement, position = Number(range.value)): number {
  const [min, max] = [Number(range.getAttribute("min")), Number(range.getAttribute("max"))];
  return Math.max(0, Math.min(1, (position - min) / (max - min)));
}

export const paintTrack = (range: HTMLInputElement) => range.style.setProperty("--share", shareOf(range).toFixed(3));
