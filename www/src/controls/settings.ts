// Each number of a scenario as a slider: its name in plain words, and a range in which the page stays quick.
// Files and links may go beyond these.

import { significant } from "../format";
import type { numberKeys } from "../solver/keys";
import { decades, linear, listed, plain, power, sixSettings, type Setting } from "./scale";

export type NumberKey = (typeof numberKeys)[number];

export const settings: Record<NumberKey, Setting> = {
  ...sixSettings,
  interval_s: { ...plain("Decide every", listed(1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 180, 300), "s"), id: "interval" },
  wake_s: plain("Time to wake", listed(0, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5), "s"),
  p_max_w: power("Transmit cap", ...decades(1e-4, 20)),
  pilot_power_w: power("Pilot power", ...decades(1e-4, 2)),
  antenna_w: power("Power per antenna", 0, ...decades(0.01, 10)),
  central_w: power("Central unit", 0, ...decades(1, 500)),
  fronthaul_w_per_gbps: plain("Fronthaul power", listed(0, ...decades(0.1, 100, [1, 2.5, 5])), "W per Gbit/s"),
  noise_dl_dbm: plain("Noise at users", linear(-120, -60), "dBm"),
  noise_ul_dbm: plain("Noise at APs", linear(-120, -60), "dBm"),
  bandwidth_hz: { name: "Bandwidth", ...listed(...decades(1e6, 5e8)), text: (hertz) => `${significant(hertz / 1e6)} MHz` },
  area_m: plain("Side of the area", listed(...decades(50, 8000, [1, 1.5, 2, 3, 4, 5, 7])), "m"),
  ap_height_m: plain("AP height", linear(1, 50), "m"),
  angular_spread_deg: { ...plain("Angular spread", linear(0, 90)), text: (degrees) => `${significant(degrees)}°` },
  shadowing_std_db: plain("Shadowing spread", linear(0, 12, 0.5), "dB"),
  shadowing_distance_m: plain("Shadowing distance", listed(...decades(1, 500)), "m"),
  path_loss_1m_db: plain("Path loss at 1 m", linear(20, 60, 0.5), "dB"),
  path_loss_exponent: plain("Path loss exponent", linear(2, 5, 0.05)),
  location_error_m: plain("Location error", listed(0, ...decades(1, 500)), "m"),
  speed_m_s: plain("Walking speed", listed(0, ...decades(0.1, 50)), "m/s"),
  margin_db: plain("Margin", linear(0, 6, 0.25), "dB"),
  sleep_share: { name: "Power asleep", ...linear(0, 1, 0.05), text: (share) => `${significant(100 * share)}%` },
  seed: plain("Layout", linear(0, 200)),
  channel_draws: plain("Channel draws", listed(...decades(20, 10_000))),
  coherence_symbols: { name: "Block length", ...listed(0, ...decades(50, 5000)), text: (n) => (n ? `${n} symbols` : "endless") },
  pilots: { name: "Pilots", ...linear(0, 20), id: "pilot-count", text: (n) => (n ? String(n) : "one each") },
};

/** The sliders of the front door and the lab. */
export const sixKeys = Object.keys(sixSettings) as (keyof typeof sixSettings)[];

export const isNumberKey = (key: string): key is NumberKey => Object.hasOwn(settings, key);
export const idOf = (key: NumberKey) => settings[key].id ?? key.replaceAll("_", "-");
