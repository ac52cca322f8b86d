// Go's messages name the keys of a file. Someone who has moved a slider has never seen those.

import type { Parameter } from "../solver/protocol";

const otherKeys: Partial<Record<string, string>> = {
  gain_db: "your channel",
  shadowing_db: "the scenario’s own shadowing",
  small_cells: "“Small cells”",
  pilot_index: "the users’ own pilots",
  warm_start: "“Warm start”",
  "l-mmse": "“local MMSE”",
};

/** Puts the page's labels in place of keys. One that is also a plain word counts only as the subject of "must". */
export function inPageWords(text: string, parameters: Parameter[]): string {
  return text.replaceAll(/\b[a-z]+(?:_[a-z\d]+)+\b(?!\.\w)|l-mmse|^[a-z]+(?= must\b| does not change)/g, (key) => {
    const label = parameters.find((parameter) => parameter.key === key)?.label.replace(/ \(.*\)$/, "");
    return label ? `“${label}”` : (otherKeys[key] ?? key);
  });
}
