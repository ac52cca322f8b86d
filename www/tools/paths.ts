import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const www = fileURLToPath(new URL("..", import.meta.url));
export const root = join(www, "..");
export const dist = join(root, "dist");

export function go(args: string[], env: Record<string, string> = {}): string {
  return execFileSync("go", args, { cwd: root, env: { ...process.env, ...env }, encoding: "utf8" }).trim();
}
