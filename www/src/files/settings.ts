// The preview's list of settings.

import { byId, h, withSubscripts, type Child } from "../dom";
import { signed } from "../format";
import { valueOf, type Imported, type Parameter, type Scene } from "../solver/protocol";

/** Every setting that the result will use, by where it comes from. */
export function showSettings(
  parameters: Parameter[],
  { previews = [], provenance = {}, used = [] }: Imported,
  scene?: Scene,
): void {
  if (!scene) return byId("import-settings").replaceChildren();
  const groups: Record<"file" | "earlier" | "own" | "usual", Child[][]> = { file: [], earlier: [], own: [], usual: [] };
  const isScenario = previews.some(({ is_scenario }) => is_scenario);
  const settings = previews.flatMap((preview) => preview.settings ?? []);
  const sourceOf = (key: string, isUsual: boolean) => {
    if (settings.some((setting) => setting.key === key && setting.is_given)) return groups.own;
    if (isScenario || previews.some(({ stated }) => stated?.includes(key))) return groups.file;
    if (key in provenance) return groups.earlier;
    return isUsual ? groups.usual : groups.own;
  };
  for (const { key, label, unit, default: usual } of parameters.filter((parameter) => used.includes(parameter.key))) {
    const value = valueOf(scene, key);
    const { variable, is_given } = settings.find((setting) => setting.key === key) ?? {};
    const shown = withSubscripts(`${label}: ${signed(Number(value.toPrecision(12)))} ${unit}`.trim());
    sourceOf(key, value === usual).push(variable && !is_given ? [...shown, ` (from ${variable})`] : shown);
  }
  const { precoder, statistics } = scene.scenario;
  const precoderName = byId("precoder").querySelector(`[value="${precoder}"]`)?.textContent ?? "";
  if (!statistics) sourceOf("precoder", precoder === "mr").push([precoderName]);
  if (scene.scenario.small_cells) sourceOf("small_cells", false).push(["Small cells"]);
  const titles = { file: "From the file", earlier: "From an earlier file", own: "From the page", usual: "Defaults" };
  byId("import-settings").replaceChildren(
    ...Object.entries(groups).flatMap(([source, listed]) =>
      listed.length > 0
        ? [
            h("dt", {}, titles[source as keyof typeof titles]),
            h("dd", { "data-source": source }, ...listed.flatMap((parts, i) => (i > 0 ? [" · ", ...parts] : parts))),
          ]
        : [],
    ),
  );
}
