// Written from the traits in core/scenario, by `make format`.

/** The keys that take one number. */
export const numberKeys = ["users", "aps", "antennas", "target_se", "p_bb_w", "delta", "p_max_w", "noise_dl_dbm", "noise_ul_dbm", "pilot_power_w", "bandwidth_hz", "area_m", "ap_height_m", "angular_spread_deg", "shadowing_std_db", "seed", "wake_s", "interval_s", "path_loss_1m_db", "path_loss_exponent", "location_error_m", "speed_m_s", "shadowing_distance_m", "channel_draws", "coherence_symbols", "pilots", "sleep_share", "margin_db", "antenna_w", "fronthaul_w_per_gbps", "central_w"] as const;

/** The keys on which the best plan of each size does not depend. */
export const beyondCurve = ["p_bb_w", "delta", "bandwidth_hz", "wake_s", "interval_s", "location_error_m", "speed_m_s", "shadowing_distance_m", "sleep_share", "margin_db", "antenna_w", "fronthaul_w_per_gbps", "central_w", "warm_start", "traffic"];

/** The keys on which the max-min SE does not depend. */
export const beyondMaxMin = ["target_se", "p_bb_w", "delta", "bandwidth_hz", "wake_s", "interval_s", "location_error_m", "speed_m_s", "shadowing_distance_m", "sleep_share", "margin_db", "antenna_w", "fronthaul_w_per_gbps", "central_w", "warm_start", "traffic"];

/** The keys against which a figure would show nothing. */
export const notAlongAxis = ["speed_m_s", "shadowing_distance_m", "margin_db", "warm_start", "traffic"];
