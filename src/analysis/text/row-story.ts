// A row's label, explained in plain words.
import { findingsOn, messageOf, type Finding } from '../../checking/findings';
import { maxBy, positionsWhere } from '../../common/arrays';
import { formatNumber, formatProbability, formatValue } from '../../common/format';
import { capitalised, shorten } from '../../common/words';
import { rowName } from '../../fitting/columns/row-names';
import { familyName, groupName } from '../../fitting/fitted/names';
import { NO_LABEL } from '../../model/data/dataset';
import { distributionOf } from '../../model/distributions/list';
import { familyOf } from '../../model/families/list';
import { LABELS, LEVERAGE } from '../../model/labels/labels';
import type { NumericColumn } from '../../table/columns/table';
import { covariateDeviations, responseDeviations, type Deviation } from '../report/explain';
import { hasLeverage, type Labelled } from '../report/labelled';
import { predictionFor } from '../report/predict';
import { describeEstimate, meaningOf } from './wording';

/** Plain text, with no markup. */
export interface RowStory {
  /** A sentence or two on each cell that is worth checking. They come before all else. */
  readonly cells: readonly string[];
  /** The fact that its label rests on. */
  readonly reason: string;
  readonly title: string;
  readonly meaning: string;
  readonly facts: readonly string[];
}

/** A covariate that is nearer to its mean than this cannot be the reason for leverage by itself. */
const NOTABLE_DEVIATION = 2;
const MOST_RESPONSES_TOLD = 4;

export function rowStory(
  labelled: Labelled,
  row: number,
  findings: readonly Finding[] = findingsOn(labelled.check, labelled.table.lines[row]),
): RowStory {
  const { model, rows } = labelled;
  const label = LABELS[rows.labels[row]];
  const group = groupName(model, rows.groups[row]);
  const name = rowName(labelled.table.names, row);
  const cells = findings.map(messageOf);
  const [responses, covariates] = [responseFacts(labelled, row), covariateFacts(labelled, row)];
  const reasons = rows.labels[row] === LEVERAGE ? covariates : [...responses.slice(0, 1), ...covariates];
  return {
    cells,
    reason: reasons.join(' '),
    title: `${name ? `${name}: ${label}` : capitalised(label)} in ${group}`,
    meaning: meaningFor(labelled, row, cells.length > 0),
    facts: [
      ...responses,
      ...covariates,
      `Probability of ${labelled.subject.subjectColumn ? 'its subject ' : ''}being in ${group}: ${formatProbability(rows.groupProbability[row])}.`,
      ...probabilityFacts(labelled, row),
    ],
  };
}

function meaningFor({ rows, subject, table }: Labelled, row: number, hasSuspect: boolean): string {
  const label = LABELS[rows.labels[row]];
  if ((table.knownLabels?.[row] ?? NO_LABEL) !== NO_LABEL) return 'This row has the label that the file gives it.';
  if (table.columns.every(({ values }) => Number.isNaN(values[row])))
    return 'This row has no measurement, so there is nothing to judge.';
  if (hasSuspect && label === 'typical')
    return "Taken whole, this row is within its group's scatter, so its label is typical. It is listed because a slip in that cell would explain it far better.";
  if (hasSuspect && label === 'good leverage')
    return `This row ${meaningOf(label, subject)}, and a slip would explain that.`;
  return Number.isNaN(rows.outlierProbability[row])
    ? 'This row has no response, so only its covariates are judged.'
    : `This row ${meaningOf(label, subject)}.`;
}

function responseFacts(labelled: Labelled, row: number): string[] {
  const columns = labelled.table.columns.slice(labelled.subject.covariates.length);
  const deviations = responseDeviations(labelled, row);
  const isGap = (index: number): boolean => Number.isNaN(deviations[index].observed);
  const response = labelled.subject.columns.at(-1);
  if (response && distributionOf(response)?.isCount === false) {
    const [{ observed, expected }, answers] = [deviations[0], response.answers ?? ['0', '1']];
    const chance = formatProbability(predictionFor(labelled, row)?.estimates[0].mean ?? expected);
    const own = Number.isNaN(observed) ? '' : `${shorten(response.name)} is ${shorten(answers[observed])}. `;
    return [`${own}The probability of ${shorten(answers[1])} is ${chance} in such a row.`];
  }
  const furthestFirst = positionsWhere(deviations.length, (index) => !isGap(index)).sort(
    (a, b) => Math.abs(deviations[b].standardised) - Math.abs(deviations[a].standardised),
  );
  const predicted = predictionFor(labelled, row)?.estimates.flatMap((estimate, index) =>
    isGap(index)
      ? `${shorten(columns[index].name)} is expected to be ${describeEstimate(estimate, columns[index])}. The range holds 95% of such rows.`
      : [],
  );
  const facts = furthestFirst
    .slice(0, MOST_RESPONSES_TOLD)
    .map((index) => tell(columns[index], deviations[index], 'the line expects'));
  return facts.concat(predicted ?? []);
}

function covariateFacts(labelled: Labelled, row: number): string[] {
  const { rows, table, subject } = labelled;
  const deviations = covariateDeviations(labelled, row);
  const present = positionsWhere(deviations.length, (index) => !Number.isNaN(deviations[index].observed));
  const furthest = maxBy(present, (index) => Math.abs(deviations[index].standardised));
  const isUnusual = subject.responses.length === 0 ? rows.labels[row] !== 0 : (rows.labels[row] & LEVERAGE) !== 0;
  if (furthest === undefined || (!isUnusual && subject.responses.length > 0)) return [];
  const ofGroup = subject.predictors ? 'the mean for such a row is' : "the group's mean is";
  const expects = subject.subjectColumn?.hasLevels ? "its subject's mean is" : ofGroup;
  const fact = tell(table.columns[furthest], deviations[furthest], expects);
  const byItself =
    !isUnusual || deviations.length === 1 || Math.abs(deviations[furthest].standardised) >= NOTABLE_DEVIATION;
  return [byItself ? fact : `No covariate is unusual by itself, but their combination is. ${fact}`];
}

function probabilityFacts(labelled: Labelled, row: number): string[] {
  const { rows, model } = labelled;
  if (!familyOf(model).labelsRows) return [`A ${familyName(model)} model flags no rows. Choose another in the panel.`];
  if (model.trim)
    return [`A ${familyName(model)} model flags the ${formatNumber(100 * model.trim)}% of the rows that fit worst.`];
  if (!familyOf(model).hasCore) return [`A ${familyName(model)} model flags a row by a cut-off on its distance.`];
  const [outlier, leverage] = [rows.outlierProbability[row], rows.leverageProbability[row]];
  const parts = [
    ...(Number.isNaN(outlier) ? [] : [`of being an outlier: ${formatProbability(outlier)}`]),
    ...(hasLeverage(labelled) ? [`of leverage: ${formatProbability(leverage)}`] : []),
  ];
  const facts = parts.length > 0 ? [`Probability ${parts.join('; ')}.`] : [];
  const isFlagged = rows.labels[row] !== 0;
  if (isFlagged === (outlier > 0.5 || leverage > 0.5)) return facts;
  if (isFlagged) return [...facts, 'It is flagged all the same, because it is too far out for any typical row.'];
  return model.distribution && outlier > 0.5
    ? [...facts, 'It is not flagged, because its count is not extreme.']
    : [...facts, 'It is not flagged, because its group shows too little evidence of any atypical rows.'];
}

function tell(column: NumericColumn, { observed, expected, standardised }: Deviation, expects: string): string {
  const size = Math.abs(standardised);
  if (size === Infinity)
    return `${shorten(column.name)} is ${formatValue(observed, column, 15)}, which is too low for the column's transform, where ${expects} ${formatValue(expected, column, 4)}.`;
  // Enough digits to show the gap beside a large offset.
  const digits = Math.min(15, Math.max(4, 2 + Math.ceil(Math.log10(Math.abs(expected / (observed - expected))) || 0)));
  const distance = `${size < 100 ? size.toFixed(1) : formatNumber(size, 2)} standard deviations ${standardised < 0 ? 'below' : 'above'}`;
  return `${shorten(column.name)} is ${formatValue(observed, column, 15)} where ${expects} ${formatValue(expected, column, digits)}: ${distance}.`;
}
