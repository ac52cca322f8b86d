import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tools/chromium";

export default defineConfig({
  testDir: "tests",
  testMatch: "*.spec.ts",
  reporter: "list",
  // Software GL leaves a small machine no room for more. The limits are for hangs, not for speed.
  workers: 2,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { viewport: { width: 1280, height: 720 }, actionTimeout: 20_000, launchOptions },
});
