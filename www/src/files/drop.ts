/** In the order in which Go takes them. */
export const roles = ["aps", "users", "survey", "traffic"] as const;
export type Role = (typeof roles)[number];
export type Files = Partial<Record<Role, File>>;

export const hasPlaces = (files: Files) => Boolean(files.aps ?? files.users ?? files.survey);

/** Tells dropped files apart by their names; of two that say nothing, the larger is a survey. Undefined if there are too many. */
export function rolesOf(dropped: File[]): Files | undefined {
  const rest = dropped.toSorted((a, b) => b.size - a.size);
  const take = (at: number) => (at < 0 ? undefined : rest.splice(at, 1)[0]);
  const named = (words: RegExp) =>
    take(rest.findIndex(({ name }) => words.test(name) && !/(^|[^a-z])aps?[^a-z]|\.json$/i.test(name)));
  const traffic = named(/traffic|hour|counts|occupancy|(^|[^a-z])(load|usage)[^a-z]/i);
  const users = take(rest.findIndex(({ name }) => /user/i.test(name)));
  const survey = named(/survey|level|rssi|fingerprint/i) ?? take(rest.length === 2 ? 0 : -1);
  return rest.length > 1 ? undefined : { aps: rest[0], users, survey, traffic };
}

export function bindDrop(take: (files: File[]) => void): void {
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
