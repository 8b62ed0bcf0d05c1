// How a table's columns become a dataset's: transformed, freed of the predictors' effects, and standardised.
import { doublesOf } from '../../common/arrays';
import { remembered } from '../../common/remembered';
import type { Scaling } from '../../model/data/scaling';
import { bendAt, type Knots } from '../../model/data/spline';
import { transformed, untransformed } from '../../model/data/transforms';
import type { DistributionName } from '../../model/distributions/list';
import { termValue, type Predictor, type Term } from '../columns/predictors';
import type { LabelledTable } from '../columns/usable-rows';
import type { Dimensions } from '../request/sides';

/** How a modelled column is written and scaled. */
export interface CellScale extends Omit<Scaling, 'effects'> {
  readonly isDate: boolean;
  /** Its values are seconds, which the file writes with colons. */
  readonly isDuration?: boolean;
  /** The decimals to which nearly all its values are written. */
  readonly decimals?: number;
  /** More than a few of its values are 0, so another is no sign of a gap. */
  readonly hasZeros?: boolean;
  /** None of its values is below 0, so none is expected to be. */
  readonly isAmount?: boolean;
}

export interface ColumnReport extends CellScale {
  readonly name: string;
  /** How to find the column in another file. */
  readonly reference: string;
  /** The unit that its cells have after their numbers. */
  readonly unit?: string;
  /** That of a response which is no measurement. It is fitted as it is, and its line is the log of its rate or its odds. */
  readonly distribution?: DistributionName;
  /** The two words that stand for 0 and 1. */
  readonly answers?: readonly [no: string, yes: string];
  /** The values that stand for "missing", if there are any. */
  readonly missingCodes?: readonly number[];
}

/** A term of the lines: a transformed covariate, less the `origin`, to a power. */
export interface Power extends Term {
  readonly covariate: number;
  readonly power: number;
  readonly origin: number;
}

/** A term of a natural spline in a transformed covariate. */
export interface Bend extends Term {
  readonly covariate: number;
  readonly knots: Knots;
}

export type CurveShape = Omit<Power, keyof Term> | Omit<Bend, keyof Term>;

type Cells = Pick<LabelledTable, 'columns' | 'predictors'>;

export interface Frame {
  readonly responses: readonly string[];
  /** The numeric ones that are no predictors. */
  readonly covariates: readonly string[];
  /** The covariates, then the responses. */
  readonly columns: readonly ColumnReport[];
  readonly powers?: readonly Power[];
  readonly bends?: readonly Bend[];
  readonly predictors?: readonly Predictor[];
  /** The column that holds a count's exposure. */
  readonly offset?: { readonly name: string; readonly reference: string };
  /** All the rows with one value of it are in one group. With levels, each such subject has an intercept of its own. */
  readonly subjectColumn?: { readonly name: string; readonly reference: string; readonly hasLevels: boolean };
}

export function curveTermsOf({ powers = [], bends = [] }: Pick<Frame, 'powers' | 'bends'>): (Power | Bend)[] {
  return [...powers, ...bends];
}

/** The curves' terms, then the predictors'. */
export const termsOf = remembered((frame: Pick<Frame, 'powers' | 'bends' | 'predictors'>): readonly Term[] => [
  ...curveTermsOf(frame),
  ...(frame.predictors ?? []).flatMap(({ terms }) => terms),
]);

export function dimensionsOf(frame: Frame): Dimensions {
  const { covariates, bends, responses } = frame;
  return {
    covariates: covariates.length,
    terms: ownTermCount(frame),
    bends: bends?.length,
    responses: responses.length,
    distribution: frame.columns.at(-1)?.distribution,
  };
}

function ownTermCount({ powers, bends, predictors = [] }: Frame): number {
  return termsOf({ powers, bends, predictors: predictors.filter(({ isShared }) => !isShared) }).length;
}

/** From an entry per column and one per term, to the order of a dataset. The shared terms follow its last column. */
export function inDatasetOrder<T>(frame: Frame, columns: readonly T[], terms: readonly T[]): T[] {
  const [covariates, own] = [frame.covariates.length, ownTermCount(frame)];
  return [...columns.slice(0, covariates), ...terms.slice(0, own), ...columns.slice(covariates), ...terms.slice(own)];
}

/** Which of the frame's columns a dataset's column is. It must not be a term. */
export function frameColumn(frame: Frame, column: number): number {
  return column < frame.covariates.length ? column : column - ownTermCount(frame);
}

export function scalingsOf(frame: Frame): Scaling[] {
  const [terms, own] = [termsOf(frame), ownTermCount(frame)];
  const columns = frame.columns.map(({ centre, scale, transform, shift }, index): Scaling => ({
    centre,
    scale,
    transform,
    shift,
    effects: terms.map(({ effects }, term) => ({
      column: term + (term < own ? frame.covariates.length : frame.columns.length),
      size: effects[index],
    })),
  }));
  const ofTerms = terms.map(({ centre, scale }, term) => ({ centre, scale, isShared: term >= own }));
  return inDatasetOrder(frame, columns, ofTerms);
}

/** Takes the transformed covariate. Where that is not known, the term has its usual value. */
export function curveAt(term: CurveShape & Pick<Term, 'centre'>, value: number): number {
  if (!Number.isFinite(value)) return term.centre;
  return 'knots' in term ? bendAt(term.knots, value) : (value - term.origin) ** term.power;
}

/** A column per term. */
export function termValues({ columns, powers, bends, predictors = [] }: Frame, cells: Cells): Float64Array[] {
  return [
    ...curveTermsOf({ powers, bends }).map((term) =>
      cells.columns[term.covariate].values.map((value) => curveAt(term, transformed(value, columns[term.covariate]))),
    ),
    ...predictors.flatMap((predictor, index) =>
      predictor.terms.map((_, term) => doublesOf(cells.predictors[index], (cell) => termValue(predictor, term, cell))),
    ),
  ];
}

/** A row's values of the terms. */
export function termsAt({ columns, powers, bends, predictors = [] }: Frame, cells: Cells, row: number): number[] {
  return [
    ...curveTermsOf({ powers, bends }).map((term) =>
      curveAt(term, transformed(cells.columns[term.covariate].values[row], columns[term.covariate])),
    ),
    ...predictors.flatMap((predictor, index) =>
      predictor.terms.map((_, term) => termValue(predictor, term, cells.predictors[index][row])),
    ),
  ];
}

/** Per column. A curve over a missing covariate has no closed form, so such a row's responses count as gaps too. */
export function modelledValues(
  { covariates, powers, bends }: Frame,
  { columns }: Pick<Cells, 'columns'>,
): Float64Array[] {
  const gappy = curveTermsOf({ powers, bends })
    .map(({ covariate }) => columns[covariate].values)
    .filter((values) => values.includes(NaN));
  return columns.map(({ values }, column) =>
    column < covariates.length || gappy.length === 0
      ? values
      : values.map((value, row) => (gappy.some((own) => Number.isNaN(own[row])) ? NaN : value)),
  );
}

/** What a row's terms add to one of the frame's columns, on that column's scale. */
export function effectOn(frame: Frame, column: number, terms: readonly number[]): number {
  const all = termsOf(frame);
  let total = 0;
  for (let term = 0; term < all.length; term++) total += all[term].effects[column] * (terms[term] - all[term].centre);
  return total;
}

/** The file's value that a standardised one stands for, in a row with these terms. */
export function fileValue(frame: Frame, column: number, terms: readonly number[], standardised: number): number {
  const { centre, scale } = frame.columns[column];
  return untransformed(centre + scale * standardised + effectOn(frame, column, terms), frame.columns[column]);
}
