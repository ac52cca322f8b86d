// Written from the traits in core/scenario, by `make format`.

/** The keys on which the best plan of each size does not depend. */
export const beyondCurve = ["p_bb_w", "delta", "bandwidth_hz", "wake_s", "interval_s", "location_error_m", "speed_m_s", "shadowing_distance_m", "sleep_share", "margin_db", "antenna_w", "fronthaul_w_per_gbps", "central_w", "warm_start", "traffic"];

/** The keys on which the max-min SE does not depend. */
export const beyondMaxMin = ["target_se", "p_bb_w", "delta", "bandwidth_hz", "wake_s", "interval_s", "location_error_m", "speed_m_s", "shadowing_distance_m", "sleep_share", "margin_db", "antenna_w", "fronthaul_w_per_gbps", "central_w", "warm_start", "traffic"];

/** The keys against which a figure would show nothing. */
export const notAlongAxis = ["speed_m_s", "shadowing_distance_m", "margin_db", "warm_start", "traffic"];
