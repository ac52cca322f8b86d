import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";
import { LatestTask } from "./latest-task";

/** The answer to a question that changes. It is undefined until that of the newest question is in, and if asking fails. */
export function lookUp<Question, Answer>(
  question: ReadonlySignal<Question | undefined>,
  ask: (question: Question, outdated: AbortSignal) => Promise<Answer>,
): ReadonlySignal<Answer | undefined> {
  const last = signal<{ asked: Question; answer: Answer } | undefined>(undefined);
  effect(() => {
    const [asked, outdated] = [question.value, new AbortController()];
    if (asked === undefined) return undefined;
    untracked(() => ask(asked, outdated.signal)).then(
      (answer) => outdated.signal.aborted || (last.value = { asked, answer }),
      () => undefined,
    );
    return () => outdated.abort();
  });
  return computed(() => (last.value?.asked === question.value ? last.value?.answer : undefined));
}

interface Answered<Question, Answer> {
  asked: Question;
  answer?: Answer;
  error?: unknown;
}

/** For a picture under a slider: the last answer stays, with its question, until the next has come. */
export function keptAnswer<Question, Answer>(
  question: ReadonlySignal<Question>,
  ask: (question: Question, outdated: AbortSignal) => Promise<Answer>,
): { last: ReadonlySignal<Answered<Question, Answer> | undefined>; isCurrent(): boolean } {
  const [last, task] = [signal<Answered<Question, Answer> | undefined>(undefined), new LatestTask(60)];
  effect(() => {
    const asked = question.value;
    task.run(async (outdated) => {
      try {
        last.value = { asked, answer: await untracked(() => ask(asked, outdated)) };
      } catch (error) {
        if (!outdated.aborted) last.value = { asked, error };
      }
    });
  });
  return { last, isCurrent: () => last.value?.asked === question.value };
}
