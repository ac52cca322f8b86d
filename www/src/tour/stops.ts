// What each stop says and asks. Their scenes are links, in assets/tour.json.

import { count, watts } from "../format";
import type { Result, Scene } from "../solver/protocol";
import type { App } from "../state/app";

/** Every number that a stop tells comes from here, so it is as true after a reload as before. */
export interface Facts {
  app: App;
  scene: Scene;
  result: Result;
  optimum: Result | undefined;
}

export interface Stop {
  title: string;
  idea(facts: Facts): string;
  task: string;
  isDone(facts: Facts): boolean;
}

/** How far the first stop's link has its user from the AP. */
const firstDistanceM = 60;

/** How many APs the optimum has in the city's stop, as its link has it. */
const cityBestAPs = 4;

function distanceM({ aps: [ap], users: [user] }: Scene): number {
  return ap && user ? Math.hypot(ap.x - user.x, ap.y - user.y) : 0;
}

function copingOf({ scene, result }: Facts): string {
  const users = count(scene.users.length, "user");
  if (result.serving.length === 0) return "This AP is asleep: tap it.";
  return result.status === "ok"
    ? `This AP still copes with ${users}.`
    : `With ${users}, it fails ${result.short_users?.length}: more APs must help.`;
}

function drawOf({ serving, fixed_power_w, amplifier_power_w }: Result): string {
  if (serving.length === 0) return "Now all sleep, and nobody is served.";
  const [these, their] = serving.length === 1 ? ["This one draws", "its"] : [`These ${serving.length} draw`, "their"];
  return `${these} ${watts(fixed_power_w)}, and ${their} signals ${amplifier_power_w < fixed_power_w ? "only " : ""}${watts(amplifier_power_w, 2)}.`;
}

function awakeOf({ scene: { aps }, result: { serving } }: Facts): string {
  if (serving.length === 0) return `All ${aps.length} APs are asleep.`;
  return `${serving.length} of ${aps.length} APs ${serving.length === 1 ? "is" : "are"} awake.`;
}

export const stops: Stop[] = [
  {
    title: "One user, one access point",
    idea: ({ result }) =>
      `The triangle is an access point (AP), a small radio. The dot is a phone. ${
        result.status === "ok"
          ? `The blue is the AP’s signal: ${watts(result.transmit_power_w, 2)}, fading with distance.`
          : "The AP’s signal cannot give it its target."
      }`,
    task: "Drag the user further away, or Tab to it and press an arrow.",
    isDone: ({ scene }) => distanceM(scene) > 1.05 * firstDistanceM,
  },
  {
    title: "Users disturb each other",
    idea: (facts) =>
      `The blue reaches everyone: a signal meant for one user is interference to the others, and shouting louder does not help. ${copingOf(facts)}`,
    task: "Add users until someone misses its target.",
    isDone: ({ result }) => result.status === "short" && result.serving.length > 0,
  },
  {
    title: "Being awake is what costs",
    idea: ({ scene, result }) =>
      `So a network has many APs. But each draws ${watts(scene.fixed_w)} just for being awake. ${drawOf(result)}`,
    task: "Tap an AP to put it to sleep.",
    isDone: ({ scene, result }) => result.serving.length < scene.aps.length,
  },
  {
    title: "Your turn",
    idea: (facts) =>
      `${awakeOf(facts)} Which few can serve ${count(facts.scene.users.length, "user")}? A pink ring shows how much of its target rate a user gets.`,
    task: "Wake APs until no ring is left, then press Reveal.",
    isDone: ({ app, result }) => result.status === "ok" && !app.isSecret.value,
  },
  {
    title: "Finding out costs too",
    idea: ({ scene, optimum, result }) =>
      `Only an AP that is awake can measure its signals. To find the optimum, all ${scene.aps.length} must wake${optimum ? `, adding ${watts(optimum.waking_power_w)}` : ""}.${
        result.method === "optimal" ? "" : ` This method wakes ${result.measured.length}, for ${watts(result.waking_power_w)}.`
      }`,
    task: "Choose the paper’s method.",
    isDone: ({ result }) => result.method === "paper",
  },
  {
    title: "The paper’s answer",
    idea: ({ scene, result }) =>
      `Each user wakes its nearest AP. Whoever is furthest from its target wakes one more. Then the least useful sleep again. Here that spares ${count(scene.aps.length - result.measured.length, "AP")} from waking at all.`,
    task: "Step to the end.",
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
  {
    title: "When one more AP pays",
    idea: ({ scene, result, optimum }) =>
      `In a city, signals fade fast. Another AP costs ${watts(scene.serving_w, 2)}, but spares the amplifiers. The chart adds both up, and is least at ${count((optimum ?? result).serving.length, "AP")}.`,
    task: "Raise the fixed power until fewer APs serve.",
    isDone: ({ result }) => result.serving.length < cityBestAPs,
  },
];
