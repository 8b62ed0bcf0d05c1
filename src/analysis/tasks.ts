// Every task that an analysis can hand to a thread.
import { judgeBatch } from '../checking/cells/judge-batch';
import { inlineRunner, type Runner } from '../common/runner';
import { PLANNING_TASKS } from '../fitting/choosing/plans';
import { FITTING_TASKS } from '../fitting/run/tasks';

const TASKS = { ...PLANNING_TASKS, ...FITTING_TASKS, judge: judgeBatch };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;
export type AnalysisRunner = Runner<typeof TASKS>;

export function performTask<Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskOutput<Name> {
  const tasks: { [Each in TaskName]: (input: TaskInput<Each>) => TaskOutput<Each> } = TASKS;
  return tasks[name](input);
}

export const INLINE_RUNNER: AnalysisRunner = inlineRunner(TASKS);
