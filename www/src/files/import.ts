import { byId, onClick, setText } from "../dom";
import { count, errorText } from "../format";
import { naiveMethods, rivals, type Circle, type Imported, type Scene } from "../solver/protocol";
import type { App } from "../state/app";
import { unableOn, withScene, withSurveyOf } from "../state/edits";
import { formatWork } from "../state/link";
import { backHome, homeOf, withView, type Provenance, type Work } from "../state/work";
import { Choices, type Chosen } from "./choices";
import { CropPicker } from "./crop";
import { bindDrop, hasPlaces, roles, rolesOf, type Files, type Role } from "./drop";
import { showPreview } from "./preview";
import { Readers } from "./readers";
import { showSettings } from "./settings";
import type { Reading, SetupFiles } from "./setups";

interface Ready {
  scene: Scene;
  provenance: Provenance;
  setups: number;
  reading: Reading;
}

/** Reads files into a preview, and changes the scene only when that is accepted. */
export function bindImport(app: App, setupFiles: SetupFiles): void {
  const dialog = byId("import", HTMLDialogElement);
  const [picker, readers, choices] = [
    new CropPicker(app.workspace.front),
    new Readers(),
    new Choices(app.description.parameters, () => void preview()),
  ];
  let staged: Files = {};
  let around: Circle | undefined;
  /** The last import, for as long as its APs are on the map: files in degrees are placed by its APs' file. */
  let accepted: { files: Files; around?: Circle; chosen: Chosen; aps: string } | undefined;
  let ready: Ready | undefined;
  let [readings, closings] = [0, 0];

  async function read(): Promise<Imported & { ready?: Ready }> {
    // A point of a figure or a moment of the day that is being looked at has settings that are not the visitor's.
    const [{ scene: base, provenance }, files] = [backHome(app.journal.work.value), staged];
    const request = { ...choices.request(files), around, provenance };
    const reply = await readers.read(request, files, base);
    if (!reply.scene) return reply;
    const scene = withSurveyOf(base, reply.scene);
    if (scene.placeless || scene.scenario.statistics) scene.unable = await unableOn(app.workspace.front, scene);
    const { setups = 1, stated = [] } = reply.previews?.find(({ role }) => role === "channel") ?? {};
    return { ...reply, ready: { scene, provenance: reply.provenance ?? {}, setups, reading: { request, files, base, stated } } };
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

  /** `newest` are the files that have just come. An older one that is refused makes way for them. */
  async function preview(newest?: Files, aside = ""): Promise<void> {
    const reading = beginReading();
    const reply = await read().catch((cause: unknown): Awaited<ReturnType<typeof read>> => ({ error: errorText(cause) }));
    if (reading !== readings) return;
    const { previews = [], error, crop } = reply;
    const refused = error && !crop ? (previews.at(-1)?.role as Role | undefined) : undefined;
    if (newest && refused && !newest[refused] && staged[refused] !== accepted?.files[refused]) {
      const told = `${aside} ${staged[refused]?.name} was put aside, since it could not be used.`;
      staged = { ...staged, [refused]: undefined };
      choices.forget(refused);
      return preview(newest, told);
    }
    ready = reply.ready;
    showPreview(previews, ready?.scene, app.workspace.front);
    showSettings(app.description.parameters, reply, ready?.scene);
    choices.show(staged, previews, Boolean(ready));
    if (!around) picker.show(crop);
    byId("import-preview").hidden = Boolean(crop) && !ready;
    byId("import-accept", HTMLButtonElement).disabled = !ready;
    const advice = crop ? "Choose a part of it below." : "The scene is as it was.";
    setText(byId("import-status"), (ready ? `Ready: ${contents(ready)}.` : `${withSettingLabel(error)}. ${advice}`) + aside);
  }

  const withSettingLabel = (error = "") =>
    error.replace(/give the setting (\w+)$/, (_, key: string) => `give ${app.words(`${key} must`).replace(/ must$/, "")} below`);

  async function accept(): Promise<void> {
    if (!ready) return;
    const { scene, provenance, setups, reading } = ready;
    const { aps, users, survey, channel } = reading.files;
    const worker = channel && setups > 1 && readers.release();
    if (hasPlaces(staged))
      accepted = { files: { aps, users, survey }, around, chosen: choices.chosen(), aps: JSON.stringify(scene.aps) };
    app.notify(`${[`Opened ${contents(ready)}`, ...(scene.notes ?? [])].join(". ")}.`);
    dialog.close();
    await app.journal.transact(async (present) => {
      const file = worker && (await setupFiles.add(channel.name, setups, reading, worker));
      // Whatever is too large for the address is in the store before a reload can come.
      await app.linkStore.shorten(formatWork({ ...present, scene })).written;
      const keepsChannel = !aps && !survey && !channel;
      return (work: Work): Work => ({
        ...(channel ? showingChannel(withScene(work, scene)) : withScene(work, scene)),
        provenance,
        serve: keepsChannel ? homeOf(work).serve : [],
        setups: file ? { file, index: 0 } : keepsChannel ? homeOf(work).setups : undefined,
        detour: undefined,
      });
    });
    app.player.cue("play");
  }

  function stage(files: Files): Promise<void> {
    const given: Files = Object.fromEntries(Object.entries(files).filter(([, file]) => file));
    const { aps } = homeOf(app.journal.work.value).scene;
    const isPlaced = !given.aps && (given.users ?? given.survey) && accepted?.aps === JSON.stringify(aps);
    if ((given.channel ?? given.survey) && !hasPlaces(staged)) choices.forgetUnit();
    if (given.aps) {
      // Files that were waiting for their APs stay.
      [staged, around] = [staged.aps ? { traffic: staged.traffic, channel: staged.channel } : staged, undefined];
    } else if (isPlaced && accepted && !hasPlaces(staged)) {
      [staged, around] = [{ ...accepted.files, traffic: staged.traffic, channel: staged.channel }, accepted.around];
      choices.restorePlaces(accepted.chosen);
    }
    // Each gives the gains, so the newer takes the other's place.
    staged = { ...staged, ...(given.channel && { survey: undefined }), ...(given.survey && { channel: undefined }), ...given };
    for (const role of roles) if (given[role] || (!staged[role] && role !== "aps")) choices.forget(role);
    return preview(given);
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
    if (!(around = picker.circle()))
      return setText(byId("import-status"), "Give a latitude, a longitude and a radius, as numbers.");
    await preview();
    await accept();
  });
  dialog.addEventListener("close", () => {
    if (dialog.open) return; // the event comes late, and a drop may have opened it again
    [staged, around, ready] = [{}, undefined, undefined];
    for (const role of roles) choices.forget(role);
    readings++;
    closings++;
    picker.show(undefined);
    byId("import-preview").hidden = true;
    for (const id of ["status", ...roles.map((role) => `${role}-name`)]) setText(byId(`import-${id}`), "");
    readers.close();
  });

  bindDrop((dropped) => {
    if (!dropped.some(({ name }) => /\.(py|ipynb)$/i.test(name))) return void stageDropped(dropped);
    dialog.close();
    app.setView({ view: "code" });
    app
      .loadCode()
      .then((code) => code.take(dropped))
      .catch((error: unknown) => app.notify(`${errorText(error)}.`, "error"));
  });
}

/** A researcher's own channel is for comparing every method, and with no places the map shows little. */
function showingChannel(work: Work): Work {
  const isUnplaced = work.scene.placeless && work.view.view !== "figures" && work.view.view !== "code";
  return withView(work, { rivals: rivals.filter((name) => !naiveMethods.includes(name)), ...(isUnplaced && { view: "table" }) });
}

function contents({ scene: { aps, users, survey }, reading: { files }, setups }: Ready): string {
  const places = `${setups > 1 ? `${setups} setups of ` : ""}${count(aps.length, "AP")} and ${count(users.length, "user")}${survey ? `, on ${count(survey.places.length, "surveyed place")}` : ""}`;
  if (!files.traffic) return places;
  return hasPlaces(files) || files.channel ? `${places}, with their traffic` : "the traffic, for the Day view";
}
