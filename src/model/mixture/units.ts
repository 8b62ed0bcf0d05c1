// Between the standardised units in which models are fitted and the file's own.
import { positionsWhere, tabulate } from '../../common/arrays';
import type { Scaling } from '../data/scaling';
import type { Rows } from '../maths/matrices';
import type { Side } from './specification';

/** The scalings that undo these: converting with them goes from the file's units to standardised ones. */
export function inverted(scalings: readonly Scaling[]): Scaling[] {
  return scalings.map(({ centre, scale }) => ({ centre: -centre / scale, scale: 1 / scale }));
}

/** From standardised units to the file's, on each column's transformed scale. */
export function convertCoefficients(coefficients: Rows, side: Side, scalings: readonly Scaling[]): Rows {
  return withEffects(rescale(coefficients, side, scalings, 1), side, scalings, { own: 1, inherited: -1 });
}

export function standardiseCoefficients(coefficients: Rows, side: Side, scalings: readonly Scaling[]): Rows {
  const bare = withEffects(coefficients, side, scalings, { own: -1, inherited: 1 });
  return rescale(bare.slice(0, 1 + side.design.length), side, inverted(scalings), 1);
}

/** The linear part of the conversion, which is all that applies to a difference of coefficients. */
export function convertCoefficientChange(change: Rows, side: Side, scalings: readonly Scaling[]): Rows {
  return withEffects(rescale(change, side, scalings, 0), side, scalings, { own: 0, inherited: -1 });
}

/** A term's coefficient gains its effect on the target, and loses what it passes on through the covariates. Shared terms get rows too. */
function withEffects(
  coefficients: Rows,
  { role, design, targets }: Side,
  scalings: readonly Scaling[],
  signs: { own: number; inherited: number },
): Rows {
  if (role === 'covariates') return coefficients;
  const terms = [...design, ...positionsWhere(scalings.length, (column) => scalings[column].isShared === true)];
  const result = tabulate(1 + terms.length, (row) => targets.map((_, target) => coefficients.at(row)?.[target] ?? 0));
  targets.forEach((column, target) => {
    const carry = ({ effects = [] }: Scaling, factor: number): void => {
      for (const { column: term, size } of effects) {
        result[1 + terms.indexOf(term)][target] += factor * size;
        result[0][target] -= factor * size * scalings[term].centre;
      }
    };
    carry(scalings[column], signs.own);
    design.forEach((covariate, index) => carry(scalings[covariate], signs.inherited * coefficients[1 + index][target]));
  });
  return result;
}

function rescale([intercepts, ...slopes]: Rows, side: Side, scalings: readonly Scaling[], centres: 0 | 1): Rows {
  const targetScale = (target: number): number => scalings[side.targets[target]].scale;
  const converted = slopes.map((row, predictor) =>
    row.map((value, target) => (value * targetScale(target)) / scalings[side.design[predictor]].scale),
  );
  const atOrigin = (value: number, target: number): number =>
    converted.reduce(
      (rest, row, predictor) => rest - row[target] * scalings[side.design[predictor]].centre,
      value * targetScale(target) + centres * scalings[side.targets[target]].centre,
    );
  return [intercepts.map(atOrigin), ...converted];
}

export function convertCovariance(covariance: Rows, side: Side, scalings: readonly Scaling[]): Rows {
  const scale = (target: number): number => scalings[side.targets[target]].scale;
  return covariance.map((row, i) => row.map((value, j) => value * (scale(i) * scale(j))));
}
