import beerten from "../../../assets/examples/beerten.py";
import central from "../../../assets/examples/central.py";
import neediest from "../../../assets/examples/neediest.py";
import strongest from "../../../assets/examples/strongest.py";

export const opening = central;

export const examples = [
  { title: "The most central first", text: central },
  { title: "Help the neediest user", text: neediest },
  { title: "Measure all, strongest first", text: strongest },
  { title: "The paper’s method", text: beerten },
];

/** For the reference, and for completion after "net.". */
export const members: [name: string, takes: string, meaning: string][] = [
  ["aps", "", "The APs, each with .x and .y in metres. AP numbers count from 0."],
  ["users", "", "The users, each with .x, .y and .target_se."],
  ["distance", "(ap, user)", "Metres over the ground. It is free."],
  [
    "check",
    "(aps)",
    "Wakes them. Gives .feasible, and then .total_power_w and .ap_power_w; otherwise .slacks, how far each user is from its target.",
  ],
  [
    "measure",
    "(aps)",
    "Wakes them. Gives a row for each: .b[row][k], user k’s signal, and .v[row][k][i], what user i’s beam leaks to k.",
  ],
  ["awake", "", "In a day, the APs that are on already. They measure for free."],
  ["decision", "", "0 for a new network. It counts up through a day."],
  ["scenario", "", 'The settings as a dict, such as ["p_bb_w"].'],
];
