import { byId, onClick, setText } from "../dom";
import { count, errorText } from "../format";
import { rivals, type Circle, type Imported, type Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { Choices } from "./choices";
import { CropPicker } from "./crop";
import { ImportedSetups } from "./dataset";
import { bindDrop, hasPlaces, roles, rolesOf, type Files } from "./drop";
import { showPreview } from "./preview";
import { Readers } from "./readers";

/** Reads files into a preview, and changes the scene only when that is accepted. */
export function bindImport(app: App): void {
  const dialog = byId("import", HTMLDialogElement);
  const [picker, readers, choices] = [new CropPicker(), new Readers(), new Choices(() => void preview())];
  let staged: Files & { around?: Circle } = {};
  /** The last import, for as long as its APs are on the map: files in degrees are placed by its APs' file. */
  let accepted: { staged: typeof staged; aps: string } | undefined;
  let ready: { scene: Scene; madeFrom: Scene; setups: number } | undefined;
  let [readings, closings] = [0, 0];

  async function read(madeFrom: Scene): Promise<Imported> {
    const reply = await readers.read({ ...choices.request(staged), around: staged.around }, staged, madeFrom);
    const { scene } = reply;
    // Only the solver knows which methods can run with no places.
    if (scene?.placeless || scene?.scenario.statistics)
      scene.unable = (
        await app.workspace.front.call("edit", { edit: { action: "apply", text: "{}" } }, { scene, heavy: true })
      ).scene.unable;
    return reply;
  }

  /** Returns the reading's number; a later reading, or closing the dialog, outdates it. */
  function beginReading(): number {
    if (!dialog.open) dialog.showModal();
    ready = undefined;
    byId("import-accept", HTMLButtonElement).disabled = true;
    for (const role of roles) setText(byId(`import-${role}-name`), staged[role]?.name ?? "");
    setText(byId("import-status"), "Reading…");
    return ++readings;
  }

  async function preview(): Promise<void> {
    const [reading, madeFrom] = [beginReading(), app.workspace.scene.value];
    const {
      scene,
      previews = [],
      error,
      crop,
    } = await read(madeFrom).catch((cause: unknown): Imported => ({ error: errorText(cause) }));
    if (reading !== readings) return;
    ready = scene && { scene, madeFrom, setups: previews.find(({ role }) => role === "channel")?.setups ?? 1 };
    showPreview(previews, scene);
    choices.show(staged, previews, Boolean(scene));
    if (!staged.around) picker.show(crop);
    byId("import-preview").hidden = Boolean(crop) && !scene;
    byId("import-accept", HTMLButtonElement).disabled = !scene;
    const advice = crop ? "Choose a part of it below." : "The scene is as it was.";
    setText(byId("import-status"), scene ? `Ready: ${contents(scene, staged, ready?.setups)}.` : `${error}. ${advice}`);
  }

  async function accept(): Promise<void> {
    if (!ready) return;
    const { scene, madeFrom, setups } = ready;
    const { traffic, channel, ...places } = staged;
    const reader = channel && setups > 1 && readers.release();
    if (reader) {
      app.dataSet.value?.close();
      app.dataSet.value = new ImportedSetups(channel.name, setups, reader, scene);
    }
    if (hasPlaces(places)) accepted = { staged: places, aps: JSON.stringify(scene.aps) };
    dialog.close();
    app.notify(`${[`Opened ${contents(scene, { traffic, channel, ...places }, setups)}`, ...(scene.notes ?? [])].join(". ")}.`);
    await app.workspace.adopt(scene, madeFrom);
    if (channel) {
      const isUnplaced = scene.placeless && app.view.value.view !== "figures" && app.view.value.view !== "code";
      app.setView({ rivals: [...rivals], ...(isUnplaced && { view: "table" }) });
    }
    app.player.cue("play");
  }

  function stage(files: Files): Promise<void> {
    const given = Object.fromEntries(Object.entries(files).filter(([, file]) => file));
    // Each gives the gains, so the newer takes the other's place.
    if (files.channel) delete staged.survey;
    if (files.survey) delete staged.channel;
    if (files.aps) {
      // Files that were waiting for their APs stay.
      staged = { ...(staged.aps ? { traffic: staged.traffic, channel: staged.channel } : staged), ...given, around: undefined };
    } else {
      const isPlaced = (files.users ?? files.survey) && accepted?.aps === JSON.stringify(app.workspace.scene.value.aps);
      staged = { ...(isPlaced ? accepted?.staged : {}), ...staged, ...given };
    }
    for (const role of roles) if (files[role] || (!staged[role] && role !== "aps")) choices.forget(role);
    return preview();
  }

  async function stageDropped(dropped: File[]): Promise<void> {
    beginReading();
    const opening = closings;
    const files = await rolesOf(dropped, (file, suggested) => readers.kindOf(file, suggested));
    if (opening !== closings) return;
    if (files) return stage(files);
    if (roles.some((role) => staged[role])) await preview();
    if (!dialog.open) return;
    setText(
      byId("import-status"),
      "None of these files was taken. Drop at most one each of APs, a survey, a channel, traffic and users (with “user” in its name), or choose each above.",
    );
  }

  for (const role of roles) {
    const input = byId(`import-${role}`, HTMLInputElement);
    input.addEventListener("change", () => {
      const file = input.files?.[0];
      if (file) void stage({ [role]: file });
      input.value = ""; // so that a mended file can be chosen again
    });
  }
  addEventListener("online", () => dialog.open && !ready && roles.some((role) => staged[role]) && void preview());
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
    closings++;
    picker.show(undefined);
    byId("import-preview").hidden = true;
    for (const id of ["status", ...roles.map((role) => `${role}-name`)]) setText(byId(`import-${id}`), "");
    readers.close();
  });

  bindDrop((dropped) => {
    if (!dropped.some(({ name }) => /\.py$/i.test(name))) return void stageDropped(dropped);
    dialog.close();
    app.setView({ view: "code" });
    app
      .loadCode()
      .then((code) => code.take(dropped))
      .catch((error: unknown) => app.notify(`${errorText(error)}.`, "error"));
  });
}

function contents({ aps, users, survey }: Scene, files: Files, setups = 1): string {
  const places = `${setups > 1 ? `${setups} setups of ` : ""}${count(aps.length, "AP")} and ${count(users.length, "user")}${survey ? `, on ${count(survey.places.length, "surveyed place")}` : ""}`;
  if (!files.traffic) return places;
  return hasPlaces(files) || files.channel ? `${places}, with their traffic` : "the traffic, for the Day view";
}
