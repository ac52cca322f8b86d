// Python files that are dropped or opened. Two or more are a class, which Score ranks together.

import { effect, computed } from "@preact/signals-core";
import { button, byId, h } from "../dom";
import type { App } from "../state/app";
import { longestSource, tooLong } from "../state/code";
import { safariForgets } from "../state/store";
import type { Entrant } from "../state/work";
import { decodeSource } from "./encoding";

export async function readPython(files: File[]): Promise<Entrant[]> {
  const notebook = files.find(({ name }) => /\.ipynb$/i.test(name));
  if (notebook) throw new Error(`No file was taken: ${notebook.name} is a notebook, so export it as a Python script first`);
  const unfit = files.find(({ name, size }) => !/\.py$/i.test(name) || size > longestSource);
  if (unfit)
    throw new Error(
      `No file was taken: ${unfit.name} is ${/\.py$/i.test(unfit.name) ? tooLong : "not Python, so drop it apart"}`,
    );
  return Promise.all(
    files.map(async (file) => ({
      name: file.name,
      path: file.name,
      text: decodeSource(new Uint8Array(await file.arrayBuffer())),
    })),
  );
}

/** The same file is taken once, and another of the same name gets a number. One file alone gives way to its next version. */
export function joined(held: readonly Entrant[], come: Entrant[]): readonly Entrant[] {
  const all = held.length === 1 && come.length === 1 && held[0]?.path === come[0]?.path ? [] : [...held];
  for (const entrant of come) {
    const twins = all.filter(({ path }) => path === entrant.path);
    if (twins.some(({ text }) => text === entrant.text)) continue;
    all.push(twins.length > 0 ? { ...entrant, name: `${entrant.path} (${twins.length + 1})` } : entrant);
  }
  return all;
}

export function listEntrants({ journal }: App): void {
  const entrants = computed(() => journal.work.value.entrants);
  const putAway = button("Put these files away", () => journal.commit((work) => ({ ...work, entrants: [] })));
  effect(() => {
    const files = entrants.value.length > 1 ? entrants.value : [];
    byId("code-files").replaceChildren(
      ...files.map(({ name, text }) => h("details", {}, h("summary", {}, name), h("pre", { tabindex: 0 }, text))),
      ...(files.length > 0 ? [h("p", { class: "hint" }, `These files are kept in this browser. ${safariForgets}`), putAway] : []),
    );
  });
}
