import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tools/chromium";

// Each test loads the page afresh, and these spare over half of what that costs: the browser's
// own address bar is a web page too, and optimising the wasm takes longer than most tests run.
const thrift = ["--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,MediaRouter", "--js-flags=--liftoff-only"];

export default defineConfig({
  testDir: "tests",
  testMatch: "*.spec.ts",
  reporter: "list",
  workers: 2,
  fullyParallel: true,
  // The limits are for hangs, not for speed.
  timeout: 300_000,
  expect: { timeout: 120_000 },
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 60_000,
    launchOptions: { ...launchOptions, args: [...launchOptions.args, ...thrift] },
  },
});
