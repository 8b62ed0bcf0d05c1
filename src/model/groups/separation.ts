// Whether anything parts two components. A mixture buys components for whatever is not Gaussian, such as an even
// covariate or skewed scatter. So two are different groups only on evidence that the shape of one population does not give.
import { doublesOf, positionsWhere, selectQuantile, sum, valuesWhere } from '../../common/arrays';
import type { Category } from '../data/dataset';
import type { Column } from '../maths/weighted';
import { centreAxis, covariateAxis, lineAxes, subjectAxes, type Pair } from './axes';
import { distanceMargin, subjectMargin } from './distance';
import type { Component, Members } from './members';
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
  const own = doublesOf(counted[0].membership, (z, row) => Math.sqrt(z + counted[1].membership[row]));
  const valleyOn = (axes: readonly Column[], weights: Column): number =>
    Math.max(...axes.map((axis) => valleyDepth(axis, weights, breadthsOn(axis, counted)))) - LEAST_DEPTH;
  const isFirmOn = (axes: readonly Column[]): boolean => valleyOn(axes, new Float64Array(own.length).fill(1)) >= 0;
  if (members.subjects) {
    const axes = subjectAxes(members, pair);
    const margin = Math.max(valleyOn(axes, own), ...axes.map((axis) => subjectMargin(axis, counted)));
    return { margin, isFirm: isFirmOn(axes) };
  }
  const covariates = covariateAxis(members, pair);
  if (hasStrays(members, pair, covariates)) return { margin: -LEAST_DEPTH, isFirm: false };
  const lines = lineAxes(members, pair);
  const valley = valleyOn([...lines, covariates, centreAxis(members, pair)], own);
  return {
    margin: Math.max(valley, distanceMargin(members, pair, lines, covariates)),
    isFirm: valley >= 0 && isFirmOn([...lines, covariates]),
  };
}

/** A subject is one piece of evidence, however many rows it has. */
function countedOnce({ subjects }: Members, component: Component): Component {
  if (!subjects) return component;
  const membership = new Float64Array(component.membership.length);
  for (const [first] of subjects) membership[first] = component.membership[first];
  const rows = positionsWhere(membership.length, (row) => membership[row] > 0.5);
  return { ...component, membership, core: membership, rows };
}

/** For each component, how near to its place a third of its rows are. */
function breadthsOn(axis: Column, pair: Pair): number[] {
  return pair.map(({ rows }, place) => {
    const distances = doublesOf(rows, (row) => Math.abs(axis[row] - place));
    const placed = valuesWhere(distances, (distance) => distance >= 0);
    return selectQuantile(placed, 1 / 3);
  });
}

/** A category whose levels do not overlap in some column is only that column again, as a band of ages is. */
function isPartedBy(category: Category, { columns, covariates, responses }: Members, pair: Pair): boolean {
  const levels = pair.map(({ membership }) => matchingLevel(category, membership));
  if (levels.includes(-1) || levels[0] === levels[1]) return false;
  const [one, other] = levels.map((level) =>
    positionsWhere(category.ofRow.length, (row) => category.ofRow[row] === level),
  );
  const startsBelow = (values: Column, rows: readonly number[], others: readonly number[]): boolean => {
    const highest = others.reduce((most, row) => Math.max(most, values[row]), -Infinity);
    return rows.some((row) => values[row] < highest);
  };
  return [...covariates, ...responses].every(
    (column) => startsBelow(columns[column], one, other) && startsBelow(columns[column], other, one),
  );
}

/** It is -1 where there is none. One row is held against a level, so that a handful cannot match by luck. */
function matchingLevel({ ofRow, levels }: Category, membership: Column): number {
  const rows = new Int32Array(levels + 1);
  for (let row = 0; row < ofRow.length; row++) if (membership[row] > 0.5) rows[ofRow[row] + 1]++;
  return rows.subarray(1).findIndex((own) => own > MATCH * (sum(rows) + 2));
}
