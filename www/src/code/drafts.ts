// Whatever is typed is kept in this browser. Where storage is forbidden, it is kept for as long as the page is open.

export interface Draft {
  id: string;
  text: string;
  savedAt: number;
}

const key = "cellwake-drafts";
const mostDrafts = 50;

/** What the storage has refused, newest first. */
let unstored: Draft[] = [];

const isDraft = (draft: Partial<Draft> | null) => typeof draft?.text === "string" && typeof draft.savedAt === "number";

/** It reads the storage every time, since another tab may have written. */
function stored(): Draft[] {
  try {
    return (JSON.parse(localStorage.getItem(key) ?? "[]") as Draft[]).filter(isDraft);
  } catch {
    return [];
  }
}

const firstOfEach = (all: Draft[], field: "id" | "text") =>
  all.filter((draft, i) => all.findIndex((other) => other[field] === draft[field]) === i);

/** The newest first, and each text once. */
export const drafts = () => firstOfEach(firstOfEach([...unstored, ...stored()], "id"), "text");

/** Another draft with the same text stays, since the next key will change this one. */
export function saveDraft(id: string, text: string): void {
  unstored = firstOfEach([{ id, text, savedAt: Date.now() }, ...unstored], "id");
  try {
    localStorage.setItem(key, JSON.stringify(firstOfEach([...unstored, ...stored()], "id").slice(0, mostDrafts)));
    unstored = [];
  } catch {
    // The next key tries again.
  }
}

/** Names each draft by its time, and by the line that the fewest other drafts and examples share. */
export function titlesOf(all: Draft[], examples: string[]): string[] {
  const longest = 48;
  const linesOf = (text: string) =>
    new Set(
      text
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean),
    );
  const uses = new Map<string, number>();
  for (const text of [...all.map((draft) => draft.text), ...examples])
    for (const line of linesOf(text)) uses.set(line, (uses.get(line) ?? 0) + 1);
  const titles = all.map(({ text, savedAt }) => {
    const [line = "empty"] = [...linesOf(text)].toSorted((a, b) => (uses.get(a) ?? 0) - (uses.get(b) ?? 0));
    const time = new Date(savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    return `${line.length > longest ? `${line.slice(0, longest)}…` : line} · ${time}`;
  });
  return titles.map((title, i) => {
    const earlier = titles.slice(0, i).filter((other) => other === title).length;
    return earlier > 0 ? `${title} (${earlier + 1})` : title;
  });
}
