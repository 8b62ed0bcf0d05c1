// The chosen columns over their usable rows, or the first reason to refuse them.
import { indices, sum } from '../../common/arrays';
import { counted } from '../../common/words';
import { transformedColumns, type Columns } from '../../model/choice/effects';
import { asCounts, profileColumn, type ColumnProfile } from '../../model/data/scaling';
import type { Transformation } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';
import { columnAt, findColumn, referenceTo } from '../../table/columns/references';
import type { ReadColumn, Table } from '../../table/columns/table';
import { misfitOf, withExposure } from '../columns/discrete';
import {
  categoryPredictor,
  FEWEST_LEVEL_ROWS,
  numberPredictor,
  unknownLevelNotes,
  type ReadPredictor,
} from '../columns/predictors';
import { subjectsOf } from '../columns/subjects';
import { codesOf, usableRows, type Codes } from '../columns/usable-rows';
import { conflictWith, needsCovariates } from '../request/conflicts';
import type { FitOptions } from '../request/options';
import {
  choiceOf,
  chosenColumns,
  columnsOf,
  namedSubject,
  useOf,
  type ColumnChoice,
  type Request,
} from '../request/request';
import { candidateSides, fewestRowsFor, isDiscrete } from '../request/sides';
import {
  collinearity,
  isRefusal,
  neverTogether,
  pairsNeverTogether,
  tooFewNumbers,
  tooFewRows,
  unrelatedPair,
  unusableLevels,
  unusableSpread,
  unusableSubjects,
  type Counted,
  type Refusal,
} from './refusals';
import type { Proposal } from './proposal';

export interface UsableColumns extends Counted {
  readonly request: Request;
  readonly options: FitOptions;
  readonly codes: readonly Codes[];
  /** The covariates and responses, untransformed. */
  readonly profiles: readonly ColumnProfile[];
  readonly predictors: readonly ReadPredictor[];
  readonly exposures?: Float64Array;
  readonly notes: readonly string[];
}

const MOST_TERMS = 100;
const FEWEST_ROWS = 4;

export function usableColumns(whole: Table, request: Request, options: FitOptions): UsableColumns | Refusal {
  const { covariates, responses, categorical, allowFor, allowForLevels } = columnsOf(request);
  const [levelled, count] = [[...categorical, ...allowForLevels], covariates.length + responses.length];
  const { missing } = options;
  const distribution = distributionOf({ distribution: options.yDistribution });
  const conflict = distribution && conflictWith(distribution, options, request);
  if (conflict) return { refusal: conflict };
  const chosen = [...covariates, ...responses, ...allowFor, ...(request.offset ? [request.offset] : [])].map(
    (reference) => columnAt(whole, whole.columns, reference),
  );
  const defective = chosen.find(({ defect }) => defect);
  if (defective?.defect) return { position: defective.position, ...defective.defect };
  // A count of 0 is no gap.
  const codes = chosen.map((column, index) =>
    codesOf(whole, column, distribution && index === count - 1 ? { ...options, missing: 'skip' } : options),
  );
  const exposureAt = request.offset ? chosen.length - 1 : chosen.length;
  const isRequired = (column: number): boolean =>
    missing === 'skip' ||
    column === exposureAt ||
    (column < covariates.length && needsCovariates(options, responses.length > 0));
  const positions = levelled.map((reference) => findColumn(whole.headings, reference).position);
  const exposed = withExposure({ ...whole, columns: chosen }, chosen.at(exposureAt));
  const usable = usableRows(exposed, { codes, missing, isRequired, categories: positions });
  const table = { ...usable, columns: usable.columns.slice(0, exposureAt) };
  const exposures = usable.columns.at(exposureAt)?.values;
  const misfit = distribution && misfitOf(distribution, table.columns[count - 1], table.lines);
  if (misfit) return { refusal: misfit };

  const [asRead, measurements] = [chosen, table.columns].map((columns) => columns.slice(0, count));
  const categories = levelled.map((reference) => columnAt(table, table.categories, reference));
  const profiles = table.columns.map(({ values }) => profileColumn(values));
  const apart = pairsNeverTogether(missing === 'skip' ? asRead : measurements);
  const bare = {
    covariates: covariates.length,
    terms: 0,
    responses: responses.length,
    distribution: distribution?.name,
  };
  const rowsNeeded = (terms: number): number => Math.max(FEWEST_ROWS, fewestRowsFor({ ...bare, terms }, options));
  const inColumns =
    unrelatedPair(apart, missing === 'skip' ? chosen : measurements.slice(covariates.length), missing) ??
    tooFewRows({ table, asRead, dimensions: bare }, rowsNeeded(0), 'one group') ??
    tooFewNumbers(measurements, rowsNeeded(0)) ??
    unusableSpread({ table, asRead, dimensions: bare }, profiles) ??
    categories.map(unusableLevels).find(Boolean) ??
    unusableSubjects(table, measurements, request, options);
  if (inColumns) return inColumns;

  const referenceOf = ({ position }: { position: number }): string =>
    referenceTo(table.headings, table.headings[position]);
  const predictors = [
    ...categories.map((column, index) => categoryPredictor(column, referenceOf(column), index >= categorical.length)),
    ...table.columns
      .slice(count)
      .map((column, index) => numberPredictor(column, referenceOf(column), codes[count + index].values)),
  ];
  const [ownTerms, terms] = [predictors.slice(0, categorical.length), predictors].map((some) =>
    sum(some.map(({ predictor }) => predictor.terms.length)),
  );
  if (terms > MOST_TERMS)
    return {
      refusal: `The categories have ${terms} levels to estimate, and the limit is ${MOST_TERMS}. Choose fewer.`,
    };
  const dimensions = { ...bare, terms: ownTerms };
  const notes = categories.flatMap((column, index) =>
    unknownLevelNotes(predictors[index], column, `A level needs ${FEWEST_LEVEL_ROWS} rows`),
  );
  if (apart.length > 0)
    notes.push(`${neverTogether(apart[0])} Nothing is known of how they relate, so each is judged without the other.`);
  const own = profiles.slice(0, count);
  const found = { request, options, table, asRead, codes, profiles: own, predictors, exposures, dimensions, notes };
  return (
    tooFewRows(found, rowsNeeded(ownTerms) + terms - ownTerms, `one group and ${counted(terms, 'level')}`) ??
    collinearity({ ...table, columns: measurements }, own, request, candidateSides(dimensions, options)) ??
    found
  );
}

/** The covariates, then the responses. */
export function measurementsOf({ table, profiles }: UsableColumns): ReadColumn[] {
  return table.columns.slice(0, profiles.length);
}

/** Some or all of those, each on its scale. */
export function scaledMeasurements(
  { table, profiles, dimensions }: UsableColumns,
  transformations: readonly Transformation[],
  columns: readonly number[] = indices(profiles.length),
): Columns {
  return transformedColumns(
    columns.map((at) => table.columns[at].values),
    columns.map((at) => transformations[at]),
    columns.map((at) => (isDiscrete(dimensions, at) ? asCounts(profiles[at]) : profiles[at])),
  );
}

/** Their values for choosing scales and curves, in which a discrete response stands on the scale of its line. */
export function lineValuesOf(usable: UsableColumns): Float64Array[] {
  const link = distributionOf(usable.dimensions)?.link;
  return measurementsOf(usable).map(({ values }, column) =>
    link && isDiscrete(usable.dimensions, column)
      ? values.map((value, row) => link.start(value) - Math.log(usable.exposures?.[row] ?? 1))
      : values,
  );
}

/** Per row, a number for its subject. */
export function subjectsIn({ table, request }: UsableColumns): Int32Array | undefined {
  const subject = namedSubject(request);
  return subject === undefined ? undefined : subjectsOf(columnAt(table, table.categories, subject)).ofRow;
}

/** A column that the user did not ask for is never the reason for a refusal: it is left out, and `leftOut` says why. */
export function withoutRefusedColumns(
  { table, request }: Proposal,
  fewestCovariates: number,
  look: (request: Request) => UsableColumns | Refusal,
): { columns: UsableColumns; leftOut: Map<number, string> } | Refusal {
  const leftOut = new Map<number, string>();
  for (let choice = request; ;) {
    const found = look(choice);
    if (!isRefusal(found)) return { columns: found, leftOut };
    const { position = -1, note = '' } = found;
    const culprit = request.dispensable?.find((column) => findColumn(table.headings, column).position === position);
    const measurements = [...choice.covariates, ...choice.responses];
    const isLast = choice.covariates.length <= fewestCovariates || measurements.length === 1;
    if (culprit === undefined || (isLast && measurements.includes(culprit))) return found;
    choice = { ...choice, ...without(choice, culprit) };
    leftOut.set(position, note);
  }
}

/** The last covariate stands in for the only response. */
function without(choice: ColumnChoice, culprit: string): ColumnChoice {
  const rest = choiceOf(chosenColumns(choice), (column) => (column === culprit ? undefined : useOf(choice, column)));
  const { covariates, responses } = rest;
  return responses.length === 0 && choice.responses.length > 0
    ? { ...rest, covariates: covariates.slice(0, -1), responses: covariates.slice(-1) }
    : rest;
}
