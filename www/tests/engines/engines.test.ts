import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { PNG } from "pngjs";
import { startHost } from "../../tools/host";
import { dist } from "../../tools/paths";
import { allBlocked, tryToLeave } from "../containment";
import { engines, until } from "./drivers";

function assertAsTheCommand({ scenario, result }) {
  const solve = ["solve", "-", "--json", "--method", result.method];
  const want = JSON.parse(execFileSync(join(dist, "cellwake"), solve, { input: JSON.stringify(scenario) }));
  assert.deepEqual([result.measured, result.serving], [want.measured, want.serving]);
  assert.ok(Math.abs(result.transmit_power_w / want.transmit_power_w - 1) < 1e-9);
}

/** The pixels of a box, in shares of the window, that have the theme's amber. */
function amberIn(png, { left, top, right, bottom }) {
  const { width, height, data } = PNG.sync.read(png);
  let amber = 0;
  for (let y = Math.round(top * height); y < bottom * height; y++) {
    for (let x = Math.round(left * width); x < right * width; x++) {
      const [red, green, blue] = data.subarray(4 * (y * width + x));
      if (red > 230 && green > 170 && blue < 110) amber++;
    }
  }
  return amber;
}

/** Code that finds an element's box in the window, within the present slide's frame if there is one. */
const boxOf = (selector) => `
  const frame = document.querySelector("section.present iframe");
  const inner = frame?.contentWindow ?? window;
  const outer = frame?.getBoundingClientRect() ?? { left: 0, top: 0, width: innerWidth, height: innerHeight };
  const box = inner.document.querySelector('${selector}').getBoundingClientRect();
  const x = (at) => (outer.left + (at / inner.innerWidth) * outer.width) / innerWidth;
  const y = (at) => (outer.top + (at / inner.innerHeight) * outer.height) / innerHeight;
  return { left: x(box.left), right: x(box.right), top: y(box.top), bottom: y(box.bottom) };`;

const ap = (index) => `#nodes [data-kind=aps][data-index="${index}"]`;

const slide = (selector, value) => `
  await cellwake.ready;
  const slider = document.querySelector("${selector}");
  slider.value = "${value}";
  slider.dispatchEvent(new Event("input"));
  return cellwake.get()`;

for (const [name, start] of Object.entries(engines)) {
  describe(name, () => {
    let browser;
    let host;
    before(async () => ([browser, host] = await Promise.all([start(), startHost()])));
    after(async () => {
      host.close();
      await browser.close();
    });
    // Debian 12's software OpenGL (Mesa 22.3) now and then crashes WebKit's compositor, on any WebGL page.
    // Only a dead browser earns another try, so a wrong answer fails at once, and so does a crash that repeats.
    const check = (title, body) =>
      test(title, async (context) => {
        for (let triesLeft = 2; ; triesLeft--) {
          try {
            return await body();
          } catch (error) {
            if (triesLeft === 0 || !(await browser.hasCrashed())) throw error;
            context.diagnostic(`${name} crashed (${error.message}); trying again in a new one`);
            await browser.close();
            browser = await start();
          }
        }
      });
    const amber = async (selector) => amberIn(await browser.screenshot(), await browser.run(boxOf(selector)));
    const isLit = (selector) => until(`${selector} to be painted`, async () => (await amber(selector)) > 40);
    const has = (selector) => until(selector, () => browser.run(`return document.querySelector('${selector}') !== null`));
    async function open(url) {
      await browser.open("about:blank");
      await browser.open(url);
      const state = `const page = document.querySelector("section.present iframe")?.contentDocument ?? document;
        return page.querySelector("#map")?.dataset.state`;
      await until("the map", async () => (await browser.run(state)) === "ready");
    }

    check("its numbers are the command's, a slider moves them, and only serving APs are lit", async () => {
      await open(`${host.url}#autoplay=0`);
      for (const method of ["predictive", "optimal", "paper"]) {
        assertAsTheCommand(await browser.run(`await cellwake.set({ method: "${method}" }); return cellwake.get()`));
      }
      const moved = await browser.run(slide("#users", 4));
      assert.equal(moved.scenario.users, 4);
      assertAsTheCommand(moved);
      await isLit(ap(moved.result.serving[0]));
      await has("#map canvas");
      await isLit(ap(moved.result.serving[0]));
      assert.equal(await amber(ap(1)), 0);
    });

    // Parts end through Symbol.dispose, which older engines lack.
    check("the front door answers a slider, and hands its scene and its ids to the lab", async () => {
      await open(host.url);
      const moved = await browser.run(slide("#door #users", 4));
      assert.equal(moved.scenario.users, 4);
      assertAsTheCommand(moved);
      await browser.run(`await cellwake.step(99)`);
      await isLit(ap(moved.result.serving[0]));
      await browser.run(`document.getElementById("open-lab").click()`);
      await has("#lab #map[data-state=ready]");
      const left = `return [document.querySelectorAll("#door .map, #door .slider").length, document.getElementById("users").value]`;
      assert.deepEqual(await browser.run(left), [0, "4"]);
      await isLit(ap(moved.result.serving[0]));
    });

    check("an exhibit is painted, answers its control, and gives way to the next", async () => {
      await open(`${host.url}#show=map`);
      const moved = await browser.run(slide("#exhibit #target-se", 1));
      assert.equal(moved.scenario.target_se, 1);
      assertAsTheCommand(moved);
      await browser.run(`await cellwake.step(99)`);
      await isLit(ap(moved.result.serving[0]));
      await browser.run(`location.hash = "show=curve"`);
      await has("#exhibit .curve .least");
      assert.equal(await browser.run(`return document.querySelectorAll("#exhibit .exhibit").length`), 1);
    });

    check("an exhibit of the story comes alive when it is near, and is let go when it is far", async () => {
      await open(host.url);
      const figure = '#story figure[data-link^="show=puzzle"]';
      await browser.run(`await cellwake.ready; document.querySelector('${figure}').scrollIntoView()`);
      await has(`${figure} .exhibit[aria-busy=false] .nodes button`);
      await browser.run(`document.querySelector('${figure} .nodes [data-kind=aps]').click()`);
      await until("an AP to wake", async () => (await amber(`${figure} .nodes [data-kind=aps]`)) > 40);
      await browser.run("scrollTo(0, 0)");
      await has(`${figure}:not(:has(.nodes)) svg.picture`);
    });

    check("a deck paints the whole slide, and keeps a change", async () => {
      await open(`${host.url}deck/#/14`);
      const app = 'document.querySelector("section.present iframe").contentWindow.cellwake';
      await browser.run(`await ${app}.set({ target_se: 1.75 })`);
      for (const index of [12, 14]) {
        await browser.run(`location.hash = "#/${index}"; await new Promise((resolve) => setTimeout(resolve, 1000))`);
      }
      const { scenario, result } = await browser.run(`await ${app}.step(99); return ${app}.get()`);
      assert.equal(scenario.target_se, 1.75);
      for (const part of [ap(result.serving[0]), "#exhibit .meter", "#target-se"]) await isLit(part);
    });

    check("the offline file runs from disk", async () => {
      await open(`file://${join(dist, "cellwake.html")}#seed=3&autoplay=0`);
      assertAsTheCommand(await browser.run("return cellwake.get()"));
    });

    check("Python runs, with no network, no storage and no way to the page", async () => {
      await open(`${host.url}#view=code&autoplay=0`);
      assert.deepEqual(await browser.run(tryToLeave(host.url)), allBlocked);
      assert.deepEqual(
        host.log.filter(({ path }) => path.includes("escaped")),
        [],
      );
    });

    check("Stop ends an endless loop, and the next Run works", async () => {
      await open(`${host.url}#view=code&autoplay=0`);
      await browser.run(`cellwake.run("def decide(net):\\n  print('began')\\n  while True: pass").catch(() => undefined)`);
      await until("the loop", () => browser.run(`return document.getElementById("code-printed")?.textContent.includes("began")`));
      const next = `document.getElementById("code-stop").click(); return cellwake.run("def decide(net): return range(15)")`;
      assert.equal((await browser.run(next)).serving.length, 15);
    });

    // WebKitGTK cannot record.
    if (name !== "firefox") return;
    check("a video has its duration", async () => {
      await open(`${host.url}#aps=3&users=2&target_se=0.5&method=manual&serve=0`);
      const seconds = await browser.run(`const video = document.createElement("video");
        HTMLAnchorElement.prototype.click = function () { video.src = this.href; };
        for (const id of ["open-export", "save-video"]) document.getElementById(id).click();
        await new Promise((resolve) => video.addEventListener("loadedmetadata", resolve));
        return String(video.duration)`);
      assert.ok(Number(seconds) > 2 && Number(seconds) < 60, seconds);
    });
  });
}
