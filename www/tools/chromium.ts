import { execSync } from "node:child_process";

/** How the tests and the benchmark start the system's Chromium. */
export const launchOptions = {
  executablePath: execSync('command -v "${CHROMIUM:-chromium}"', { encoding: "utf8" }).trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
};
