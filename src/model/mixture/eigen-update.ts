// The update of covariances that share their volume, shape or orientation (Celeux and Govaert, 1995).
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { maxBy, sum, tabulate } from '../../common/arrays';
import { choleskyRoot, identity, logDeterminantOfRoot, solvePositive, type Rows } from '../maths/matrices';
import { aboveFloor, shortfallOf } from './floor';
import type { EigenStructure } from './structures';

/** A group's rows, and the covariance that it would have with no restriction. */
export interface Scatter {
  readonly rows: number;
  readonly covariance: Rows;
}

/** The ECM run as a whole goes on, so a common orientation need not converge within one update. */
const ROTATION_SWEEPS = 3;
const MOST_ALTERNATIONS = 200;
const SETTLED = 1e-12;
/** Keeps a log finite. Anything near it is far below the floor, which is applied afterwards. */
const LEAST_SHARE_OF_FLOOR = 1e-9;

/**
 * Covariances that have the structure and respect the floors. They are no less likely than the `present` ones,
 * if those do both. Where a floor binds there is no closed form, and the best of three candidates is taken.
 */
export function eigenUpdate(
  structure: EigenStructure,
  scatters: readonly Scatter[],
  present: readonly Rows[],
  floors: readonly number[],
): Rows[] {
  const least = LEAST_SHARE_OF_FLOOR * Math.min(...floors);
  const fitTo = (covariances: readonly Rows[]): Rows[] => {
    const replaced = scatters.map(({ rows }, group) => ({ rows, covariance: covariances[group] }));
    return estimate(structure, replaced, present, least);
  };
  const own = scatters.map(({ covariance }) => covariance);
  const free = fitTo(own);
  if (free.every((covariance) => shortfallOf(covariance, floors) === 1)) return free;
  const lifted = (covariances: readonly Rows[]): Rows[] => {
    const factors = covariances.map((covariance) => shortfallOf(covariance, floors));
    return covariances.map((covariance, group) =>
      Matrix.mul(covariance, structure.startsWith('E') ? Math.max(...factors) : factors[group]).to2DArray(),
    );
  };
  const candidates = [free, fitTo(own.map((covariance) => aboveFloor(covariance, floors))), fitTo(present)].map(lifted);
  return maxBy(candidates, (covariances) => -deviance(scatters, covariances)) ?? own;
}

function estimate(
  structure: EigenStructure,
  scatters: readonly Scatter[],
  present: readonly Rows[],
  least: number,
): Rows[] {
  const rows = scatters.map((scatter) => scatter.rows);
  const diagonalOf = (matrix: Rows): number[] => matrix.map((row, axis) => Math.max(least, row[axis]));
  const variancesIn = (turned: readonly Rows[]): Rows => sharedVariances(structure, turned.map(diagonalOf), rows);
  const along = (axes: readonly Rows[]): Rows[] =>
    variancesIn(scatters.map(({ covariance }, group) => turnedTo(axes[group], covariance))).map((variances, group) =>
      covarianceAlong(axes[group], variances),
    );
  if (structure.endsWith('V')) return along(scatters.map(({ covariance }) => axesOf(covariance)));
  if (structure.endsWith('I')) return along(scatters.map(({ covariance }) => identity(covariance.length)));

  const axes = axesOf(mixtureOf(present));
  const turned = scatters.map(({ covariance }) => turnedTo(axes, covariance));
  for (let sweep = 0; sweep < ROTATION_SWEEPS; sweep++) {
    const weights = variancesIn(turned).map((variances, group) => variances.map((variance) => rows[group] / variance));
    rotate(axes, turned, weights);
  }
  return along(scatters.map(() => axes));
}

/** Per group and axis, the likeliest variance with the structure's volume and shape. `own` has the unrestricted ones. */
function sharedVariances([volume, shape]: string, own: Rows, rows: readonly number[]): Rows {
  const pooled = (values: readonly number[]): number =>
    sum(values.map((value, group) => rows[group] * value)) / sum(rows);
  const unit = (values: readonly number[]): number[] => {
    const size = Math.exp(sum(values.map(Math.log)) / values.length);
    return values.map((value) => value / size);
  };
  let volumes = own.map(() => 1);
  for (let turn = 1; ; turn++) {
    const common =
      shape === 'E'
        ? unit(own[0].map((_, axis) => pooled(own.map((values, group) => values[axis] / volumes[group]))))
        : own[0].map(() => 1);
    const shapes = own.map((values) => (shape === 'V' ? unit(values) : common));
    const sizes = own.map(
      (values, group) => sum(values.map((value, axis) => value / shapes[group][axis])) / values.length,
    );
    const isSettled = sizes.every((size, group) => Math.abs(size / volumes[group] - 1) < SETTLED);
    volumes = volume === 'E' ? sizes.map(() => pooled(sizes)) : sizes;
    // Only a common shape with volumes that vary has to be found by turns.
    if (volume === 'E' || shape !== 'E' || isSettled || turn === MOST_ALTERNATIONS)
      return shapes.map((values, group) => values.map((value) => value * volumes[group]));
  }
}

/** Turns each pair of axes, in place, by the angle that most lowers the weighted sum of the variances along them. */
function rotate(axes: Rows, turned: readonly Rows[], weights: Rows): void {
  for (let i = 1; i < axes.length; i++) {
    for (let j = 0; j < i; j++) {
      let [across, along] = [0, 0];
      turned.forEach((matrix, group) => {
        const contrast = weights[group][j] - weights[group][i];
        across += contrast * matrix[i][j];
        along += (contrast * (matrix[i][i] - matrix[j][j])) / 2;
      });
      const angle = Math.atan2(across, along) / 2;
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      const mix = (first: number[], firstAt: number, second: number[], secondAt: number): void => {
        const value = first[firstAt];
        first[firstAt] = cosine * value + sine * second[secondAt];
        second[secondAt] = cosine * second[secondAt] - sine * value;
      };
      for (const matrix of [axes, ...turned])
        for (let at = 0; at < axes.length; at++) mix(matrix[i], at, matrix[j], at);
      for (const matrix of turned) for (const row of matrix) mix(row, i, row, j);
    }
  }
}

/** An eigenvector in each row, by rising eigenvalue. */
function axesOf(covariance: Rows): Rows {
  return new EigenvalueDecomposition(covariance, { assumeSymmetric: true }).eigenvectorMatrix.transpose().to2DArray();
}

// These run for every group in every update, where ml-matrix's copies would take most of the time.
function turnedTo(axes: Rows, covariance: Rows): Rows {
  const halves = axes.map((axis) => covariance.map((row) => dot(row, axis)));
  return halves.map((half) => axes.map((axis) => dot(half, axis)));
}

function covarianceAlong(axes: Rows, variances: readonly number[]): Rows {
  const root = axes.map((_, column) => axes.map((axis, index) => axis[column] * Math.sqrt(variances[index])));
  return root.map((row) => root.map((other) => dot(row, other)));
}

function dot(left: readonly number[], right: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < left.length; at++) total += left[at] * right[at];
  return total;
}

/** Covariances that have common axes pass them on to any mixture of them. */
function mixtureOf(covariances: readonly Rows[]): Rows {
  const weights = covariances.map((_, group) => Math.sqrt(group + 2));
  const { length } = covariances[0];
  return tabulate(length, (i) =>
    tabulate(length, (j) => sum(covariances.map((each, group) => weights[group] * each[i][j]))),
  );
}

/** Minus twice the log-likelihood of the scatters, less a constant. */
function deviance(scatters: readonly Scatter[], covariances: readonly Rows[]): number {
  return sum(
    scatters.map(({ rows, covariance }, group) => {
      const [root, ratio] = [choleskyRoot(covariances[group]), solvePositive(covariances[group], covariance)];
      return root && ratio ? rows * (logDeterminantOfRoot(root) + sum(ratio.map((row, axis) => row[axis]))) : Infinity;
    }),
  );
}
