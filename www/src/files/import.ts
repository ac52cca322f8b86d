import { byId, onClick, setText } from "../dom";
import { count, errorText } from "../format";
import type { Circle, Crop } from "../solver/protocol";
import type { App } from "../state/app";
import { CropPicker } from "./crop";

interface Choice {
  aps?: File;
  users?: File;
  around?: Circle;
}

/** Enough of any file for Go to see that it is over its limit. */
const mostBytesRead = 33 << 20;

export function bindImport(app: App): void {
  const dialog = byId("import", HTMLDialogElement);
  const picker = new CropPicker();
  /** What is waiting for a circle. */
  let uncropped: Choice = {};
  /** Users in degrees are placed by the APs' file, for as long as its APs are on the map. */
  let imported: (Choice & { region: string }) | undefined;
  const region = () => JSON.stringify(app.workspace.scene.value.scenario.region);

  async function importFiles(choice: Choice): Promise<void> {
    const files = [choice.aps, choice.users];
    setText(byId("import-status"), "Reading…");
    let crop: Crop | undefined;
    try {
      const bytes = await Promise.all(
        files.map(async (file) => file && new Uint8Array(await file.slice(0, mostBytesRead).arrayBuffer())),
      );
      const { scene, ...refusal } = await app.workspace.front.call(
        "import",
        { names: files.map((file) => file?.name ?? ""), around: choice.around },
        { scene: app.workspace.scene.value, files: bytes, heavy: true },
      );
      crop = refusal.crop;
      if (!scene) throw new Error(refusal.error);
      await app.workspace.edit({ action: "link", text: scene.fragment });
      imported = scene.scenario.region && { ...choice, region: region() };
      app.player.cue("play");
      setText(byId("import-status"), "");
      picker.show(undefined);
      dialog.close();
      app.notify(
        [`Opened ${count(scene.aps.length, "AP")} and ${count(scene.users.length, "user")}`, ...(scene.notes ?? [])].join(". ") +
          ".",
      );
    } catch (error) {
      if (!choice.around || choice.aps !== uncropped.aps) picker.show(crop);
      if (crop) uncropped = choice;
      setText(byId("import-status"), `${errorText(error)}. ${crop ? "Choose a part of it below." : "The scene is as it was."}`);
      if (!dialog.open) dialog.showModal();
    }
  }

  function importUsers(users: File): Promise<void> {
    return importFiles(
      imported && imported.region === region() ? { aps: imported.aps, around: imported.around, users } : { users },
    );
  }

  for (const [id, take] of [
    ["import-aps", (aps: File) => importFiles({ aps })],
    ["import-users", importUsers],
  ] as const) {
    const input = byId(id, HTMLInputElement);
    input.addEventListener("change", async () => {
      const file = input.files?.[0];
      if (file) await take(file);
      input.value = ""; // so that a mended file can be chosen again
    });
  }
  onClick("crop-import", () => {
    const around = picker.circle();
    return around
      ? importFiles({ ...uncropped, around })
      : setText(byId("import-status"), "Give a latitude, a longitude and a radius, as numbers.");
  });

  bindDrop((files) => {
    const users = files.find((file) => /user/i.test(file.name));
    const [aps, ...others] = files.filter((file) => file !== users);
    if (others.length > 0) app.notify("Drop one file of APs, and at most one more with “user” in its name.", "error");
    else if (aps) void importFiles({ aps, users });
    else if (users) void importUsers(users);
  });
}

function bindDrop(take: (files: File[]) => void): void {
  const highlight = (on: boolean) => document.body.toggleAttribute("data-dropping", on);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget === null && highlight(false));
  addEventListener("drop", (event) => {
    highlight(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take([...event.dataTransfer.files]);
  });
}
