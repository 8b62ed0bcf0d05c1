// A group's line in words, and how it differs from another's.
import { indices, maxBy, sum } from '../../common/arrays';
import { formatProbability, formatValue } from '../../common/format';
import { shorten } from '../../common/words';
import { isTransformed, untransformed } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';
import { dot } from '../../model/maths/weighted';
import { curveAt, curveTermsOf, type ColumnReport, type Frame } from '../frame/frame';
import { amountOf, isClear, MOSTLY, reachOf, stepOf, usualRange, writtenValues, type Step } from './amounts';
import { estimateOf, meanOf, quantilesOf, type Contrast, type Estimate, type GroupLine } from './group-lines';

/** One way in which two lines differ: how far that parts them, and how far at least, in standard deviations of the scatter. */
interface Difference {
  readonly size: number;
  readonly leastSize: number;
  readonly words: () => string;
}

/** As a share of the variance. Below it, a line does not show in a plot. */
const NEXT_TO_NOTHING = 0.04;
/** A smaller difference is lost in the scatter, however many rows prove it. */
const VISIBLE = 0.5;
/** The clearest of several differences is told, so it has to exceed its 95% interval by this factor: about three standard errors. */
const SELECTION = 1.5;

/** It follows the name of the first response: "rises 1.26 per distance_km (1.2 to 1.3)". `mean` is that of all the group's rows. */
export function trendOf(frame: Frame, line: GroupLine, covariate: number, mean: number): string {
  const [x, y] = [frame.columns[covariate], responseOf(frame, 0)];
  const constant = line.report.responses.constant?.[0] ?? undefined;
  const hasCovariate = frame.covariates.length > 0 && line.design[covariate].some(Number.isFinite);
  if (constant !== undefined)
    return `stays at ${formatValue(constant, y)}${hasCovariate ? `, mostly at ${shorten(x.name)} ${usualRange(x, line.design[covariate])}` : ''}`;
  const explained = Math.max(0, 1 - varianceOf(line.residuals[0]) / varianceOf(line.responses[0]));
  const write = (value: number): string => formatValue(y.isDate ? Math.round(value) : value, y, 4);
  // On a transformed scale the plotted line is a median.
  const median = isTransformed(y)
    ? `, with a median of ${write(untransformed(quantilesOf(line.responses[0], [0.5])[0], y))}`
    : '';
  const average =
    distributionOf(y)?.isCount === false
      ? `is ${shorten(y.answers?.[1] ?? '1')} in ${formatProbability(mean)} of the rows`
      : `averages ${write(mean)}${median}`;
  const cause = hasOneCovariate(frame, line) ? shorten(x.name) : 'the line';
  // Counts are noisy by nature, and a ratio is worth telling however little of that it explains.
  if (y.distribution && !hasCovariate) return average;
  if (explained < NEXT_TO_NOTHING && !y.distribution) return `${average}, and ${cause} explains next to nothing of it`;
  if (!hasCovariate) return `${average}, and the line explains ${Math.floor(100 * explained)}% of it`;
  if (curvesIn(frame, line, covariate)) return curveOf(frame, line, covariate);
  const step = stepOf(x, line.design[covariate]);
  const slope = estimateOf(line, slopeContrast(frame, line, covariate, step), 0);
  return isClear(slope)
    ? slopeWords(y, line, 0, slope, step)
    : `${average}, and has no clear trend in ${shorten(x.name)}`;
}

/** Among the rows of `line`. With no clear difference there are no words, and the lines are the same unless the rows leave that open. */
export function differenceOf(
  frame: Frame,
  line: GroupLine,
  other: GroupLine,
  otherName: string,
): { words?: string; isSame: boolean } {
  const all = indices(frame.responses.length).flatMap((target) => {
    const varianceIn = ({ report, weights }: GroupLine): number =>
      responseOf(frame, target).distribution ? 1 / meanOf(weights) : report.responses.covariance[target][target];
    const scatter = Math.sqrt(sum([line, other].map(varianceIn)) / 2);
    const pair = { frame, line, other, otherName, target, scatter };
    const isConstant = (line.report.responses.constant?.[target] ?? undefined) !== undefined;
    const sloped = indices(frame.covariates.length).filter((column) =>
      [line, other].some(({ sloped }) => sloped.includes(column)),
    );
    return [
      ...(line.levels ? [] : [levelDifference(pair)]),
      ...(isConstant ? [] : sloped.map((covariate) => slopeDifference(pair, covariate))),
    ];
  });
  const visible = all.filter(({ size }) => size > VISIBLE);
  const surest = maxBy(visible, ({ leastSize }) => leastSize);
  return { words: surest && surest.leastSize > 0 ? surest.words() : undefined, isSame: !surest };
}

interface Pair {
  readonly frame: Frame;
  readonly line: GroupLine;
  readonly other: GroupLine;
  readonly otherName: string;
  readonly target: number;
  readonly scatter: number;
}

function levelDifference({ frame, line, other, otherName, target, scatter }: Pair): Difference {
  const [own, others] = [line, other].map((each) => estimateOf(each, centreOf(line), target));
  const [gap, y] = [between(own, others), responseOf(frame, target)];
  const words = (): string => {
    const { size, interval } = amountOf(y, others.value, gap);
    const constant = line.report.responses.constant?.[target] ?? undefined;
    const subject =
      shorten(y.name) + (constant === undefined ? '' : ` stays at ${formatValue(constant, y)}, which on average`);
    const only = hasOneCovariate(frame, other) && frame.columns[other.sloped.at(0) ?? 0].name;
    const condition = only ? `at the same ${shorten(only)}` : 'all else equal';
    if (y.distribution) return `${subject} has ${size} ${interval} against ${otherName}, ${condition}`;
    return `${subject} is ${size} ${gap.value > 0 ? 'more' : 'less'} ${interval} than for ${otherName}, ${condition}`;
  };
  return { ...sizesOf(gap, 1 / scatter), words };
}

function slopeDifference({ frame, line, other, otherName, target, scatter }: Pair, covariate: number): Difference {
  const [y, values] = [responseOf(frame, target), line.design[covariate]];
  const step = stepOf(frame.columns[covariate], values);
  const [own, others] = [line, other].map((each) =>
    estimateOf(each, slopeContrast(frame, line, covariate, step), target),
  );
  const gap = between(own, others);
  const words = (): string => {
    if (own.value * others.value < 0 && isClear(own) && isClear(others))
      return `${shorten(y.name)} ${slopeWords(y, line, target, own, step)}, where for ${otherName} it ${verbOf(others.value)}`;
    const { size, interval } = amountOf(y, meanOf(line.responses[target]), gap);
    const direction = own.value + others.value;
    const pace = gap.value * direction > 0 ? 'faster' : 'more slowly';
    return `${shorten(y.name)} ${verbOf(direction)} ${pace} than for ${otherName}, by ${size} per ${step.words} ${interval}`;
  };
  // It outweighs the difference in level where the gap changes by more than its own size across the two groups.
  const ends = [values, other.design[covariate]].flatMap((own) => quantilesOf(own, MOSTLY));
  return { ...sizesOf(gap, (Math.max(...ends) - Math.min(...ends)) / step.length / scatter), words };
}

function sizesOf(gap: Estimate, factor: number): Omit<Difference, 'words'> {
  return { size: factor * Math.abs(gap.value), leastSize: factor * (Math.abs(gap.value) - SELECTION * reachOf(gap)) };
}

function slopeWords(y: ColumnReport, line: GroupLine, target: number, slope: Estimate, step: Step): string {
  const { size, interval } = amountOf(y, meanOf(line.responses[target]), slope);
  return `${verbOf(slope.value)} ${y.distribution ? 'by ' : ''}${size} per ${step.words} ${interval}`;
}

/** "curves from 380 at wind 5.3, through 1900 at 9, to 3500 at 13" */
function curveOf(frame: Frame, line: GroupLine, covariate: number): string {
  const [x, places] = [frame.columns[covariate], quantilesOf(line.design[covariate], [MOSTLY[0], 0.5, MOSTLY[1]])];
  const slopes = line.report.responses.coefficients.map(([first]) => first);
  const heights = places.map((place) => dot(slopes, movedTo(frame, centreOf(line), covariate, place)));
  const [at, has] = [writtenValues(x, places), writtenValues(responseOf(frame, 0), heights)];
  return `curves from ${has[0]} at ${shorten(x.name)} ${at[0]}, through ${has[1]} at ${at[1]}, to ${has[2]} at ${at[2]}`;
}

/** The group's average row. */
function centreOf({ design }: GroupLine): Contrast {
  return [1, ...design.map((values) => meanOf(values) || 0)];
}

function movedTo(frame: Frame, point: Contrast, covariate: number, value: number): Contrast {
  const moved = point.with(1 + covariate, value);
  curveTermsOf(frame).forEach((term, index) => {
    if (term.covariate === covariate) moved[1 + frame.covariates.length + index] = curveAt(term, value);
  });
  return moved;
}

/** The rise in one step. Of a curve it is the average over most of the group's rows. */
function slopeContrast(frame: Frame, { design }: GroupLine, covariate: number, step: Step): Contrast {
  const [low, high] = quantilesOf(design[covariate], MOSTLY);
  const origin = [0, ...design.map(() => 0)];
  const [from, to] = [low, high].map((value) => movedTo(frame, origin, covariate, value));
  return to.map((value, row) => (step.length * (value - from[row])) / (high - low) || 0);
}

function between(own: Estimate, other: Estimate): Estimate {
  return {
    value: own.value - other.value,
    variance: own.variance + other.variance,
    degreesOfFreedom: Math.min(own.degreesOfFreedom, other.degreesOfFreedom),
  };
}

function curvesIn(frame: Frame, { sloped }: GroupLine, covariate: number): boolean {
  return curveTermsOf(frame).some(
    (term, index) => term.covariate === covariate && sloped.includes(frame.covariates.length + index),
  );
}

function hasOneCovariate({ covariates, predictors }: Frame, { sloped }: GroupLine): boolean {
  return !predictors && sloped.filter((column) => column < covariates.length).length <= 1;
}

function responseOf({ columns, covariates }: Frame, target: number): ColumnReport {
  return columns[covariates.length + target];
}

function verbOf(slope: number): string {
  return slope > 0 ? 'rises' : 'falls';
}

function varianceOf(values: Float64Array): number {
  const mean = meanOf(values);
  return meanOf(values.map((value) => (value - mean) ** 2));
}
