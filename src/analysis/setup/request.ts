import type { OptionTexts } from './options';

export interface ColumnChoice {
  readonly responses: readonly string[];
  readonly covariates: readonly string[];
}

/** What to fit. Each column is given by its name or its 1-based position. */
export interface Request extends ColumnChoice {
  /** The columns that were proposed and merely accepted. Any of them that stands in the way of a fit is left out. */
  readonly suggested?: readonly string[];
  /** A column that gives the group of the rows in which it is filled. */
  readonly known?: string;
  /** A column with which the fitted groups are compared. */
  readonly compare?: string;
  readonly options: OptionTexts;
}
