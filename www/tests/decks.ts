import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dist } from "../tools/paths";
import { expect } from "./support";

const example = () => readFileSync(join(dist, "site/deck/index.html"), "utf8");
const ownScript = /<script>\(function[^<]{0,200}data-cellwake-scene.*?<\/script>/s;

/** A slide as Share writes it. With a released script, it is a slide as that release wrote it. */
export function slideOf(host, link, releasedScript) {
  const frame = /<iframe .*?<\/iframe>/s.exec(example())[0].replace(/data-src=".*?"/, `data-src="${host.url}#${link}"`);
  if (!releasedScript) return `<section>${frame}</section>`;
  const script = readFileSync(new URL(releasedScript, import.meta.url), "utf8");
  return `<section>${frame.replace("data-cellwake-scene", "data-preload")}<script>${script}</script></section>`;
}

/** The example deck's frame and reveal.js, around other slides. */
export const deckOf = (slides) =>
  example().replace(/(<div class="slides">).*(<\/div>\s*<\/main>)/s, (_, open, close) => open + slides.join("") + close);

export function withoutScript(deck) {
  expect(deck).toMatch(ownScript);
  return deck.replace(ownScript, "");
}

export const appOn = (page, slide) => page.locator(".slides section").nth(slide).frameLocator("iframe");
export const goTo = (page, slide) =>
  page.evaluate((to) => postMessage(JSON.stringify({ method: "slide", args: [to] }), "*"), slide);
export const expectSlide = (page, index) => expect(page.locator(".slides > section").nth(index)).toHaveClass(/present/);
export const exhibitIsDone = (app) =>
  expect(app.locator("#exhibit .exhibit")).toHaveAttribute("aria-busy", "false", { timeout: 280_000 });
