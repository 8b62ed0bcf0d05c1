// Whether anything parts two components. A mixture buys components for whatever is not Gaussian, such as an even
// covariate or skewed scatter. So two are different groups only on evidence that the shape of one population does not give.
import { groupBy, maxBy, positionsWhere, selectQuantile, sum, valuesWhere } from '../../common/arrays';
import type { Category } from '../data/dataset';
import { spreadOf } from '../maths/weighted';
import { centreAxis, covariateAxis, lineAxes, type Pair } from './axes';
import type { Column, Members } from './members';
import { valleyDepth } from './valley';

export interface Separation {
  /** How far the strongest evidence is above what it takes to part them, in about its standard errors. */
  readonly margin: number;
  /** No other component's rows fill the space between them, so no chain of components may join them. */
  readonly isFirm: boolean;
}

/** In standard errors. */
const LEAST_DEPTH = 3;
/** In their scatters. Two like Gaussians that are further apart than this have two peaks. */
const LEAST_DISTANCE = 2;
/** In their scatters: the distance between two slabs of an even spread. */
const SLAB_DISTANCE = Math.sqrt(12);
/** A level matches a component when it has this share of its rows. */
const MATCH = 0.8;

export function separationOf(members: Members, pair: Pair, categories: readonly Category[]): Separation {
  if (categories.some((category) => isPartedBy(category, members, pair))) return { margin: Infinity, isFirm: true };
  const own = pair[0].membership.map((z, row) => z + pair[1].membership[row]);
  const [lines, covariates] = [lineAxes(members, pair), covariateAxis(members, pair)];
  const valleyOn = (axes: readonly Column[], weights: Column): number =>
    Math.max(...axes.map((axis) => valleyDepth(axis, weights))) - LEAST_DEPTH;
  const valley = valleyOn([...lines, covariates, centreAxis(members, pair)], own);
  return {
    margin: Math.max(valley, distanceMargin(members, pair, lines, covariates)),
    isFirm:
      valley >= 0 &&
      valleyOn(
        [...lines, covariates],
        own.map(() => 1),
      ) >= 0,
  };
}

/**
 * The shape of a population's covariates cuts it into pieces that share a line, and the shape of its scatter into slabs
 * that share their covariates and touch. So two components are groups if they are apart in both ways, even where they
 * overlap, or if their lines are further apart than slabs can be. Few rows have to be further apart than many.
 */
function distanceMargin(members: Members, pair: Pair, lines: readonly Column[], covariates: Column): number {
  const scatterOf = (values: Column, weights: Column): number =>
    Math.sqrt(spreadOf([values], weights).covariance[0][0]);
  const betweenCovariates = 2 / sum(pair.map(({ core }) => scatterOf(covariates, core))) || 0;
  const rows = Math.min(...pair.map(({ core }) => sum(core)));
  const margins = members.responses.map((column, response) => {
    const [one, other] = pair.map(({ fitted }) => fitted[response]);
    const common = pair.map(({ core }) => core.map((z, row) => (Number.isNaN(lines[response][row]) ? 0 : z)));
    const residuals = [one, other].map((line) => members.columns[column].map((value, row) => value - line[row]));
    const distances = valuesWhere(
      one.map((value, row) => Math.abs(value - other[row])),
      (_, row) => common[0][row] + common[1][row] > 0.5,
    );
    const distance = selectQuantile(distances, 0.5);
    const overall = (2 * distance) / sum(pair.map(({ core }, end) => scatterOf(residuals[end], core)));
    const local =
      (Math.SQRT2 * distance) / Math.hypot(...common.map((weights, end) => scatterOf(residuals[end], weights)));
    // A line can be threaded through a few rows.
    const spare = Math.min(...common.map(sum)) - 2 * (1 + members.covariates.length);
    const inBothWays =
      (Math.min(overall, 2 / (1 / overall + 1 / betweenCovariates)) - LEAST_DISTANCE) * Math.sqrt(rows) - 1;
    const beyondSlabs = (1 - SLAB_DISTANCE / local) * Math.sqrt(spare) - 1;
    return Math.max(...[inBothWays, beyondSlabs].filter((margin) => !Number.isNaN(margin)));
  });
  return Math.max(...margins);
}

/** A category whose levels do not overlap in some column is only that column again, as a band of ages is. */
function isPartedBy({ ofRow }: Category, { columns, covariates, responses }: Members, pair: Pair): boolean {
  const levels = pair.map(({ membership }) => {
    const rows = positionsWhere(ofRow.length, (row) => membership[row] > 0.5);
    const [level, own] = maxBy([...groupBy(rows, (row) => ofRow[row])], ([, some]) => some.length) ?? [-1, []];
    // One row is held against it, so that a handful cannot match by luck.
    return own.length > MATCH * (rows.length + 2) ? level : -1;
  });
  if (levels.includes(-1) || levels[0] === levels[1]) return false;
  return [...covariates, ...responses].every((column) => {
    const [one, other] = levels.map((level) => valuesWhere(columns[column], (_, row) => ofRow[row] === level).sort());
    return one[0] < other[other.length - 1] && other[0] < one[one.length - 1];
  });
}
