// Written from wasm/internal/scene, by `make format`.

/** The theme's colours that the map is drawn in. */
export const inks = ["ground", "asleep", "measuring", "serving", "glow", "rested", "user", "unmet", "optimum", "group-0", "group-1", "group-2", "group-3", "group-4", "group-5", "group-6", "heard-0", "heard-1", "heard-2", "heard-3", "heard-4"];

/** The field's colours, from the weakest power to the strongest. */
export const fieldRamp = ["#6e64ff00", "#6964ff14", "#5a6eff28", "#4687ff44", "#32a5fa7a", "#28c3d7cd"];

/** What an AP is doing, by its byte in a moment. */
export const apStates = { asleep: 0, measuring: 1, serving: 2, rested: 3 } as const;
