// The chosen columns over their usable rows, or the reason why they cannot be fitted.
import { sum } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted } from '../../common/words';
import { profileColumn, type ColumnProfile } from '../../model/data/scaling';
import { fewestGroupRows } from '../../model/mixture/specification';
import { columnAt, findColumn, referenceTo } from '../../table/columns/references';
import type { Table } from '../../table/columns/table';
import {
  categoryPredictor,
  FEWEST_LEVEL_ROWS,
  numberPredictor,
  unknownLevelNotes,
  type ReadPredictor,
} from '../columns/predictors';
import { codesOf, usableRows, type Codes } from '../columns/usable-rows';
import { termsOf } from '../frame/frame';
import { needsCovariates } from '../request/combinations';
import type { FitOptions } from '../request/options';
import { columnsOf, type Request } from '../request/request';
import { candidateSides, type Dimensions } from '../request/sides';
import {
  checkFilled,
  checkPairs,
  checkRank,
  checkRows,
  checkSpread,
  neverTogether,
  pairsNeverTogether,
} from './refusals';
import { ColumnError } from './suggested';

export interface Measured {
  readonly request: Request;
  readonly options: FitOptions;
  /** Its columns are the covariates, the responses, and then the numbers that are allowed for. */
  readonly table: Table;
  readonly codes: readonly Codes[];
  /** The covariates and responses, untransformed. */
  readonly profiles: readonly ColumnProfile[];
  readonly predictors: readonly ReadPredictor[];
  readonly dimensions: Required<Dimensions>;
  readonly notes: readonly string[];
  readonly requireRows: (needed: number, purpose: string) => void;
}

const MOST_TERMS = 100;

export function measure(whole: Table, request: Request, options: FitOptions): Measured {
  const { covariates, responses, categorical, allowFor, allowForLevels } = columnsOf(request);
  const levelled = [...categorical, ...allowForLevels];
  const count = covariates.length + responses.length;
  const chosen = [...covariates, ...responses, ...allowFor].map((reference) =>
    columnAt(whole, whole.columns, reference),
  );
  const defective = chosen.find(({ defect }) => defect);
  if (defective?.defect) throw new ColumnError(defective.position, defective.defect);
  const codes = chosen.map((column) => codesOf(whole, column, options.missingCodes));
  const { missing = 'skip' } = options;
  const table = usableRows(
    { ...whole, columns: chosen },
    {
      codes,
      missing,
      isRequired: (column) =>
        missing === 'skip' || (column < covariates.length && needsCovariates(options, responses.length > 0)),
      categories: levelled.map((reference) => findColumn(whole.headings, reference).position),
    },
  );
  const measurements = table.columns.slice(0, count);
  const apart = pairsNeverTogether(missing === 'skip' ? chosen.slice(0, count) : measurements);
  checkPairs(apart, missing === 'skip' ? chosen : measurements.slice(covariates.length), missing);

  const requireRows = (needed: number, purpose: string): void =>
    checkRows(table, chosen.slice(0, count), covariates.length, needed, purpose);
  const rowsNeeded = (terms: number): number =>
    Math.max(
      4,
      Math.min(
        ...candidateSides({ covariates: covariates.length, terms, responses: responses.length }, options).map(
          fewestGroupRows,
        ),
      ),
    );
  requireRows(rowsNeeded(0), 'one group');
  checkFilled(measurements, rowsNeeded(0));
  const profiles = table.columns.map(({ values }) => profileColumn(values));
  checkSpread(table, profiles, covariates.length, responses.length);

  const categories = levelled.map((reference) => columnAt(table, table.categories, reference));
  const referenceOf = ({ position }: { position: number }): string =>
    referenceTo(table.headings, table.headings[position]);
  const predictors = [
    ...categories.map((column, index) => categoryPredictor(column, referenceOf(column), index >= categorical.length)),
    ...table.columns
      .slice(count)
      .map((column, index) => numberPredictor(column, referenceOf(column), codes[count + index])),
  ];
  const terms = sum(predictors.map(({ predictor }) => predictor.terms.length));
  if (terms > MOST_TERMS)
    throw new InputError(
      `The categories have ${terms} levels to estimate, and the limit is ${MOST_TERMS}. Choose fewer.`,
    );
  const own = termsOf({ predictors: predictors.slice(0, categorical.length).map(({ predictor }) => predictor) }).length;
  requireRows(rowsNeeded(own) + terms - own, `one group and ${counted(terms, 'level')}`);
  const dimensions = { covariates: covariates.length, terms: own, responses: responses.length };
  checkRank(
    { ...table, columns: measurements },
    profiles.slice(0, count),
    request,
    candidateSides(dimensions, options),
  );

  const notes = [
    ...categories.flatMap((column, index) =>
      unknownLevelNotes(predictors[index], column, `A level needs ${FEWEST_LEVEL_ROWS} rows`),
    ),
    ...apart
      .slice(0, 1)
      .map(
        (pair) => `${neverTogether(pair)} Nothing is known of how they relate, so each is judged without the other.`,
      ),
  ];
  return {
    request,
    options,
    table,
    codes,
    profiles: profiles.slice(0, count),
    predictors,
    dimensions,
    notes,
    requireRows,
  };
}
