// Every task that an analysis can hand to a thread.
import { judgeBatch } from '../checking/cells/judge-batch';
import type { Runner } from '../common/runner';
import { FITTING_TASKS } from '../fitting/run/tasks';

const TASKS = { ...FITTING_TASKS, judge: judgeBatch };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;
export type AnalysisRunner = Runner<typeof TASKS>;

export function performTask<Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskOutput<Name> {
  const tasks: { [Each in TaskName]: (input: TaskInput<Each>) => TaskOutput<Each> } = TASKS;
  return tasks[name](input);
}

/** Runs each task on the calling thread. */
export const INLINE_RUNNER: AnalysisRunner = {
  width: 1,
  run: (name, input) => Promise.resolve().then(() => performTask(name, input)),
};
