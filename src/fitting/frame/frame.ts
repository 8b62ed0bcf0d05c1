// How a table's columns become a dataset's: transformed, freed of the predictors' effects, and standardised.
import { sum } from '../../common/arrays';
import type { Scaling } from '../../model/data/scaling';
import { untransformed } from '../../model/data/transforms';
import { termValue, type Predictor, type PredictorCells, type Term } from '../columns/predictors';
import type { Dimensions } from '../request/sides';

/** How a modelled column is written and scaled. */
export interface CellScale extends Omit<Scaling, 'effects'> {
  readonly isDate: boolean;
  /** The decimals to which nearly all its values are written. */
  readonly decimals?: number;
  /** More than a few of its values are 0, so another is no sign of a gap. */
  readonly hasZeros?: boolean;
}

export interface ColumnReport extends CellScale {
  readonly name: string;
  /** How to find the column in another file. */
  readonly reference: string;
  /** The unit that its cells have after their numbers. */
  readonly unit?: string;
  /** The values that stand for "missing", if there are any. */
  readonly missingCodes?: readonly number[];
}

export interface Frame {
  readonly responses: readonly string[];
  /** The numeric ones that are no predictors. */
  readonly covariates: readonly string[];
  /** The covariates, then the responses. */
  readonly columns: readonly ColumnReport[];
  readonly predictors?: readonly Predictor[];
}

export function termsOf({ predictors = [] }: Pick<Frame, 'predictors'>): Term[] {
  return predictors.flatMap(({ terms }) => terms);
}

export function dimensionsOf(frame: Frame): Required<Dimensions> {
  return { covariates: frame.covariates.length, terms: ownTermCount(frame), responses: frame.responses.length };
}

function ownTermCount({ predictors = [] }: Frame): number {
  return termsOf({ predictors: predictors.filter(({ isShared }) => !isShared) }).length;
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
  const terms = termsOf(frame);
  const columns = frame.columns.map(({ centre, scale, transform, shift }, index): Scaling => ({
    centre,
    scale,
    transform,
    shift,
    effects: terms.map(({ effects }, term) => ({
      column: term + (term < ownTermCount(frame) ? frame.covariates.length : frame.columns.length),
      size: effects[index],
    })),
  }));
  return inDatasetOrder(
    frame,
    columns,
    terms.map(({ centre, scale }, term) => ({ centre, scale, isShared: term >= ownTermCount(frame) })),
  );
}

/** A column per term, from a column per predictor. */
export function termValues({ predictors = [] }: Frame, cells: readonly PredictorCells[]): Float64Array[] {
  return predictors.flatMap((predictor, index) =>
    predictor.terms.map((_, term) => cells[index].map((cell) => termValue(predictor, term, cell))),
  );
}

/** A row's values of the predictors' terms. */
export function termsAt({ predictors = [] }: Frame, cells: readonly PredictorCells[], row: number): number[] {
  return predictors.flatMap((predictor, index) =>
    predictor.terms.map((_, term) => termValue(predictor, term, cells[index][row])),
  );
}

/** What a row's terms add to one of the frame's columns, on that column's scale. */
export function effectOn(frame: Frame, column: number, terms: readonly number[]): number {
  return sum(termsOf(frame).map(({ effects, centre }, term) => effects[column] * (terms[term] - centre)));
}

/** The file's value that a standardised one stands for, in a row with these terms. */
export function fileValue(frame: Frame, column: number, terms: readonly number[], standardised: number): number {
  const { centre, scale } = frame.columns[column];
  return untransformed(centre + scale * standardised + effectOn(frame, column, terms), frame.columns[column]);
}
