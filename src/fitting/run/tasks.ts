// The units of work that a fit hands out.
import type { Runner } from '../../common/runner';
import type { Dataset } from '../../model/data/dataset';
import { assess } from '../../model/inference/assess';
import { informationPart, uncertaintyOf } from '../../model/inference/uncertainty';
import { labelRows, type FittedModel } from '../../model/labels/label-rows';
import type { RowResults } from '../../model/labels/labels';
import { SEARCH_TASKS } from '../../model/search/job';

export const FITTING_TASKS = {
  ...SEARCH_TASKS,
  assess,
  label: ({ model, data }: { model: FittedModel; data: Dataset }): RowResults => labelRows(model, data),
  informationPart,
  errors: uncertaintyOf,
};

export type FitRunner = Runner<typeof FITTING_TASKS>;
