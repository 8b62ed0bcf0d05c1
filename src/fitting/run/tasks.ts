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
import { deepen, mergeLarger, splitSmaller } from '../../model/search/deepen';
import { finish, type Finished, type Finishing } from '../../model/search/finish';
import { explore, refine, seekRareGroup } from '../../model/search/search';
import { bestFrom, finishLean, pruned, splitGroups } from '../../model/search/steady';
import { sparedParameters } from '../../model/search/thrift';

type Scored = Finished & { readonly criteria: Record<Criterion, number>; readonly spared: number };

function scored({ specification, data }: Finishing, finished: Finished, spared: number): Scored {
  const { parameters, logLikelihood } = finished.fit;
  const likelihood = new Likelihood(specification, data);
  const [all, kept] = [groupingOf(likelihood, parameters).membership, likelihood.trimming(parameters)?.kept];
  const membership = kept ? all.filter((_, row) => kept[row]) : all;
  return {
    ...finished,
    spared,
    criteria: criteriaOf(logLikelihood, parameterCount(specification) - spared, membership),
  };
}

export const FITTING_TASKS = {
  explore,
  refine,
  seekRareGroup,
  deepen,
  mergeLarger,
  splitSmaller,
  finish: (finishing: Finishing): Scored => scored(finishing, finish(finishing), 0),
  splitGroups,
  bestFrom,
  pruned,
  finishLean(finishing: Finishing & { readonly idle: readonly number[] }): Scored {
    const finished = finishLean(finishing);
    return scored(finishing, finished, sparedParameters(finishing.specification, finished.fit, finishing.idle));
  },
  assess,
  label: ({ model, data }: { model: FittedModel; data: Dataset }): RowResults => labelRows(model, data),
  informationPart,
  errors: uncertaintyOf,
};

export type FitRunner = Runner<typeof FITTING_TASKS>;
