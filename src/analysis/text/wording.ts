// The words for a result that the editor, the panel and the command line share.
import { sum } from '../../common/arrays';
import { formatFixed, formatNumber, formatterFor, formatValue } from '../../common/format';
import { counted, listed, printable, quote, wholeNumber } from '../../common/words';
import {
  isSound,
  type Comparison,
  type FitReport,
  type GroupReport,
  type Model,
} from '../../fitting/fitted/fit-report';
import { familyName, modelName } from '../../fitting/fitted/names';
import { dimensionsOf, type ColumnReport, type Frame } from '../../fitting/frame/frame';
import { untransformed } from '../../model/data/transforms';
import { familyOf } from '../../model/families/list';
import { LABELS, type Label } from '../../model/labels/labels';
import type { Labelled, Subject } from '../report/labelled';
import type { Estimate } from '../report/predict';
import { shownCoefficients } from './coefficients';
import { bendSlopes, isCurved, scaledName, slopeNames } from './terms';
import { verdictOn } from './verdict';

/** Labels differ by symbol and word, not by colour alone. */
export const SYMBOLS: Readonly<Record<Label, string>> = {
  typical: '·',
  outlier: '▲',
  'good leverage': '◆',
  'bad leverage': '✖',
};

const MEANINGS: Readonly<Record<Label, string>> = {
  typical: "lies near its group's line, and its covariates are ordinary",
  outlier: "lies far from its group's line, though its covariates are ordinary",
  'good leverage': "lies near its group's line, but its covariates are unusual",
  'bad leverage': "lies far from its group's line, and its covariates are unusual too",
};

export const AS_GIVEN =
  'Brackets hold 95% intervals. Intervals and p-values take the groups as given, although these same rows found them.';

const NEARLY_POISSON = 1000;

const CROWDED = { rows: 20, share: 0.12 };

const NOUNS: Readonly<Record<Label, string>> = {
  typical: 'typical row',
  outlier: 'outlier',
  'good leverage': 'good leverage row',
  'bad leverage': 'bad leverage row',
};

/** Completes "This row …". */
export function meaningOf(label: Label, report: Subject): string {
  if (report.responses.length === 0)
    return label === 'typical' ? "lies near its group's centre" : "lies far from its group's centre";
  return report.options.covariates === 'fixed' ? MEANINGS[label].split(',')[0] : MEANINGS[label];
}

export function atypicalCount({ labelCounts }: Pick<Model, 'labelCounts'>): number {
  return labelCounts ? labelCounts.outlier + labelCounts['good leverage'] + labelCounts['bad leverage'] : 0;
}

/** "Of 300 rows, 12 are atypical: 9 outliers and 3 good leverage rows." */
export function describeLabels({ labelCounts: counts }: Pick<Model, 'labelCounts'>): string {
  if (!counts) return '';
  const atypical = atypicalCount({ labelCounts: counts });
  const rows = counted(atypical + counts.typical, 'row');
  if (atypical === 0) return counts.typical === 1 ? 'The row is typical.' : `None of the ${rows} is atypical.`;
  const kinds = LABELS.slice(1)
    .filter((label) => counts[label] > 0)
    .map((label) => counted(counts[label], NOUNS[label]));
  return `Of ${rows}, ${wholeNumber(atypical)} ${atypical === 1 ? 'is' : 'are'} atypical: ${listed(kinds)}.`;
}

/** The verdict, and how many rows there are of each kind. */
export function finding(report: FitReport, shown: number): string {
  const model = report.models[shown];
  const labels = familyOf(model).labelsRows
    ? describeLabels(model)
    : `A ${familyName(model)} model allows for no atypical rows, so it flags none.`;
  return `${verdictOn(report, model)} ${labels}`;
}

/** "3 groups, which match species. 4 of 342 rows are atypical." */
export function headline({ model, subject, table }: Labelled): string {
  const atypical = atypicalCount(model);
  // The line on the cells counts every row, so a smaller number needs its reason.
  const rows = counted(atypical + (model.labelCounts?.typical ?? 0), table.skipped.length > 0 ? 'usable row' : 'row');
  const labels = familyOf(model).labelsRows
    ? `${atypical === 0 ? 'None' : wholeNumber(atypical)} of ${rows} ${atypical > 1 ? 'are' : 'is'} atypical.`
    : `A ${familyName(model)} model flags no rows.`;
  return `${verdictOn(subject, model)} ${labels}`;
}

/** For when so many rows are atypical that the labels alone would mislead. */
export function crowdedNote({ labelCounts }: Pick<Model, 'labelCounts'>): string | undefined {
  const atypical = atypicalCount({ labelCounts });
  return atypical > CROWDED.rows && atypical > CROWDED.share * (atypical + (labelCounts?.typical ?? 0))
    ? 'So many may be strays, or a poor fit: try fewer columns, or a transform.'
    : undefined;
}

/** Whether the criterion supports contamination, and how the shown model stands to the best one. */
export function describeStanding(report: FitReport, shown: number): string {
  const { criterion } = report.options;
  const name = criterion.toUpperCase();
  const [model, best] = [report.models[shown], report.models[report.best]];
  const lead = (leader: Model, other: Model): string =>
    formatFixed((leader[criterion] ?? 0) - (other[criterion] ?? 0), 1);
  const twin = report.models.find(
    (other) => other.k === model.k && familyOf(other).labelsRows !== familyOf(model).labelsRows && isSound(other),
  );
  const [plain, robust] = familyOf(model).labelsRows ? [twin, model] : [model, twin];
  const allowance = robust && !familyOf(robust).hasCore ? 'heavy tails' : 'contamination';
  const support =
    plain &&
    robust &&
    plain[criterion] !== robust[criterion] &&
    ((robust[criterion] ?? 0) > (plain[criterion] ?? 0)
      ? `${name} supports ${allowance}: at k = ${model.k} it beats the ${familyName(plain)} model by ${lead(robust, plain)}.`
      : `${name} does not support ${allowance}: at k = ${model.k} the ${familyName(plain)} model leads by ${lead(plain, robust)}.`);
  const overall =
    best !== model &&
    (best === twin
      ? 'That is the best model overall.'
      : `The best model overall is the ${modelName(best)}, ahead by ${lead(best, model)}.`);
  const labelsFrom =
    !familyOf(best).labelsRows &&
    familyOf(model).labelsRows &&
    `It labels nothing, so the labels come from the ${familyName(model)} one.`;
  return [support, overall, labelsFrom].filter(Boolean).join(' ');
}

/** "27 subjects, 162 rows" */
export function describeSize({ subjects, rows = 0 }: GroupReport): string {
  return (subjects === undefined ? '' : `${counted(subjects, 'subject')}, `) + counted(rows, 'row');
}

export function describeWeight({ subjects, weight }: GroupReport): string {
  return `${formatFixed(100 * weight, 1)}% of the ${subjects === undefined ? 'fitted rows' : 'subjects'}`;
}

/** A t model's degrees of freedom, or a negative binomial's θ. */
export function describeTails(group: GroupReport): string | undefined {
  const { theta } = group.responses;
  if (theta)
    return theta < NEARLY_POISSON
      ? `The variance is the mean + mean² / ${formatNumber(theta, 3)}.`
      : "The counts are no more spread than a Poisson's.";
  const parts = (['covariates', 'responses'] as const).flatMap((role) => {
    const { nu } = group[role];
    return nu === undefined ? [] : `${formatFixed(nu, 1)} for the ${role}`;
  });
  return parts.length > 0 ? `Degrees of freedom: ${listed(parts)}.` : undefined;
}

/** "y = 58.02 + 0.592 × x", for each response. A spline's coefficients would say nothing here. */
export function equations(group: GroupReport, frame: Frame): string[] {
  const names = slopeNames(frame);
  const { covariates, terms: own } = dimensionsOf(frame);
  const shared = (frame.predictors ?? []).filter(({ isShared }) => isShared).map(({ name }) => printable(name));
  const effects = shared.length > 0 ? ` + ${shared.length > 1 ? 'effects' : 'an effect'} of ${listed(shared)}` : '';
  const curved = isCurved(frame, group) ? frame.bends?.[0].covariate : undefined;
  const unwritten = [...bendSlopes(frame), curved];
  return frame.columns.slice(frame.covariates.length).map((response, target) => {
    const constant = group.responses.constant?.[target] ?? undefined;
    if (constant !== undefined) return `${printable(response.name)} = ${formatValue(constant, response)}`;
    const [intercept, ...slopes] = shownCoefficients(group, target);
    const terms = slopes
      .slice(0, covariates + own)
      .map((slope, index) => ` ${slope < 0 ? '−' : '+'} ${formatNumber(Math.abs(slope))} × ${names[index]}`)
      .filter((_, index) => group.responses.coefficients[1 + index][target] !== 0 && !unwritten.includes(index));
    const spread = group.responses.levelSpread?.[target];
    const level = spread === undefined ? '' : ` + the subject's level (SD ${formatNumber(spread, 3)})`;
    const start = curved === undefined ? formatNumber(intercept) : `a curve in ${names[curved]}`;
    return `${scaledName(response, frame.offset)} = ${start}${terms.join('')}${effects}${level}`;
  });
}

/** "yield on dose and rain" */
export function describeSubject(
  { responses, covariates, predictors = [] }: Frame,
  { withoutSlope = [] }: Pick<Model, 'withoutSlope'> = {},
): string {
  const sloped = covariates.filter((_, column) => !withoutSlope.includes(column));
  const explained = listed(responses.map(printable));
  const explaining = listed([...sloped, ...predictors.map(({ name }) => name)].map(printable));
  const unsloped = covariates.length - sloped.length;
  const others = unsloped > 0 ? `; grouped by ${counted(unsloped, 'more column')} too` : '';
  return responses.length > 0 ? `${explained} on ${explaining}${others}` : `${explaining}, with no response`;
}

/** "41.3 (37.6 to 45)" */
export function describeEstimate(
  { mean, low, high }: Estimate,
  column: Pick<ColumnReport, 'isDate' | 'distribution'>,
): string {
  if (column.distribution) return `${formatNumber(mean, 3)} (${formatNumber(low)} to ${formatNumber(high)})`;
  const write = column.isDate ? (value: number): string => formatValue(value, column) : formatterFor((high - low) / 10);
  return `${write(mean)} (${write(low)} to ${write(high)})`;
}

export function describeSearch({ starts }: Pick<Model, 'starts'>): string {
  return `Of ${counted(starts.tried, 'start')}, ${starts.finished} ran to the end and ${starts.reachedBest} reached this maximum.`;
}

export function describeAgreement(comparison: Comparison): string {
  const { column, counts, misclassified, misclassificationRate, adjustedRandIndex } = comparison;
  const rate = `${formatFixed(100 * misclassificationRate, 1)}%`;
  return `Against ${quote(column)}, ${wholeNumber(misclassified)} of ${counted(sum(counts.flat()), 'row')} are misclassified (${rate}). The adjusted Rand index is ${formatFixed(adjustedRandIndex, 3)}.`;
}

/** What stands in for the equations when there is no response. */
export function describeCentre(group: GroupReport, { columns }: Frame): string {
  return `centred at ${group.covariates.mean.map((mean, column) => `${printable(columns[column].name)} = ${formatNumber(untransformed(mean, columns[column]))}`).join(', ')}`;
}
