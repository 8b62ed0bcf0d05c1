// Takes out of a fit what it has not earned: slopes that explain little, contamination that is not there,
// and a group that only gathers the others' stray rows.
import { Matrix } from 'ml-matrix';
import { indices, maxBy, positionsWhere, sum } from '../../common/arrays';
import { hasFixedShare } from '../families/family';
import { familyOf } from '../families/list';
import type { Likelihood } from '../kernel/likelihood';
import { weighEvidence } from '../labels/evidence';
import { orthonormalBasis, type Rows } from '../maths/matrices';
import { constrain, decode, weightsOf } from '../mixture/parameters';
import { designOf, restraintsOf, setsOfSlopes, sideIndex, type Specification } from '../mixture/specification';
import { runEcm, startAt, type Solution, type Stopping } from './ecm';
import type { Parameters } from '../mixture/parameters';

/** Design columns that have a slope only if they earn it. Within a chain, such as a covariate and its powers, each needs those before it. */
export type SlopeChains = readonly (readonly number[])[];

/** Beside BIC's charge, a slope has to gain this much per row: a twenty-fifth of what the line leaves unexplained. */
const CHARGE_PER_ROW = 0.02;

/** A larger share of the rows is a group, however it is spread. */
const LARGEST_SCATTER = 0.12;

/** The optional columns that earn no slope. They are added one by one, the most telling first, with the groups as they are. */
export function idleColumns(likelihood: Likelihood, parameters: Parameters, chains: SlopeChains): number[] {
  const { specification, data } = likelihood;
  const [optional, design] = [chains.flat(), designOf(specification)];
  if (optional.length === 0) return [];
  const charge =
    (specification.k * (data.columns - design.length) * Math.log(data.rows)) / 2 + CHARGE_PER_ROW * data.rows;
  const scatters = scattersOf(likelihood, parameters);
  const fitOf = (columns: readonly number[]): number =>
    -sum(scatters.map((scatter) => (scatter[0][0] * logResidual(scatter, columns, design.length, data.floors)) / 2));
  const scoreOf = (columns: readonly number[]): number => fitOf(columns) - charge * columns.length;

  let kept = design.filter((column) => !optional.includes(column));
  for (;;) {
    const steps = chains.flatMap((chain) =>
      chain.flatMap((column, at) =>
        kept.includes(column) ? [] : [[...new Set([...kept, ...chain.slice(0, at + 1)])]],
      ),
    );
    const best = maxBy(steps, scoreOf);
    // A line has at least one slope.
    if (!best || (kept.length > 0 && scoreOf(best) <= scoreOf(kept)))
      return optional.filter((column) => !kept.includes(column));
    kept = best;
  }
}

/** Per group, the cross-products of (1, design, responses) under the regression's weights. */
function scattersOf(likelihood: Likelihood, parameters: Parameters): Rows[] {
  const { specification } = likelihood;
  const [side, first] = [sideIndex(specification, 'responses'), 1 + designOf(specification).length];
  const moments = likelihood.moments(parameters);
  return decode(specification, parameters).map(({ blocks }, group) => {
    const [{ typical, atypical }, { coefficients, inflation }] = [moments[group][side], blocks[side]];
    const entry = (i: number, j: number): number => typical[i][j] + atypical[i][j] / inflation;
    const ofResiduals = typical.map((_, i) => typical.map((__, j) => entry(Math.max(i, j), Math.min(i, j))));
    // A response is its residual and its slopes times the design.
    const toResponses = typical.map((_, i) =>
      typical.map((__, j) => (i >= first && j > 0 && j < first ? coefficients[j][i - first] : Number(i === j))),
    );
    const change = new Matrix(toResponses);
    return change.mmul(new Matrix(ofResiduals)).mmul(change.transpose()).to2DArray();
  });
}

/** The sum of the logs of the responses' variances about a line on these columns. */
function logResidual(scatter: Rows, columns: readonly number[], designSize: number, floors: readonly number[]): number {
  const used = [0, ...columns.map((column) => 1 + column)];
  const basis = orthonormalBasis(
    used.map((i) => used.map((j) => scatter[i][j])),
    used.map(() => 0),
  );
  const logs = indices(scatter.length)
    .slice(1 + designSize)
    .map((target) => {
      const explained = sum(
        basis.map((vector) => sum(vector.map((weight, at) => weight * scatter[used[at]][target])) ** 2),
      );
      return Math.log(Math.max((scatter[target][target] - explained) / scatter[0][0], floors[target - 1]));
    });
  return sum(logs);
}

/** Every block whose contamination does not pay for itself is made Gaussian. */
export function withEarnedTails(unbounded: Likelihood, fit: Solution, stopping: Stopping): Solution {
  const likelihood = unbounded.within(fit.restraints);
  const { specification, data } = likelihood;
  if (fit.degeneracy || !mayLoseTails(specification) || data.hasKnownLabels) return fit;
  const evidence = weighEvidence(likelihood, fit.parameters);
  const restraints = restraintsOf(specification).map((restraint, group) => ({
    ...restraint,
    leastShares: restraint.leastShares.map((share, side) => (evidence[group][side].paysForItself ? share : 1)),
  }));
  const start = constrain({ ...specification, restraints }, fit.parameters.slice());
  const climbed = runEcm(unbounded, startAt(start, restraints), stopping);
  return climbed.degeneracy ? fit : { ...climbed, iterations: fit.iterations + climbed.iterations };
}

export function mayLoseTails(specification: Specification): boolean {
  return familyOf(specification).hasCore && !hasFixedShare(specification.bounds);
}

/** The parameters that a fit's restraints spare it. */
export function sparedParameters(
  specification: Specification,
  { restraints = [] }: Solution,
  idle: readonly number[],
): number {
  const { k, sides, bounds } = specification;
  const gaussianBlocks = restraints.flatMap(({ leastShares }) => leastShares).filter((share) => share === 1).length;
  const line = sides.find(({ role }) => role === 'responses');
  const slopes = line ? setsOfSlopes(line, k) * idle.length * line.targets.length : 0;
  return slopes + gaussianBlocks * familyOf(specification).tailParameterCount(bounds);
}

/**
 * Such a group is small, and another group lies inside it: that one's rows
 * are on average nearer to its centre than its own are.
 */
export function hasScatterGroup(likelihood: Likelihood, { parameters }: Solution): boolean {
  const { specification, data } = likelihood;
  const weights = weightsOf(specification, parameters);
  const small = positionsWhere(
    weights.length,
    (group) => group >= data.knownGroups && weights[group] < LARGEST_SCATTER,
  );
  if (small.length === 0) return false;
  const totals = weights.map(() => weights.map(() => 0));
  likelihood.inspect(parameters, ({ groups }, _first, rows) => {
    for (const wide of small)
      groups.forEach(({ membership }, inner) => {
        for (const { distance } of groups[wide].blocks)
          for (let row = 0; row < rows; row++) totals[wide][inner] += membership[row] * distance[row];
      });
  });
  const meanDistance = (wide: number, inner: number): number => totals[wide][inner] / weights[inner];
  return small.some((wide) =>
    weights.some((weight, inner) => weight > weights[wide] && meanDistance(wide, inner) < meanDistance(wide, wide)),
  );
}
