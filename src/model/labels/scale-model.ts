// Skew, and scatter that grows along a line, pass for contamination and would flood a table with labels. Where the rows
// show either, a block gets a model of its log scale (Harvey, 1976), and a flag stands only if the row is extreme under it.
import { doublesOf, positionsWhere, sum, tabulate } from '../../common/arrays';
import { cell } from '../data/dataset';
import type { Likelihood } from '../kernel/likelihood';
import { posteriorsOf } from '../kernel/posteriors';
import { inversePositive, quadraticForm, type Rows } from '../maths/matrices';
import { combined, dot, leastSquares, spreadOf, type Column } from '../maths/weighted';
import type { Parameters } from '../mixture/parameters';
import { ownerOf } from '../mixture/specification';
import { termPenalty } from '../mixture/term-selection';
import type { Evidence } from './evidence';

/** It is in standardised units, in a saved report too. */
export interface ScaleModel {
  readonly targets: readonly LogScale[];
  /** The inverse of the deviations' second moments, once each is divided by its scale. */
  readonly precision: Rows;
}

interface LogScale {
  /** On 1, the deviation's sign, and then the block's design. */
  readonly coefficients: readonly number[];
  /** The highest among the rows that it was fitted to. It grows no further beyond them. */
  readonly most: number;
}

/** The scales are fitted under Student's t with these degrees of freedom, so that a few outliers do not set them. */
const FREEDOM = 4;
const SCORING_STEPS = 6;
/** Rows beyond this many times the extreme distance are no part of any shape. */
const FURTHEST = 4;
/** As a share of what a slope has to gain. Skew that is too slight to show in a line still fills a tail. */
const LEAST_EFFECT = 0.25;
const FEWEST_ROWS = 30;

/** Per group and side. A block whose scatter is even and symmetric has none. */
export function scaleModelsOf(
  likelihood: Likelihood,
  parameters: Parameters,
  evidence: readonly (readonly Evidence[])[],
): (ScaleModel | undefined)[][] {
  const { specification, data } = likelihood;
  const { groups, sides } = posteriorsOf(likelihood, parameters);
  const deviations = tabulate(data.columns, () => new Float64Array(data.rows));
  likelihood.inspect(parameters, (tile, first, rows) =>
    deviations.forEach((values, column) => {
      for (let row = 0; row < rows; row++)
        values[first + row] = tile.groups[groups[first + row]].deviations[column][row];
    }),
  );
  return evidence.map((blocks, group) =>
    specification.sides.map(({ design, targets, distribution }, side) => {
      if (distribution) return undefined;
      const isOwn = (row: number): boolean =>
        ownerOf(specification, groups[row], side) === ownerOf(specification, group, side);
      const rows = positionsWhere(
        data.rows,
        (row) => isOwn(row) && sides[side].distance[row] < FURTHEST * blocks[side].extremeDistance,
      );
      if (rows.length < FEWEST_ROWS) return undefined;
      return scaleModelOf(
        design.map((column) => doublesOf(rows, (row) => cell(data, row, column) || 0)),
        targets.map((column) => doublesOf(rows, (row) => deviations[column][row])),
        blocks[side].extremeDistance,
      );
    }),
  );
}

/** Its squared Mahalanobis distance. `deviations` has the block's targets, and `design` its other columns. */
export function scaledDistance(
  { targets, precision }: ScaleModel,
  deviations: readonly number[],
  design: readonly number[],
): number {
  const scaled = targets.map((own, target) => deviations[target] / scaleAt(own, Math.sign(deviations[target]), design));
  return quadraticForm(precision, scaled);
}

/** Of the deviations on one `side`: -1 or 1. */
export function scaleAt({ coefficients, most }: LogScale, side: number, design: readonly number[]): number {
  return Math.exp(Math.min(most, dot(coefficients, [1, side, ...design])));
}

function scaleModelOf(
  design: readonly Column[],
  deviations: readonly Column[],
  extremeDistance: number,
): ScaleModel | undefined {
  const targets = deviations.map((values) => logScaleOf([values.map(Math.sign), ...design], values));
  if (!targets.some(({ coefficients }) => coefficients.slice(1).some((slope) => slope !== 0))) return undefined;
  const scaled = deviations.map((values, target) => {
    const logs = combined([values.map(Math.sign), ...design], targets[target].coefficients, values.length);
    return values.map((value, row) => value / Math.exp(logs[row]));
  });
  const precisionUnder = (weights: Column): Rows | undefined => {
    const { mean, covariance } = spreadOf(scaled, weights);
    return inversePositive(covariance.map((row, i) => row.map((entry, j) => entry + mean[i] * mean[j])));
  };
  const first = precisionUnder(scaled[0].map(() => 1));
  if (!first) return undefined;
  const cellsAt = (row: number): number[] => scaled.map((values) => values[row]);
  const isUsual = (row: number): boolean => quadraticForm(first, cellsAt(row)) < extremeDistance;
  const precision = precisionUnder(scaled[0].map((_, row) => Number(isUsual(row))));
  return precision && { targets, precision };
}

/** The terms are those whose score test beats the criterion's penalty. */
function logScaleOf(terms: readonly Column[], deviations: Column): LogScale {
  const [rows, even] = [deviations.length, new Float64Array(deviations.length).fill(1)];
  const fit = (chosen: readonly Column[], start: Column): { coefficients: number[]; logs: Column; working: Column } => {
    for (let step = 0, logs = start; ; step++) {
      const working = workingLogs(deviations, logs);
      const coefficients = chosen.length > 0 ? leastSquares(chosen, working, even) : [sum(working) / rows];
      logs = combined(chosen, coefficients, rows);
      if (step === SCORING_STEPS) return { coefficients, logs, working };
    }
  };

  const level = Math.log(sum(deviations.map(Math.abs)) / rows);
  const plain = fit([], new Float64Array(rows).fill(level));
  const chosen = terms.filter((term) => {
    const [[own, shared], [, other]] = spreadOf([term, plain.working], even).covariance;
    return (rows * shared ** 2) / (2 * own * other) > termPenalty(LEAST_EFFECT, 1, rows);
  });
  const { coefficients, logs } = chosen.length > 0 ? fit(chosen, plain.logs) : plain;
  const [intercept, ...slopes] = coefficients;
  return {
    coefficients: [intercept, ...terms.map((term) => slopes[chosen.indexOf(term)] ?? 0)],
    most: logs.reduce((most, log) => Math.max(most, log)),
  };
}

/** What Fisher's scoring regresses on the terms. */
function workingLogs(deviations: Column, logs: Column): Column {
  const working = logs.slice();
  for (let row = 0, precision = NaN; row < logs.length; row++) {
    if (row === 0 || logs[row] !== logs[row - 1]) precision = Math.exp(-2 * logs[row]);
    const square = deviations[row] * deviations[row] * precision;
    working[row] += ((((FREEDOM + 1) * square) / (FREEDOM + square) - 1) * (FREEDOM + 3)) / (2 * FREEDOM);
  }
  return working;
}
