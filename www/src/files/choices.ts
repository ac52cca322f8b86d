// The preview's controls, by which a person overrules how the files are read.

import { byId, h } from "../dom";
import type { Operations, Parameter, Preview } from "../solver/protocol";
import { ArrayChoices } from "./arrays";
import { hasPlaces, roles, type Files, type Role } from "./drop";
import { showAutomatic } from "./preview";

const field = (id: string) => byId(`import-${id}`) as HTMLInputElement | HTMLSelectElement;
const pairs = { columns: ["east", "north"], traffic_columns: ["times", "counts"] } as const;
type Pair = keyof typeof pairs;
const sheetLabels = {
  aps: "APs’ sheet",
  users: "Users’ sheet",
  survey: "Survey’s sheet",
  traffic: "Traffic’s sheet",
  channel: "Gains’ sheet",
};
/** What was chosen for a file goes when another takes its place. */
const fieldsOf = { aps: ["unit", "encoding", "where"], users: [], survey: ["not-heard", "tx"], traffic: ["utc"], channel: [] };

/** How the files of places were read. */
export interface Chosen {
  fields: Record<string, string>;
  columns: string[] | undefined;
  sheets: Partial<Record<Role, string>>;
}

export class Choices {
  #pairs: Partial<Record<Pair, string[]>> = {};
  #sheets: Partial<Record<Role, string>> = {};
  readonly #arrays;

  constructor(
    parameters: Parameter[],
    private readonly onChange: () => void,
  ) {
    this.#arrays = new ArrayChoices(parameters, onChange);
    for (const id of ["unit", "encoding", "tx", "not-heard", "utc", "where"]) field(id).addEventListener("change", onChange);
    for (const [pair, ids] of Object.entries(pairs)) {
      for (const id of ids) {
        field(id).addEventListener("change", () => {
          const columns = (this.#pairs[pair as Pair] = ids.map((side) => field(side).value));
          if (!columns.includes("")) onChange();
        });
      }
    }
  }

  forget(role: Role): void {
    delete this.#sheets[role];
    if (role === "channel") this.#arrays.forget();
    if (role === "aps" || role === "traffic") delete this.#pairs[role === "aps" ? "columns" : "traffic_columns"];
    for (const id of fieldsOf[role]) field(id).value = id === "utc" || id === "tx" ? "0" : "";
  }

  /** The places’ unit may have been chosen for a channel. */
  forgetUnit(): void {
    field("unit").value = "";
  }

  chosen(): Chosen {
    const fields = [...fieldsOf.aps, ...fieldsOf.survey].map((id) => [id, field(id).value]);
    return { fields: Object.fromEntries(fields), columns: this.#pairs.columns, sheets: { ...this.#sheets } };
  }

  /** For files of places that are read again beside a new one. */
  restorePlaces({ fields, columns, sheets: { aps, users, survey } }: Chosen): void {
    for (const [id, value] of Object.entries(fields)) field(id).value = value;
    this.#pairs.columns = columns;
    Object.assign(this.#sheets, { aps, users, survey });
  }

  request(files: Files): Operations["import"][0] {
    const number = (id: string, refusal: string) => {
      if (field(id).value === "") throw new Error(refusal);
      return Number(field(id).value);
    };
    const list = (id: string) =>
      field(id)
        .value.split(";")
        .filter((item) => item.trim());
    const whole = (pair: Pair) => (this.#pairs[pair]?.includes("") ? undefined : this.#pairs[pair]) ?? [];
    return {
      names: roles.map((role) => files[role]?.name ?? ""),
      sheets: roles.map((role) => this.#sheets[role] ?? ""),
      columns: hasPlaces(files) ? whole("columns") : [],
      traffic_columns: whole("traffic_columns"),
      unit: hasPlaces(files) || files.channel ? field("unit").value : "",
      encoding: field("encoding").value,
      tx_dbm: files.survey ? number("tx", "the survey’s transmit power must be a number of dBm") : 0,
      utc_offset_h: files.traffic ? number("utc", "the offset from UTC must be a number of hours") : 0,
      channel: this.#arrays.options(),
      not_heard: list("not-heard"),
      where: list("where").map((filter) => {
        const at = filter.indexOf("=");
        if (at < 1) throw new Error("rows are kept by a column and a value, such as floor=2");
        return { column: filter.slice(0, at), value: filter.slice(at + 1) };
      }),
    };
  }

  show(files: Files, previews: Preview[], isRead: boolean): void {
    const has = {
      places: hasPlaces(files),
      coordinates: hasPlaces(files) || files.channel,
      survey: files.survey,
      traffic: files.traffic,
      channel: files.channel,
      tables: hasPlaces(files) || files.traffic,
    };
    this.#arrays.show(previews.find(({ role }) => role === "channel"));
    for (const row of byId("import-choices").querySelectorAll<HTMLElement>("[data-for]"))
      row.hidden = !has[row.dataset.for as keyof typeof has];
    // The places' columns are the first table's, and hold for each other file that has such titles.
    for (const pair of ["columns", "traffic_columns"] as const) {
      const table = previews.find(
        ({ titles, role }) => titles && role !== "channel" && (role === "traffic") === (pair === "traffic_columns"),
      );
      // Half of a swap is refused, and must stay on show for the other half.
      pairs[pair].forEach((id, side) => showColumns(id, table, side, isRead ? undefined : this.#pairs[pair]?.[side]));
    }
    showAutomatic(byId("import-unit", HTMLSelectElement), previews[0]?.unit);
    showAutomatic(byId("import-encoding", HTMLSelectElement), previews[0]?.encoding || "UTF-8");
    const focused = document.activeElement?.id;
    byId("import-sheets").replaceChildren(...previews.flatMap((preview) => this.#sheetChoice(preview)));
    if (focused?.endsWith("-sheet")) document.getElementById(focused)?.focus();
  }

  #sheetChoice({ sheets = [], sheet = "", ...preview }: Preview): HTMLElement[] {
    const role = preview.role as Role;
    if (sheets.length < 2) return [];
    const select = h("select", { id: `import-${role}-sheet` }, ...sheets.map((name) => h("option", { value: name }, name)));
    select.value = this.#sheets[role] ?? sheet;
    select.addEventListener("change", () => {
      this.forget(role);
      this.#sheets[role] = select.value;
      this.onChange();
    });
    return [h("label", {}, sheetLabels[role], select)];
  }
}

function showColumns(id: string, table: Preview | undefined, side: number, chosen: string | undefined): void {
  const [select, titles] = [byId(`import-${id}`, HTMLSelectElement), table?.titles ?? []];
  select.replaceChildren(
    h("option", { value: "", hidden: "" }, "Choose…"),
    ...titles.map((title, c) => h("option", { value: isPlain(title, titles) ? title : c + 1 }, title || `Column ${c + 1}`)),
  );
  if (chosen === undefined) select.selectedIndex = table?.columns[side] ?? 0;
  else select.value = chosen;
  select.disabled = !table;
}

/** A title that is cut short, repeated or a number cannot name its column. */
function isPlain(title: string, titles: string[]): boolean {
  return /\D/.test(title) && !title.endsWith("…") && titles.indexOf(title) === titles.lastIndexOf(title);
}
