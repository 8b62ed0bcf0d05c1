// Each group's line among its own rows: what it takes to put it into words, and to turn its median into a mean.
import {
  doublesOf,
  entriesAt,
  indices,
  positionsOfEach,
  positionsWhere,
  selectQuantile,
  sum,
  valuesWhere,
} from '../../common/arrays';
import { levelsOf } from '../../model/data/levels';
import { untransformed, type Transformation } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';
import type { Labelling } from '../../model/labels/labels';
import { combined, dot, solveSpread, spreadOf, type Spread } from '../../model/maths/weighted';
import { dimensionsOf, type Frame } from '../frame/frame';
import type { GroupReport } from './fit-report';
import type { LineColumns } from './line-columns';

type Column = Float64Array;

/** Its columns hold the group's typical rows, but for those that lack a cell of the line. Subjects' levels are out of the responses and residuals. */
export interface GroupLine extends LineColumns {
  readonly report: GroupReport;
  readonly residuals: readonly Column[];
  /** Per response, what the subjects' levels added to those. */
  readonly levels?: readonly Column[];
  /** Those of a discrete response are working residuals, each with its precision as its weight. Any others have 1. */
  readonly weights: Column;
  /** The design, as far as it determines the slopes: with levels, as it varies within the subjects. */
  readonly varying: readonly Column[];
  /** The columns of the design on which it has slopes of its own, and their spread. */
  readonly sloped: readonly number[];
  readonly spread: Spread;
}

/** A linear function of a line's coefficients: 1 or 0 for the intercept, and then a weight for each slope. */
export type Contrast = readonly number[];

export interface Estimate {
  readonly value: number;
  readonly variance: number;
  readonly degreesOfFreedom: number;
}

/** A response is constant when it has one value between these quantiles. */
const NEARLY_ALL = [0.025, 0.975];

export function groupLinesOf(
  frame: Frame,
  all: LineColumns,
  groups: readonly GroupReport[],
  labelling: Labelling,
): GroupLine[] {
  const { covariates, terms } = dimensionsOf(frame);
  return groups.map((report, group) => {
    const own = ownRows(all, report, (row) => labelling.groups[row] === group && labelling.labels[row] === 0);
    const sloped = indices(covariates + terms).filter((column) => hasSlope(report, column));
    const columns = sloped.map((column) => own.varying[column]);
    return { ...own, report, sloped, spread: spreadOf(columns, own.weights) };
  });
}

/**
 * It takes the group's rows as given, and its variance is the sandwich, which asks nothing of the scatter and counts subjects. A slope is the
 * model's. A height is that of these very rows, which the model's line can miss where other rows are partly the group's.
 */
export function estimateOf(
  { report, varying, residuals, weights: precisions, levels, subjects, sloped, spread }: GroupLine,
  contrast: Contrast,
  target: number,
): Estimate {
  const [level, rows, total] = [contrast[0], residuals[target].length, sum(precisions)];
  const offsets = sloped.map((column, at) => contrast[1 + column] - level * spread.mean[at]);
  const pulls = solveSpread(spread.covariance, offsets);
  const columns = sloped.map((column) => varying[column]);
  const weights = combined(columns, [level - dot(pulls, spread.mean), ...pulls], rows);
  const ofRows = weights.map(
    (weight, row) => (weight * precisions[row] * residuals[target][row] + level * (levels?.[target][row] ?? 0)) / total,
  );
  const influences = subjects ? doublesOf(subjectsIn(subjects), (own) => sum(own.map((row) => ofRows[row]))) : ofRows;
  const degreesOfFreedom = influences.length - 1 - (subjects ? 0 : sloped.length);
  return {
    value:
      sum(contrast.map((weight, row) => weight * report.responses.coefficients[row][target] || 0)) +
      level * sum(influences),
    variance: (dot(influences, influences) * influences.length) / degreesOfFreedom,
    degreesOfFreedom,
  };
}

/** Over all the rows that were fitted to the group, atypical ones too, so that the means add up to the table's total. */
export function smearingOf(
  frame: Frame,
  all: LineColumns,
  report: GroupReport,
  isOwn: (row: number) => boolean,
): number[] {
  const { responses, residuals } = ownRows(all, report, isOwn);
  return residuals.map((own, target) => {
    const { transform } = frame.columns[frame.covariates.length + target];
    const root = (row: number): number => responses[target][row];
    if (transform === 'log') return meanOf(own.map(Math.exp)) || 1;
    return transform === 'sqrt'
      ? meanOf(own.map((residual, row) => root(row) ** 2 - Math.max(0, root(row) - residual) ** 2)) || 0
      : 0;
  });
}

/** Per response, in the file's units. Undefined when none is constant. */
export function constantsOf(
  { responses, report }: GroupLine,
  scales: readonly Transformation[],
): (number | null)[] | undefined {
  // A rare event is no constant.
  if (distributionOf(report.responses)) return undefined;
  const constants = responses.map((values, target) => {
    const [low, high] = quantilesOf(values, NEARLY_ALL);
    return low === high && values.length > 1 ? Number(untransformed(low, scales[target]).toPrecision(12)) : null;
  });
  return constants.some((value) => value !== null) ? constants : undefined;
}

/** These two pass over gaps. */
export function meanOf(values: Column): number {
  const present = valuesWhere(values, Number.isFinite);
  return sum(present) / present.length;
}

export function quantilesOf(values: Column, shares: readonly number[]): number[] {
  const present = valuesWhere(values, Number.isFinite);
  return shares.map((share) => (present.length > 0 ? selectQuantile(present, share) : NaN));
}

function hasSlope({ responses: { coefficients } }: GroupReport, column: number): boolean {
  return coefficients.at(1 + column)?.some((slope) => slope !== 0) ?? false;
}

function ownRows(
  all: LineColumns,
  report: GroupReport,
  isOwn: (row: number) => boolean,
): LineColumns & Pick<GroupLine, 'residuals' | 'levels' | 'varying' | 'weights'> {
  const used = positionsWhere(all.design.length, (column) => hasSlope(report, column));
  const needed = [...used.map((column) => all.design[column]), ...all.responses];
  const isUsable = (row: number): boolean => isOwn(row) && needed.every((values) => Number.isFinite(values[row]));
  const rows = positionsWhere(all.design[0].length, isUsable);
  const [design, responses] = [all.design, all.responses].map((columns) =>
    columns.map((values) => doublesOf(rows, (row) => values[row])),
  );
  const distribution = distributionOf(report.responses);
  const weights = new Float64Array(rows.length).fill(1);
  const slopedDesign = used.map((column) => design[column]);
  const terms = [0, ...used.map((column) => 1 + column)];
  const residuals = responses.map((values, target) => {
    const coefficients = terms.map((term) => report.responses.coefficients[term][target]);
    return combined(slopedDesign, coefficients, rows.length).map((fitted, row) => {
      if (!distribution) return values[row] - fitted;
      const mean = distribution.link.mean(fitted) * (all.exposures?.[rows[row]] ?? 1);
      const slope = distribution.link.slope(mean);
      weights[row] = slope ** 2 / distribution.variance(mean, report.responses.covariance[0][0]) || 0;
      return slope > 0 ? (values[row] - mean) / slope : 0;
    });
  });
  const subjects = all.subjects && entriesAt(all.subjects, rows);
  if (!subjects || !report.responses.levelSpread)
    return { design, varying: design, responses, residuals, weights, subjects };
  const each = subjectsIn(subjects);
  const within = (values: Column, centre: number = meanOf(values)): Column =>
    levelsOf(values, each, each).map((level, row) => values[row] - level + centre);
  return {
    design,
    varying: design.map((values) => within(values)),
    responses: responses.map((values) => within(values)),
    residuals: residuals.map((values) => within(values, 0)),
    weights,
    levels: residuals.map((values) => levelsOf(values, each, each)),
    subjects,
  };
}

function subjectsIn(subjects: Int32Array): number[][] {
  return positionsOfEach(subjects).filter(({ length }) => length > 0);
}
