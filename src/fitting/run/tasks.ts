// The units of work that a fit hands out.
import type { Runner } from '../../common/runner';
import type { Dataset } from '../../model/data/dataset';
import { assess } from '../../model/inference/assess';
import { informationPart, uncertaintyOf } from '../../model/inference/uncertainty';
import { Likelihood } from '../../model/kernel/likelihood';
import { groupingOf } from '../../model/kernel/posteriors';
import { labelRows, type FittedModel } from '../../model/labels/label-rows';
import type { RowResults } from '../../model/labels/labels';
import { criteriaOf, type Criterion } from '../../model/mixture/criteria';
import { parameterCount } from '../../model/mixture/specification';
import { finish, type Finished, type Finishing } from '../../model/search/finish';
import { explore, refine, seekRareGroup } from '../../model/search/search';

function finishAndScore(finishing: Finishing): Finished & { criteria: Record<Criterion, number> } {
  const { specification, data } = finishing;
  const finished = finish(finishing);
  const { membership } = groupingOf(new Likelihood(specification, data), finished.fit.parameters);
  return { ...finished, criteria: criteriaOf(finished.fit.logLikelihood, parameterCount(specification), membership) };
}

export const FITTING_TASKS = {
  explore,
  refine,
  seekRareGroup,
  finish: finishAndScore,
  assess,
  label: ({ model, data }: { model: FittedModel; data: Dataset }): RowResults => labelRows(model, data),
  informationPart,
  errors: uncertaintyOf,
};

export type FitRunner = Runner<typeof FITTING_TASKS>;
