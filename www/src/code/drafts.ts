// Whatever is typed is kept in this browser. Where storage is forbidden, it is kept for as long as the page is open.

export interface Draft {
  id: string;
  text: string;
  savedAt: number;
}

const key = "cellwake-drafts";
const mostDrafts = 50;

let unstored: Draft[] = [];

const isDraft = (draft: Partial<Draft> | null) => typeof draft?.text === "string" && typeof draft.savedAt === "number";

/** The newest first. It reads the storage every time, since another tab may have written. */
export function drafts(): Draft[] {
  try {
    return unstored.length > 0 ? unstored : (JSON.parse(localStorage.getItem(key) ?? "[]") as Draft[]).filter(isDraft);
  } catch {
    return [];
  }
}

export function saveDraft(id: string, text: string): void {
  const all = [{ id, text, savedAt: Date.now() }, ...drafts().filter((draft) => draft.id !== id && draft.text !== text)].slice(
    0,
    mostDrafts,
  );
  try {
    localStorage.setItem(key, JSON.stringify(all));
    unstored = [];
  } catch {
    unstored = all;
  }
}
