// What each stop says and asks. Their scenes are links, in assets/tour.json.

import { count, watts } from "../format";
import type { Result, Scene } from "../solver/protocol";
import type { App } from "../state/app";

/** Every number that a stop tells comes from here. */
export interface Facts {
  app: App;
  scene: Scene;
  result: Result;
  /** The result with which the stop opened. */
  first: Result;
}

export interface Stop {
  title: string;
  idea(facts: Facts): string;
  task: string;
  isDone(facts: Facts): boolean;
}

export const stops: Stop[] = [
  {
    title: "One user, one access point",
    idea: ({ result }) =>
      `The triangle is an access point (AP), a small radio. The dot is a phone. The blue is the AP’s signal: ${watts(result.transmit_power_w, 2)}, fading with distance.`,
    task: "Drag the user further away, or Tab to it and press an arrow.",
    isDone: ({ result, first }) => result.transmit_power_w > 1.1 * first.transmit_power_w,
  },
  {
    title: "Users disturb each other",
    idea: ({ scene, result }) =>
      `The blue reaches everyone: a signal meant for one user is interference to the others, and shouting louder does not help. ${
        result.status === "ok"
          ? `This AP still copes with ${count(scene.users.length, "user")}.`
          : `With ${scene.users.length} users, it fails ${result.short_users?.length}: more APs must help.`
      }`,
    task: "Add users until someone misses its target.",
    isDone: ({ result }) => result.status === "short",
  },
  {
    title: "Being awake is what costs",
    idea: ({ scene, result }) =>
      `So a network has many APs. But each draws ${watts(scene.scenario.p_bb_w)} just for being awake. These ${result.serving.length} draw ${watts(result.fixed_power_w)}, and their signals only ${watts(result.amplifier_power_w, 2)}.`,
    task: "Tap an AP to put it to sleep.",
    isDone: ({ result, first }) => result.serving.length < first.serving.length,
  },
  {
    title: "Your turn",
    idea: ({ scene }) =>
      `All ${scene.aps.length} APs are asleep. Which few can serve all ${scene.users.length} users? A pink ring shows how much of its target rate a user gets.`,
    task: "Wake APs until no ring is left, then press Reveal.",
    isDone: ({ app, result }) => result.status === "ok" && !app.isSecret.value,
  },
  {
    title: "Finding out costs too",
    idea: ({ first, result }) =>
      `Only an AP that is awake can measure its signals. To find the optimum, all ${first.measured.length} must wake, adding ${watts(first.waking_power_w)}.${
        result.method === "optimal" ? "" : ` This method wakes ${result.measured.length}, for ${watts(result.waking_power_w)}.`
      }`,
    task: "Choose the paper’s method.",
    isDone: ({ result }) => result.method === "paper",
  },
  {
    title: "The paper’s answer",
    idea: ({ scene, result }) =>
      `Each user wakes its nearest AP. Whoever is furthest from its target wakes one more. Then the least useful sleep again. Here ${scene.aps.length - result.measured.length} APs never wake at all.`,
    task: "Step to the end, then select an AP.",
    isDone: ({ app }) => app.player.atEnd.value,
  },
  {
    title: "A whole day",
    idea: ({ scene }) =>
      `Users walk, come and go, so the APs are chosen again every ${scene.scenario.interval_s} s, and each waking is billed. In between, users can miss their targets: thrift has a price.`,
    task: "Decide less often, and watch the outage grow.",
    isDone: ({ scene }) => scene.scenario.interval_s > 10,
  },
  {
    title: "Write your own",
    idea: () =>
      "This is a whole method, in real Python. Each line lights up as it wakes an AP. Score ranks it on 200 networks: can you beat the paper?",
    task: "Press Run.",
    isDone: ({ result }) => result.method === "yours",
  },
];
