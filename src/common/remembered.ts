/** It works each answer out once, and keeps it for as long as its argument lives. So that must not change. */
export function remembered<Key extends object, Answer>(answer: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new WeakMap<Key, Answer>();
  return (key) => (answers.has(key) ? answers : answers.set(key, answer(key))).get(key) as Answer;
}

/** It is worked out when it is first asked for. */
export function once<Answer>(answer: () => Answer): () => Answer {
  const known = remembered(answer);
  return () => known(answer);
}
