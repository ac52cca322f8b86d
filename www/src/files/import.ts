import { loadAsset } from "../assets";
import { byId, onClick, setText } from "../dom";
import { count, errorText } from "../format";
import { WorkerSolver } from "../solver/client";
import type { Circle, Imported, Scene, Solver } from "../solver/protocol";
import type { App } from "../state/app";
import { CropPicker } from "./crop";
import { bindDrop, rolesOf, type Files } from "./drop";
import { showPreview } from "./preview";

/** Enough of any file for Go to see that it is over its limit. */
const mostBytesRead = 33 << 20;

const value = (id: string) => (byId(id) as HTMLInputElement | HTMLSelectElement).value;

/** Reads files into a preview, and changes the scene only when that is accepted. */
export function bindImport(app: App): void {
  const dialog = byId("import", HTMLDialogElement);
  const picker = new CropPicker();
  let staged: Files & { around?: Circle; columns?: string[] } = {};
  /** The last import, for as long as its APs are on the map: files in degrees are placed by its APs' file. */
  let accepted: { staged: typeof staged; aps: string } | undefined;
  let ready: { scene: Scene; madeFrom: Scene } | undefined;
  let readings = 0;
  /** The solver built with the libraries for workbooks, XML and legacy encodings. */
  let readers: Promise<Solver> | undefined;

  async function read(scene: Scene): Promise<Imported> {
    const files = [staged.aps, staged.users, staged.survey];
    const tx_dbm = staged.survey ? byId("import-tx", HTMLInputElement).valueAsNumber : 0;
    if (Number.isNaN(tx_dbm)) return { error: "the survey’s transmit power must be a number of dBm" };
    const { around, columns = [] } = staged;
    const request = {
      names: files.map((file) => file?.name ?? ""),
      around,
      columns,
      tx_dbm,
      unit: value("import-unit"),
      encoding: value("import-encoding"),
    };
    const bytes = await Promise.all(
      files.map(async (file) => file && new Uint8Array(await file.slice(0, mostBytesRead).arrayBuffer())),
    );
    const ask = (solver: Solver) => solver.call("import", request, { scene, files: bytes, heavy: true });
    const reply = await ask(app.workspace.front);
    if (!reply.needs_readers) return reply;
    readers ??= loadAsset("readers").then(async (wasm) => new WorkerSolver(await wasm.arrayBuffer(), () => undefined));
    readers.catch(() => (readers = undefined));
    return ask(await readers);
  }

  async function preview(): Promise<void> {
    const [reading, madeFrom] = [++readings, app.workspace.scene.value];
    if (!dialog.open) dialog.showModal();
    ready = undefined;
    byId("import-accept", HTMLButtonElement).disabled = true;
    byId("import-tx-row").hidden = !staged.survey;
    for (const role of ["aps", "users", "survey"] as const) setText(byId(`import-${role}-name`), staged[role]?.name ?? "");
    setText(byId("import-status"), "Reading…");
    const {
      scene,
      previews = [],
      error,
      crop,
    } = await read(madeFrom).catch((cause: unknown): Imported => ({ error: errorText(cause) }));
    if (reading !== readings) return;
    ready = scene && { scene, madeFrom };
    showPreview(previews, scene);
    if (!staged.around) picker.show(crop);
    byId("import-preview").hidden = Boolean(crop) && !scene;
    byId("import-accept", HTMLButtonElement).disabled = !scene;
    const advice = crop ? "Choose a part of it below." : "The scene is as it was.";
    setText(byId("import-status"), scene ? `Ready: ${contents(scene)}.` : `${error}. ${advice}`);
  }

  async function accept(): Promise<void> {
    if (!ready) return;
    const { scene, madeFrom } = ready;
    accepted = { staged, aps: JSON.stringify(scene.aps) };
    dialog.close();
    app.notify(`${[`Opened ${contents(scene)}`, ...(scene.notes ?? [])].join(". ")}.`);
    await app.workspace.adopt(scene, madeFrom);
    app.player.cue("play");
  }

  function stage(files: Files): Promise<void> {
    const given = Object.fromEntries(Object.entries(files).filter(([, file]) => file));
    if (files.aps) {
      // Files that were waiting for their APs stay; choices made for other APs go.
      staged = { ...(staged.aps ? {} : staged), ...given, around: undefined, columns: undefined };
      for (const id of ["import-unit", "import-encoding"]) byId(id, HTMLSelectElement).value = "";
    } else {
      const before = accepted?.aps === JSON.stringify(app.workspace.scene.value.aps) ? accepted.staged : {};
      staged = { ...before, ...staged, ...given };
    }
    return preview();
  }

  for (const role of ["aps", "users", "survey"] as const) {
    const input = byId(`import-${role}`, HTMLInputElement);
    input.addEventListener("change", () => {
      const file = input.files?.[0];
      if (file) void stage({ [role]: file });
      input.value = ""; // so that a mended file can be chosen again
    });
  }
  for (const id of ["import-unit", "import-encoding", "import-tx"]) byId(id).addEventListener("change", () => void preview());
  const sides = [byId("import-east", HTMLSelectElement), byId("import-north", HTMLSelectElement)];
  for (const select of sides) {
    select.addEventListener("change", async () => {
      const columns = (staged.columns = sides.map((side) => side.value));
      if (!columns.includes("")) await preview();
      // Half of a swap is refused, and must stay on show for the other half.
      if (staged.columns === columns && !ready) sides.forEach((side, i) => (side.value = columns[i] ?? ""));
    });
  }
  onClick("import-accept", accept);
  onClick("crop-import", async () => {
    if (!(staged.around = picker.circle()))
      return setText(byId("import-status"), "Give a latitude, a longitude and a radius, as numbers.");
    await preview();
    await accept();
  });
  dialog.addEventListener("close", () => {
    if (dialog.open) return; // the event comes late, and a drop may have opened it again
    [staged, ready] = [{}, undefined];
    readings++;
    picker.show(undefined);
    byId("import-preview").hidden = true;
    for (const id of ["import-status", "import-aps-name", "import-users-name", "import-survey-name"]) setText(byId(id), "");
    void readers?.then(
      (solver) => solver.close(),
      () => undefined,
    );
  });

  bindDrop((dropped) => {
    const files = rolesOf(dropped);
    if (files) void stage(files);
    else app.notify("Drop one file of APs, and at most a survey and a file with “user” in its name beside it.", "error");
  });
}

function contents({ aps, users, survey }: Scene): string {
  return `${count(aps.length, "AP")} and ${count(users.length, "user")}${survey ? `, on ${count(survey.places.length, "surveyed place")}` : ""}`;
}
