// Work that may go to another thread. Each task is a pure function of its input, so the result cannot depend on
// which thread runs it, or when.

export type Tasks = Readonly<Record<string, (input: never) => unknown>>;

export interface Runner<Own extends Tasks> {
  /** How many tasks it runs at once. */
  readonly width: number;
  run<Name extends keyof Own>(name: Name, input: Parameters<Own[Name]>[0]): Promise<ReturnType<Own[Name]>>;
}

/** Runs each task on the calling thread. */
export function inlineRunner<Own extends Tasks>(tasks: Own): Runner<Own> {
  return {
    width: 1,
    run: (name, input) => Promise.resolve().then(() => tasks[name](input) as ReturnType<Own[typeof name]>),
  };
}
