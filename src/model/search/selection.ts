// The selection of a solution's terms: slopes that explain little, and contamination that is not there, are taken out.
import { Matrix } from 'ml-matrix';
import { indices, sum } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { hasFixedShare } from '../families/family';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { atypicalBits, posteriorsOf } from '../kernel/posteriors';
import { weighEvidence } from '../labels/evidence';
import { orthonormalBasis, type Rows } from '../maths/matrices';
import { constrain, decode, weightsOf, type Parameters } from '../mixture/parameters';
import { designOf, restraintsOf, sideIndex, type Specification } from '../mixture/specification';
import { selectForward, termPenalty } from '../mixture/term-selection';
import { startFromAssignment } from './assignment';
import { runEcm, type Stopping } from './ecm';
import { startAt, type Solution } from './solution';

/** The design columns that a model may go without. */
export interface OptionalTerms {
  /** Each has a slope in every group, or in none. */
  readonly slopes: readonly number[];
  /** The terms of a spline. Each group has all of them, or is straight. */
  readonly bends: readonly number[];
}

/** With fewer, a group's spline would run through its rows. */
const ROWS_PER_TERM = 6;

export const NO_OPTIONAL_TERMS: OptionalTerms = { slopes: [], bends: [] };

export function withSelectedSlopes(
  data: Dataset,
  solution: Solution,
  optional: OptionalTerms,
  stopping: Stopping,
): Solution {
  const { specification, parameters, degeneracy } = solution;
  const likelihood = new Likelihood(specification, data);
  const whole = { ...solution, specification: { withoutSlope: [], ...specification } };
  const dropped = degeneracy ? [] : unselectedColumns(likelihood, parameters, optional);
  const held = restraintsOf(specification).map(({ heldSlopes }) => heldSlopes);
  if (dropped.every((own, group) => own.join() === held[group].join())) return whole;
  const [fewer, posteriors] = [withoutSlopes(specification, dropped), posteriorsOf(likelihood, parameters)];
  const assignment = { groups: posteriors.groups, atypical: atypicalBits(posteriors) };
  const run = runEcm(data, startAt(fewer, startFromAssignment(new Likelihood(fewer, data), assignment)), stopping);
  // A group that is too small once it is straight only had its spline to thank for its rows.
  return run.degeneracy && optional.bends.length === 0 ? whole : run;
}

/** `held` has the columns for each group. */
export function withoutSlopes(specification: Specification, held: readonly (readonly number[])[]): Specification {
  const restraints = restraintsOf(specification).map((restraint, group) => ({ ...restraint, heldSlopes: held[group] }));
  return {
    ...specification,
    restraints,
    withoutSlope: held[0].filter((column) => held.every((own) => own.includes(column))),
  };
}

/** Per group. The selection takes the groups as they are. */
function unselectedColumns(
  likelihood: Likelihood,
  parameters: Parameters,
  { slopes, bends }: OptionalTerms,
): number[][] {
  const { specification, data } = likelihood;
  if (slopes.length + bends.length === 0) return [];
  const [design, scatters] = [designOf(specification), scattersOf(likelihood, parameters)];
  const [required, responses] = [design.filter((column) => !slopes.includes(column)), data.columns - design.length];
  // Working residuals are on the scale of their weights already.
  const isDiscrete = specification.sides.some(({ distribution }) => distribution);
  const misfitOf = (scatter: Rows, columns: readonly number[]): number => {
    const squares = residualSquares(scatter, columns, design.length);
    const logs = squares.map((own, target) =>
      Math.log(Math.max(own / scatter[0][0], data.floors[design.length + target])),
    );
    return isDiscrete ? squares[0] : scatter[0][0] * sum(logs);
  };
  const fitOf = (groups: readonly Rows[], columns: readonly number[]): number =>
    -sum(groups.map((scatter) => misfitOf(scatter, columns))) / 2;
  const scoreOf = (columns: readonly number[]): number =>
    fitOf(scatters, [...required, ...columns]) -
    termPenalty(columns.length, columns.length * specification.k * responses, data.rows);
  // A line has at least one slope.
  const kept = [...required, ...selectForward(slopes, scoreOf, { least: required.length > 0 ? 0 : 1 })];
  const straight = kept.filter((column) => !bends.includes(column));
  const isParallel = specification.sides.some((side) => side.isParallel);
  return scatters.map((scatter, group) => {
    const groups = isParallel ? scatters : [scatter];
    const rows = isDiscrete
      ? weightsOf(specification, parameters)[group] * data.rows
      : sum(groups.map((each) => each[0][0]));
    const charge = termPenalty(1, 0, rows) + termPenalty(0, bends.length * responses, data.rows);
    const hasRoom = rows >= ROWS_PER_TERM * kept.length;
    const own = hasRoom && fitOf(groups, kept) - fitOf(groups, straight) > charge ? kept : straight;
    return design.filter((column) => !own.includes(column));
  });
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

/** Each response's sum of squares about a line on these columns. */
function residualSquares(scatter: Rows, columns: readonly number[], designSize: number): number[] {
  const used = [0, ...columns.map((column) => 1 + column)];
  const basis = orthonormalBasis(
    used.map((i) => used.map((j) => scatter[i][j])),
    used.map(() => 0),
  );
  return indices(scatter.length)
    .slice(1 + designSize)
    .map((target) => {
      const explained = sum(
        basis.map((vector) => sum(vector.map((weight, at) => weight * scatter[used[at]][target])) ** 2),
      );
      return scatter[target][target] - explained;
    });
}

/** Every block whose contamination is not significant is made Gaussian. */
export function withSelectedTails(data: Dataset, solution: Solution, stopping: Stopping): Solution {
  const { specification, parameters, degeneracy } = solution;
  if (degeneracy || !mayLoseTails(specification) || data.hasKnownLabels) return solution;
  const { evidence = weighEvidence(new Likelihood(specification, data), parameters) } = solution;
  if (evidence.flat().every(({ paysForItself }) => paysForItself)) return solution;
  const fewer = withGaussianBlocks(specification, (group, side) => !evidence[group][side].paysForItself);
  const run = runEcm(data, startAt(fewer, { next: constrain(fewer, parameters.slice()) }), stopping);
  return run.degeneracy ? solution : { ...run, iterations: solution.iterations + run.iterations };
}

export function mayLoseTails(specification: Specification): boolean {
  return familyOf(specification).hasCore && !hasFixedShare(specification.bounds);
}

export function withGaussianBlocks(
  specification: Specification,
  isGaussian: (group: number, side: number) => boolean,
): Specification {
  const restraints = restraintsOf(specification).map((restraint, group) => ({
    ...restraint,
    leastShares: restraint.leastShares.map((share, side) => (isGaussian(group, side) ? 1 : share)),
  }));
  return { ...specification, restraints };
}
