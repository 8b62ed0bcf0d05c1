// The units of work that an analysis hands out. Each is a pure function of its input, so the
// result cannot depend on which thread runs it, or when.
import { judgeBatch } from '../../checking/cells/find-suspects';
import type { Dataset } from '../../model/data/dataset';
import { assess } from '../../model/inference/assess';
import { informationPart, uncertaintyOf } from '../../model/inference/uncertainty';
import { Likelihood } from '../../model/kernel/likelihood';
import { groupingOf } from '../../model/kernel/posteriors';
import { labelRows, type FittedModel } from '../../model/labels/label-rows';
import type { RowResults } from '../../model/labels/labels';
import { criteriaOf } from '../../model/mixture/criteria';
import { parameterCount } from '../../model/mixture/specification';
import { finish, type Finished, type Finishing } from '../../model/search/finish';
import { explore, refine, seekRareGroup } from '../../model/search/search';
import type { Candidate } from './candidate';

function finishAndScore(finishing: Finishing): Finished & Pick<Candidate, 'criteria'> {
  const { specification, data } = finishing;
  const finished = finish(finishing);
  const { membership } = groupingOf(new Likelihood(specification, data), finished.fit.parameters);
  return { ...finished, criteria: criteriaOf(finished.fit.logLikelihood, parameterCount(specification), membership) };
}

const TASKS = {
  explore,
  refine,
  seekRareGroup,
  finish: finishAndScore,
  assess,
  label: ({ model, data }: { model: FittedModel; data: Dataset }): RowResults => labelRows(model, data),
  informationPart,
  errors: uncertaintyOf,
  judge: judgeBatch,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

export interface Runner {
  /** How many tasks it runs at once. */
  readonly width: number;
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
}

export function performTask<Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskOutput<Name> {
  const tasks: { [Each in TaskName]: (input: TaskInput<Each>) => TaskOutput<Each> } = TASKS;
  return tasks[name](input);
}

/** Runs each task on the calling thread. */
export const INLINE_RUNNER: Runner = {
  width: 1,
  run: (name, input) => Promise.resolve().then(() => performTask(name, input)),
};
