// What the page says of each method. A method with no caption goes by its label and description.

import type { Step } from "./model";

export interface Caption {
  /** A short name, and the words under it. */
  title: string;
  origin: string;
  /** Its lines under How it works, each with the steps that carry it out. */
  outline: [text: string, ...steps: Step["kind"][]][];
}

const searchRanking: Caption["outline"] = [
  ["Use binary search to find how many APs from the top are enough.", "try"],
  ["Prune those by Algorithm 2, and serve.", "feasible", "sleep", "keep", "serve"],
];

export const captions: Partial<Record<string, Caption>> = {
  paper: {
    title: "Paper’s method",
    origin: "Beerten et al.",
    outline: [
      ["Wake each user’s nearest AP.", "access"],
      ["Algorithm 1: solve P3. If every slack is zero, go on to 5.", "feasible"],
      ["If no AP is left asleep, the target is impossible.", "infeasible", "measure"],
      ["The user with the largest slack wakes its nearest sleeping AP. Back to 2.", "wake"],
      ["Algorithm 2: solve P2 without the AP that transmits least. If that works and saves power, it sleeps. Repeat.", "sleep"],
      ["Otherwise keep it, and serve.", "keep", "serve"],
    ],
  },
  optimal: {
    title: "Optimum",
    origin: "exact",
    outline: [
      ["Wake every AP.", "measure"],
      ["Solve P1 exactly, by branch and bound. This is the paper’s baseline.", "serve", "infeasible"],
    ],
  },
  predictive: {
    title: "Predictive",
    origin: "ours",
    outline: [
      ["Fit the path loss to what is measured, predict the sleeping APs, and find the most promising set.", "predict"],
      ["If its likely saving exceeds the price, wake one of its APs. Back to 1.", "measure", "infeasible"],
      ["Otherwise serve from the best set of measured APs.", "stop", "serve"],
    ],
  },
  drop: {
    title: "Drop",
    origin: "one by one",
    outline: [
      ["Wake every AP, and solve P2.", "measure", "feasible", "infeasible"],
      ["Solve P2 without each AP in turn. The one whose loss saves most goes to sleep. Repeat.", "sleep", "try"],
      ["When no loss saves power, serve.", "serve"],
    ],
  },
  ranked: {
    title: "Ranked",
    origin: "by signal",
    outline: [
      ["Wake every AP, and solve P2.", "measure", "infeasible"],
      ["Rank the APs by the power that users receive from them.", "rank"],
      ...searchRanking,
    ],
  },
  sparse: {
    title: "Sparse",
    origin: "reweighted",
    outline: [
      ["Wake every AP, and solve P2.", "measure", "infeasible"],
      [
        "Solve it 20 times more, each time making power dearer at the APs that used little. Rank them by their last power.",
        "rank",
      ],
      ...searchRanking,
    ],
  },
  random: {
    title: "Random",
    origin: "naive",
    outline: [
      ["Wake an AP at random, until P2 has an answer.", "measure", "feasible", "infeasible"],
      ["In the same order, put each to sleep if that works and saves power.", "sleep"],
      ["Serve.", "serve"],
    ],
  },
  "all-on": {
    title: "All on",
    origin: "naive",
    outline: [
      ["Wake every AP, and solve P2.", "measure", "infeasible"],
      ["Serve from all of them.", "serve"],
    ],
  },
};
