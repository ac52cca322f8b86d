// Runs the page's own parts on the built solver, and writes what they show, for the page to have before any solver arrives.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mountDoor } from "../src/door/door";
import { pause } from "../src/state/pause";
import { SceneModel } from "../src/state/scene";
import { scope } from "../src/state/scope";
import { when } from "../src/state/when";
import { mountFigure, stillOf } from "../src/story/story";
import { actAsBrowser } from "./node-page";
import { nodeServices, rememberReplies, startSolver, stopSolver } from "./node-solver";
import { dist, www } from "./paths";
import { storyFacts } from "./story-facts";

actAsBrowser();
await startSolver();
const saveReplies = rememberReplies();
const services = await nodeServices();
const read = (path: string) => readFileSync(join(www, "src", path), "utf8");

async function workOf(link: string) {
  const { work, ignored } = await services.links.read(link);
  if (ignored.length > 0) throw new Error(`${link}: ${ignored.join("; ")}`);
  return work;
}

/** A part that has settled may yet take its size, and ask again. */
async function settled(isSettled: () => boolean): Promise<void> {
  do await pause(20);
  while (!isSettled() && (await when(isSettled)));
}

async function doorPieces(): Promise<Record<string, string>> {
  document.body.innerHTML = /<main id="door".*?<\/main>/s.exec(read("index.html"))?.[0].replaceAll(/<!--.*?-->/g, "") ?? "";
  const [root, work] = [document.querySelector("main"), await workOf("")];
  if (!root) throw new Error("the page has no front door");
  const [{ isSettled }, dispose] = scope(() => mountDoor(root, new SceneModel(work, services)));
  await settled(isSettled);
  const pieces = [...root.querySelectorAll("[data-slot]")].map((slot) => {
    // The sliders can be moved at once.
    const name = slot.getAttribute("data-slot");
    const still = name === "sliders" ? slot : stillOf(slot);
    for (const child of still.children) child.setAttribute("data-built", "");
    return [`door-${name}`, still.innerHTML];
  });
  dispose();
  return { ...Object.fromEntries(pieces), bandwidth: String(work.scene.scenario.bandwidth_hz) };
}

const facts: Partial<Record<string, string>> = await storyFacts(services);
const withFacts = (text: string) =>
  text.replaceAll(/\{\{(\w+)\}\}/g, (_, name: string) => {
    if (!facts[name]) throw new Error(`the story has no fact ${name}`);
    return facts[name].replace(/(\d) /, "$1\u00a0");
  });

async function story(): Promise<string> {
  let markup = withFacts(read("story/story.html"));
  for (const [empty, opening = "", link = ""] of markup.matchAll(/(<figure\s+data-link="([^"]*)"[^>]*>)\s*<\/figure>/g)) {
    const [figure, work] = [document.body.appendChild(document.createElement("figure")), await workOf(link)];
    const [{ element, isSettled }, dispose] = scope(() => mountFigure(figure, services, work));
    await settled(isSettled);
    const still = stillOf(element).outerHTML;
    markup = markup.replace(empty, () => `${opening}${still}</figure>`);
    dispose();
  }
  return markup;
}

const pieces = { ...(await doorPieces()), story: await story(), deck: withFacts(read("../deck/index.html")) };
saveReplies();
mkdirSync(join(dist, "cache"), { recursive: true });
writeFileSync(join(dist, "cache/stills.json"), JSON.stringify(pieces));
stopSolver();
