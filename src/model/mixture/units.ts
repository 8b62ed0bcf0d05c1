// Between the standardised units in which models are fitted and the file's own.
import type { Scaling } from '../data/scaling';
import type { Rows } from '../maths/matrices';
import type { Side } from './specification';

/** The scalings that undo these: converting with them goes from the file's units to standardised ones. */
export function inverted(scalings: readonly Scaling[]): Scaling[] {
  return scalings.map(({ centre, scale }) => ({ centre: -centre / scale, scale: 1 / scale }));
}

export function convertCoefficients(coefficients: Rows, side: Side, scalings: readonly Scaling[]): Rows {
  const [intercepts, ...slopes] = convertCoefficientChange(coefficients, side, scalings);
  return [intercepts.map((value, target) => value + scalings[side.targets[target]].centre), ...slopes];
}

/** The linear part of the conversion, which is all that applies to a difference of coefficients. */
export function convertCoefficientChange(
  [intercepts, ...slopes]: Rows,
  side: Side,
  scalings: readonly Scaling[],
): Rows {
  const targetScale = (target: number): number => scalings[side.targets[target]].scale;
  const converted = slopes.map((row, predictor) =>
    row.map((value, target) => (value * targetScale(target)) / scalings[side.design[predictor]].scale),
  );
  const atOrigin = (value: number, target: number): number =>
    converted.reduce(
      (rest, row, predictor) => rest - row[target] * scalings[side.design[predictor]].centre,
      value * targetScale(target),
    );
  return [intercepts.map(atOrigin), ...converted];
}

export function convertCovariance(covariance: Rows, side: Side, scalings: readonly Scaling[]): Rows {
  const scale = (target: number): number => scalings[side.targets[target]].scale;
  return covariance.map((row, i) => row.map((value, j) => value * (scale(i) * scale(j))));
}
