import { computed, effect, signal, untracked, type ReadonlySignal } from "@preact/signals-core";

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
