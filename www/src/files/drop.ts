/** In the order in which Go takes them. */
export const roles = ["aps", "users", "survey", "traffic", "channel"] as const;
export type Role = (typeof roles)[number];
export type Files = Partial<Record<Role, File>>;

export const hasPlaces = (files: Files) => Boolean(files.aps ?? files.users ?? files.survey);

const isNamed = ({ name }: File, words: RegExp) => words.test(name) && !/(^|[^a-z])aps?[^a-z]|\.json$/i.test(name);
const trafficWords = /traffic|hour|occupancy|(^|[^a-z])(counts?|load|usage)[^a-z]/i;
const channelWords = /gain|beta|loss|channel/i;

/**
 * Tells dropped files apart: traffic and a channel by what they hold, the others by their names; of two that say nothing, the larger is a survey.
 * Undefined if there are too many.
 */
export async function rolesOf(
  dropped: File[],
  kindOf: (file: File, suggested: string) => Promise<string>,
): Promise<Files | undefined> {
  if (dropped.length > roles.length) return undefined;
  const [counts, channels, rest]: [File[], File[], File[]] = [[], [], []];
  for (const file of dropped.toSorted((a, b) => b.size - a.size)) {
    const suggested = isNamed(file, trafficWords) ? "traffic" : isNamed(file, channelWords) ? "channel" : "";
    // If the file cannot be read, its preview says why.
    const kind = await kindOf(file, suggested).catch(() => suggested);
    (kind === "traffic" ? counts : kind === "channel" ? channels : rest).push(file);
  }
  const take = (at: number) => (at < 0 ? undefined : rest.splice(at, 1)[0]);
  const users = take(rest.findIndex(({ name }) => /user/i.test(name)));
  const survey =
    take(rest.findIndex((file) => isNamed(file, /survey|level|rssi|fingerprint/i))) ?? take(rest.length === 2 ? 0 : -1);
  return [rest, counts, channels].some(({ length }) => length > 1)
    ? undefined
    : { aps: rest[0], users, survey, traffic: counts[0], channel: channels[0] };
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
