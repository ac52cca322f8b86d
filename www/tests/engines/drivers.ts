// Playwright cannot drive Debian's Firefox or WebKit, so each gets the same few calls by other means.

import { execSync, spawn } from "node:child_process";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "puppeteer-core";

const locate = (command) => execSync(command, { encoding: "utf8" }).trim();

async function firefox() {
  const browser = await launch({
    browser: "firefox",
    executablePath: locate("command -v firefox-esr"),
    headless: false,
    defaultViewport: { width: 1280, height: 720 },
    extraPrefsFirefox: { "focusmanager.testmode": false },
  });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    run: (body) => page.evaluate(`(async () => { ${body} })()`),
    screenshot: async () => Buffer.from(await page.screenshot()),
    hasCrashed: async () => false,
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function webkit() {
  const port = await freePort();
  const driver = spawn("WebKitWebDriver", ["--host=127.0.0.1", `--port=${port}`], { stdio: "ignore" });
  async function send(method, path, body) {
    const { value } = await (
      await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  await until("the WebDriver", () => send("GET", "/status").catch(() => false));
  const options = { binary: locate("ls /usr/lib/*/webkit2gtk-4.1/MiniBrowser"), args: ["--automation"] };
  const { sessionId } = await send("POST", "/session", {
    capabilities: { alwaysMatch: { "webkitgtk:browserOptions": options, timeouts: { script: 90_000 } } },
  });
  const session = `/session/${sessionId}`;
  await send("POST", `${session}/window/rect`, { width: 1280, height: 800 });
  // The driver learns of a crash only some time after the call that it broke.
  async function hasCrashed() {
    for (let tries = 0; tries < 25; tries++) {
      const error = await send("GET", `${session}/url`).then(() => undefined, String);
      if (error?.includes("invalid session id")) return true;
      await sleep(200);
    }
    return false;
  }
  return {
    open: (url) => send("POST", `${session}/url`, { url }),
    run: (body) => send("POST", `${session}/execute/sync`, { script: `return (async () => { ${body} })()`, args: [] }),
    screenshot: async () => Buffer.from(await send("GET", `${session}/screenshot`), "base64"),
    hasCrashed,
    async close() {
      try {
        await send("DELETE", session);
      } catch (error) {
        if (!(await hasCrashed())) throw error;
      } finally {
        driver.kill();
      }
    },
  };
}

/** The limit is for a hang, not for speed. */
export async function until(what, holds) {
  for (let tries = 0; tries < 300; tries++) {
    if (await holds()) return;
    await sleep(200);
  }
  throw new Error(`gave up waiting for ${what}`);
}

export const engines = { firefox, webkit };
