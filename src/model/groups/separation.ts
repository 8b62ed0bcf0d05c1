// Whether anything parts two components. A mixture buys components for whatever is not Gaussian, such as an even
// covariate or skewed scatter. So two are different groups only on evidence that the shape of one population does not give.
import { countWhere, groupBy, maxBy, positionsWhere, selectQuantile, valuesWhere } from '../../common/arrays';
import type { Category } from '../data/dataset';
import { centreAxis, covariateAxis, lineAxes, subjectAxes, type Pair } from './axes';
import { distanceMargin, subjectMargin } from './distance';
import type { Column, Component, Members } from './members';
import { hasStrays } from './strays';
import { valleyDepth } from './valley';

export interface Separation {
  /** How far the strongest evidence is above what it takes to part them, in about its standard errors. */
  readonly margin: number;
  /** No other component's rows fill the space between them, so no chain of components may join them. */
  readonly isFirm: boolean;
}

/** In standard errors. Of the components that simulated single populations are cut into, about one model in a hundred reaches it. */
const LEAST_DEPTH = 2.75;
/** A level matches a component when it has this share of its rows. */
const MATCH = 0.8;

export function separationOf(members: Members, pair: Pair, categories: readonly Category[]): Separation {
  const counted: Pair = [countedOnce(members, pair[0]), countedOnce(members, pair[1])];
  if (categories.some((category) => isPartedBy(category, members, counted))) return { margin: Infinity, isFirm: false };
  // Where the two meet, their tails lose rows to any third component. The root gives them the benefit of the doubt.
  const own = counted[0].membership.map((z, row) => Math.sqrt(z + counted[1].membership[row]));
  const valleyOn = (axes: readonly Column[], weights: Column): number =>
    Math.max(...axes.map((axis) => valleyDepth(axis, weights, breadthsOn(axis, counted)))) - LEAST_DEPTH;
  const isFirmOn = (axes: readonly Column[]): boolean =>
    valleyOn(
      axes,
      own.map(() => 1),
    ) >= 0;
  if (members.subjects) {
    const axes = subjectAxes(members, pair);
    return {
      margin: Math.max(valleyOn(axes, own), ...axes.map((axis) => subjectMargin(axis, counted))),
      isFirm: isFirmOn(axes),
    };
  }
  const spread = withoutHeaps(members, pair);
  const covariates = covariateAxis(spread, pair);
  if (hasStrays(members, pair, covariates)) return { margin: -LEAST_DEPTH, isFirm: false };
  const lines = lineAxes(members, pair);
  const valley = valleyOn([...lines, covariates, centreAxis(spread, pair)], own);
  return {
    margin: Math.max(valley, distanceMargin(members, pair, lines, covariates)),
    isFirm: valley >= 0 && isFirmOn([...lines, covariates]),
  };
}

/** Rows that are heaped on one value of a covariate were rounded to it, or share its source. Beside a line, that parts nothing. */
function withoutHeaps(members: Members, pair: Pair): Members {
  const isHeaped = (column: number): boolean =>
    pair.some(({ core }) => {
      const own = valuesWhere(members.columns[column], (_, row) => core[row] > 0.5);
      const median = selectQuantile(own, 0.5);
      return 2 * countWhere(own.length, (row) => own[row] === median) > own.length;
    });
  return members.responses.length > 0
    ? { ...members, covariates: members.covariates.filter((column) => !isHeaped(column)) }
    : members;
}

/** A subject is one piece of evidence, however many rows it has. */
function countedOnce({ subjects }: Members, component: Component): Component {
  if (!subjects) return component;
  const membership = new Float64Array(component.membership.length);
  for (const [first] of subjects) membership[first] = component.membership[first];
  return { ...component, membership, core: membership };
}

/** For each component, how near to its place a third of its rows are. */
function breadthsOn(axis: Column, pair: Pair): number[] {
  return pair.map(({ core }, place) => {
    const own = valuesWhere(axis, (value, row) => core[row] > 0.5 && !Number.isNaN(value));
    return selectQuantile(
      own.map((value) => Math.abs(value - place)),
      1 / 3,
    );
  });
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
