// The methods, as core/plan lists them. The Makefile writes methods.json.

import { captions, type Caption } from "./captions";
import listed from "./methods.json";

export type Method = string;
/** Beside the methods, the visitor may choose the APs by hand, as "manual". */
export type Choice = string;

/** The page opens with these, in this order. The rest are rivals, which a chooser adds. */
export const usualMethods: Method[] = ["paper", "predictive", "optimal"];
export const rivals: Method[] = listed.map(({ name }) => name).filter((name) => !usualMethods.includes(name));
export const naiveMethods: Method[] = ["random", "all-on"];
export const methods = [...usualMethods, ...rivals];
/** The visitor's own method, once it has been run. */
export const yours: Method = "yours";
export const choices: Choice[] = [...methods, yours, "manual"];

export const definitions = /* @__PURE__ */ defined();

/** A function, so that the first script, which has no use for the captions, leaves them out. */
function defined() {
  return methods
    .flatMap((method) => listed.filter(({ name }) => name === method))
    .map(({ name, label, description }) => {
      const plain: Caption = { title: label, origin: "", outline: [[description]] };
      return { name, description, ...(captions[name] ?? plain) };
    });
}

/** Methods in Go's order, as the command's tables have them. */
export function inListOrder(some: Method[]): Method[] {
  return [...listed.map(({ name }) => name), yours].filter((name) => some.includes(name));
}
