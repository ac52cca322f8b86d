// What the visitor's method has printed or raised, on the map and in a day.

import { byId } from "../dom";
import { clockTime } from "../format";
import type { Mistake } from "../solver/protocol";
import { limits } from "./messages";
import type { Where } from "./method";

export class Output {
  readonly #boxes: Partial<Record<Where, HTMLElement>> = { map: byId("code-printed"), day: byId("code-day-printed") };
  readonly #characters = { map: 0, day: 0, elsewhere: 0 };
  readonly #raised = new Set<string>();

  constructor(private readonly decisionsInADay: number) {}

  clear(where: Where): void {
    this.#boxes[where]?.replaceChildren();
    this.#characters[where] = 0;
    if (where === "day") this.#raised.clear();
  }

  print(text: string, where: Where): void {
    const room = limits.printedCharacters - this.#characters[where];
    if (room <= 0) return;
    this.#append(text.length < room ? text : `${text.slice(0, room)}\n[The rest is not shown.]\n`, where);
  }

  /** The status line tells a mistake on the map. A day may repeat one hundreds of times, so each is told once. */
  raise({ text, decision }: Mistake, where: Where): void {
    const mostRaised = 20;
    if (where !== "day" || this.#raised.has(text) || this.#raised.size >= mostRaised) return;
    this.#raised.add(text);
    this.#append(`\nAt ${clockTime((24 * decision) / this.decisionsInADay)}, ${text}\n`, where);
  }

  #append(text: string, where: Where): void {
    if (where === "day" && this.#characters.day === 0) this.#boxes.day?.append("In the day:\n");
    this.#boxes[where]?.append(text);
    this.#characters[where] += text.length;
  }
}
