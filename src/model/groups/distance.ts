// Groups that overlap can still be told from pieces. The shape of a population's covariates cuts it into pieces that
// share a line or a curve, and the shape of its scatter into slabs that share their covariates and touch. So two
// components are groups if they are apart in both ways, or if their lines are further apart than slabs can be.
import { doublesOf, selectQuantile, sum, valuesWhere } from '../../common/arrays';
import { minus, scatterOf, type Column } from '../maths/weighted';
import type { Pair } from './axes';
import type { Members } from './members';

/** In their scatters. Two like Gaussians that are further apart than this have two peaks. */
export const LEAST_DISTANCE = 2;
/** In their scatters: the distance between two slabs of an even spread. */
const SLAB_DISTANCE = Math.sqrt(12);

/** In about its standard errors, less one. `lines` and `covariates` are the pair's axes. */
export function distanceMargin(members: Members, pair: Pair, lines: readonly Column[], covariates: Column): number {
  // At the end of its rows, where it meets the other, a spline can be anywhere.
  if (pair.some(({ isCurved }) => isCurved)) return -Infinity;
  const betweenCovariates = distanceAlong(covariates, pair);
  const rows = Math.min(...pair.map(({ core }) => sum(core)));
  const margins = members.responses.flatMap((column, response) => {
    const [one, other] = pair.map(({ fitted }) => fitted[response]);
    const residuals = [one, other].map((line) => minus(members.columns[column], line));
    const common = pair.map(({ core }) => wherePlaced(lines[response], core));
    const distances = doublesOf(one, (value, row) => Math.abs(value - other[row]));
    const atCommonRows = valuesWhere(distances, (_, row) => common[0][row] + common[1][row] > 0.5);
    const distance = selectQuantile(atCommonRows, 0.5);

    const betweenLines = (2 * distance) / sum(pair.map(({ core }, end) => scatterOf(residuals[end], core)));
    const inBothWays = Math.min(betweenLines, 2 / (1 / betweenLines + 1 / betweenCovariates));
    // Scatter may grow along a line, so here it is that of the common rows. A line can be threaded through a few of those.
    const nearby =
      (Math.SQRT2 * distance) / Math.hypot(...common.map((weights, end) => scatterOf(residuals[end], weights)));
    const spare = Math.min(...common.map(sum)) - 2 * (1 + members.covariates.length);
    const own = [(inBothWays - LEAST_DISTANCE) * Math.sqrt(rows), (1 - SLAB_DISTANCE / nearby) * Math.sqrt(spare)];
    return own.filter((margin) => !Number.isNaN(margin));
  });
  return Math.max(...margins) - 1;
}

/** The same for components of subjects, which are slabs of one spread of levels or slopes unless they are further apart. */
export function subjectMargin(axis: Column, pair: Pair): number {
  const placed = pair.map(({ core }) => wherePlaced(axis, core));
  const scatter = sum(placed.map((weights) => scatterOf(axis, weights))) / 2;
  const margin = (1 - SLAB_DISTANCE * scatter) * Math.sqrt(Math.min(...placed.map(sum)) - 2) - 1;
  return Number.isNaN(margin) ? -Infinity : margin;
}

/** In their scatters. */
export function distanceAlong(axis: Column, pair: Pair): number {
  return 2 / sum(pair.map(({ core }) => scatterOf(axis, core))) || 0;
}

/** The weights of the rows that have a place on the axis. */
function wherePlaced(axis: Column, weights: Column): Column {
  return doublesOf(weights, (weight, row) => (Number.isNaN(axis[row]) ? 0 : weight));
}
