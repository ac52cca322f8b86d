// Turns a day's frames into what the map draws. The other half is wasm/internal/scene/live.go.

import { dark, type Instant } from "../map/day";
import type { Frame, Live, Method } from "../solver/protocol";

/** However fast the day runs, what is lit changes once in this time at most: under three flashes a second. */
export const beatMs = 400;

export class Reel {
  #before = dark;
  #now = dark;
  #field: Instant["field"] = { sending: [] };
  #taken: { index: number; method: Method; atMs: number } | undefined;
  /** Each user's last place, where it fades once it has left. */
  readonly #places: Live["users"] = [];

  constructor(private readonly frames: Frame[]) {}

  /** The picture at a position among the frames. It is settled if it would not change with time alone. */
  at(position: number, method: Method, nowMs: number, still: boolean): Instant & { isSettled: boolean } {
    const index = Math.floor(position);
    const isBehind = () => this.#taken?.index !== index || this.#taken.method !== method;
    if (isBehind() && nowMs - (this.#taken?.atMs ?? -Infinity) >= beatMs) this.#take(index, method, nowMs);

    const [from, to] = still ? [this.frames[this.#taken?.index ?? index]] : [this.frames[index], this.frames[index + 1]];
    const here = from?.users ?? [];
    const between = (i: number, now = here[i] ?? 0) => now + (position - index) * ((to?.users?.[i] ?? now) - now);
    for (let k = 0; 2 * k < here.length; k++) this.#places[k] = [between(2 * k), between(2 * k + 1)];
    const progress = still ? 1 : Math.min(1, (nowMs - (this.#taken?.atMs ?? 0)) / beatMs);
    return {
      live: { users: [...this.#places], before: this.#before, now: this.#now, progress },
      field: this.#field,
      isSettled: progress === 1 && !isBehind(),
    };
  }

  #take(index: number, method: Method, atMs: number): void {
    const longestLeap = 24;
    const [frame, last] = [this.frames[index], this.#taken];
    const plan = frame?.plans[method];
    if (!frame || !plan) return;
    const isNext = last?.method === method && index > last.index && index - last.index <= longestLeap;
    const since = this.frames.slice(isNext ? last.index + 1 : index, index + 1);
    this.#before = this.#now;
    this.#now = {
      active: (frame.users?.length ?? 0) / 2,
      serving: plan.serving,
      woken: [...new Set(since.flatMap(({ plans }) => plans[method]?.woken ?? []))],
      light: plan.light ?? dark.light,
      impossible: since.some(({ impossible }) => impossible),
      unmet: since.flatMap(({ plans }) => plans[method]?.short_users ?? []),
    };
    this.#field = { sending: plan.light ? plan.serving : [], decision: index };
    this.#taken = { index, method, atMs };
  }
}
