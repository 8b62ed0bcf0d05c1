// A result as text for a terminal.
import type { Analysis } from '../analysis/analyse';
import { labelledBy, type Labelled, type Scoring } from '../analysis/report/labelled';
import { predictionFor } from '../analysis/report/predict';
import { describeFindings, describeScope } from '../analysis/text/cell-list';
import { coefficientHeadings, coefficientRows } from '../analysis/text/coefficients';
import {
  AS_GIVEN,
  atypicalCount,
  crowdedNote,
  describeAgreement,
  describeCentre,
  describeEstimate,
  describeLabels,
  describeSearch,
  describeSize,
  describeStanding,
  describeSubject,
  describeTails,
  describeWeight,
  equations,
  finding,
} from '../analysis/text/wording';
import { entriesOf, findingsOn, messageOf, type Check, type Correction, type Finding } from '../checking/findings';
import { positionsWhere } from '../common/arrays';
import { formatFixed, formatProbability } from '../common/format';
import { capitalised, counted, onLines, printable, shorten, wholeNumber } from '../common/words';
import { isSound, showing, type FitReport, type Model } from '../fitting/fitted/fit-report';
import { familyName, groupName, modelName } from '../fitting/fitted/names';
import { familyOf } from '../model/families/list';
import { LABELS } from '../model/labels/labels';
import type { SkippedRow } from '../table/columns/table';
import type { Edit } from '../table/csv/edits';
import { textTable } from './text-table';

const MOST_ROWS_LISTED = 20;

const MOST_SUSPECTS_LISTED = 50;

/** The cells to check, and then the groups in a few lines. */
export function checkSummary(analysis: Analysis, file: string): string {
  const report = showing(analysis.report, analysis.report.shown);
  if (report.unfitted)
    return paragraphs(...suspectSections(analysis, file), [report.unfitted], noteSection(analysis.dataNotes));
  const model = report.models[report.shown];
  const groups = model.groups.flatMap((group, index) => [
    model.k > 1 ? `  ${capitalised(groupName(model, index))}, ${describeSize(group)}: ${group.description ?? ''}` : '',
    ...equations(group, report).map((equation) => `    ${equation}`),
  ]);
  return paragraphs(
    ...suspectSections(analysis, file),
    [finding(report, report.shown), crowdedNote(model) ?? '', ...groups, caveatOn(report, model)],
    report.choices,
    comparisonSection(model),
    noteSection(analysis.dataNotes),
  );
}

function caveatOn({ responses }: FitReport, { k }: Model): string {
  return k > 1 && responses.length > 0 ? AS_GIVEN : '';
}

/** As a compiler would, so that a terminal or a log makes a link of each place. */
function placeText({ cells, line, name }: Finding, file: string): string {
  const place = cells.at(0) ?? { line, start: 0 };
  return `${file === '-' ? '<stdin>' : printable(file)}:${place.line}:${place.start + 1}: ${name ? `${name}: ` : ''}`;
}

/** What a copy at `path` has changed. */
export function fixSummary({ check }: Labelled, made: readonly Edit[], file: string, path: string): string {
  const lines = made
    .toSorted((one, other) => one.cell.line - other.cell.line)
    .map(({ cell, previous, text }) => {
      const editOf = ({ fix }: Finding): Correction[number] | undefined =>
        fix?.find((edit) => edit.cell.position === cell.position);
      const ofRow = findingsOn(check, cell.line).filter(editOf);
      const finding = ofRow.find(({ cells }) => cells.at(0)?.position === cell.position) ?? ofRow[0];
      const column = editOf(finding)?.column ?? '';
      return `${placeText(finding, file)}${shorten(column)} was changed from ${shorten(previous)} to ${shorten(text)}.`;
    });
  const left = check.findings.filter(({ fix }) => !fix).length;
  const rest =
    left > 0
      ? ` ${counted(left, 'cell')} for which the table proves no fix ${left === 1 ? 'is' : 'are'} still worth checking.`
      : '';
  return paragraphs([...lines, `Saved ${printable(path)}, with ${counted(made.length, 'cell')} changed.${rest}`]);
}

/** A line for each entry of the list. */
export function findingLines({ findings }: Check, file: string, most: number = Infinity): string[] {
  return entriesOf(findings, (each) => each)
    .slice(0, most)
    .map(([first, ...others]) => {
      const lines = others.map(({ line }) => line).sort((one, other) => one - other);
      const likewise = lines.length > 0 ? ` Likewise ${onLines(lines)}.` : '';
      return placeText(first, file) + printable(messageOf(first)) + likewise;
    });
}

function suspectSections({ check }: Pick<Labelled, 'check'>, file: string): string[][] {
  const lines = findingLines(check, file, MOST_SUSPECTS_LISTED + 1);
  const more =
    lines.length > MOST_SUSPECTS_LISTED
      ? ` These are the first ${MOST_SUSPECTS_LISTED}; --suspects FILE saves them all.`
      : '';
  return [lines.slice(0, MOST_SUSPECTS_LISTED), [describeFindings(check) + more, ...describeScope(check)]];
}

/** With a `file`, it begins with the cells to check there. */
export function fitSummary(analysis: Analysis, file?: string): string {
  const report = showing(analysis.report, analysis.report.shown);
  const model = report.models[report.shown];
  return paragraphs(
    ...(file === undefined ? [] : suspectSections(analysis, file)),
    [describeSubject(report, model), finding(report, report.shown), describeStanding(report, report.shown)],
    report.choices,
    modelTable(report),
    [`${capitalised(modelName(model))}. ${describeSearch(model)}`],
    ...model.groups.map((_, group) => groupSection(report, model, group)),
    [caveatOn(report, model)],
    comparisonSection(model),
    atypicalSection(labelledBy(analysis, report.shown, analysis.rows)),
    skippedSection(report.skipped),
    noteSection(report.notes),
  );
}

export function scoringSummary(scoring: Scoring, file: string): string {
  const { subject, model, table, rows, notes } = scoring;
  if (subject.unfitted) return paragraphs(...suspectSections(scoring, file), [subject.unfitted]);
  const responses = subject.columns.slice(subject.covariates.length);
  const bare = [...(rows.unanswered?.rows ?? [])].filter((row) =>
    table.columns.slice(subject.covariates.length).some(({ values }) => Number.isNaN(values[row])),
  );
  const headings = ['Line', 'Group', 'Sure', 'Label', ...subject.responses.map(printable)];
  const predicted = (row: number): string[] => {
    const estimates = predictionFor(scoring, row)?.estimates ?? [];
    return [...rowCells(scoring, row), ...estimates.map((each, target) => describeEstimate(each, responses[target]))];
  };
  return paragraphs(
    ...suspectSections(scoring, file),
    [`${describeSubject(subject, model)}, labelled with the saved ${modelName(model)}.`, describeLabels(model)],
    atypicalSection(scoring),
    listing('Expected responses, with ranges that hold 95% of such rows', headings, 'rlrlr', bare, predicted),
    skippedSection(table.skipped),
    noteSection(notes),
  );
}

function paragraphs(...sections: (readonly string[])[]): string {
  return `${sections
    .map((lines) => lines.filter((line) => line !== '').join('\n'))
    .filter((text) => text !== '')
    .join('\n\n')}\n`;
}

function modelTable({ models, best, shown, options }: FitReport): string[] {
  const namesStructures = options.xCovariance !== 'VVV' || options.yCovariance !== 'VVV';
  const rows = models.map((model, index) => {
    const marks = [
      index === best && 'best',
      index === shown && 'labels',
      model.status !== 'converged' && `${model.status}: ${model.reason ?? ''}`,
    ];
    const figures = [model.bic, model.icl, model.aic, model.logLikelihood].map((value) =>
      isSound(model) && value !== null ? formatFixed(value, 1) : '',
    );
    const name = familyName(model) + (namesStructures ? ` ${Object.values(model.structure).join('/')}` : '');
    const atypical = familyOf(model).labelsRows && isSound(model) ? wholeNumber(atypicalCount(model)) : '';
    return [
      name,
      String(model.k),
      ...figures,
      String(model.parameterCount),
      atypical,
      marks.filter(Boolean).join(', '),
    ];
  });
  const headings = ['Model', 'k', 'BIC', 'ICL', 'AIC', 'Log-lik.', 'Params', 'Atypical', ''];
  return [
    `Models, chosen by ${options.criterion.toUpperCase()} (higher is better)`,
    ...textTable([headings, ...rows], 'lrrrrrrrl'),
  ];
}

function groupSection(report: FitReport, model: Model, index: number): string[] {
  const group = model.groups[index];
  const tails = describeTails(group);
  const lines = equations(group, report).flatMap((equation, target) => {
    const rows = coefficientRows(group, target, report, model);
    const table = rows.length > 0 ? textTable([coefficientHeadings(group), ...rows], 'lr', '    ') : [];
    return [`  ${equation}`, ...table];
  });
  return [
    `${capitalised(groupName(model, index))}, ${describeWeight(group)}${group.description ? `: ${group.description}` : ''}`,
    ...(lines.length > 0 ? lines : [`  ${describeCentre(group, report)}`]),
    tails ? `  ${tails}` : '',
  ];
}

function comparisonSection(model: Model): string[] {
  if (!model.comparison) return [];
  const { column, categories, counts } = model.comparison;
  const rows = counts.map((row, index) => [printable(categories[index]), ...row.map(wholeNumber)]);
  return [
    describeAgreement(model.comparison),
    ...textTable([[printable(column), ...model.groups.map((_, group) => groupName(model, group))], ...rows], 'lr'),
  ];
}

function rowCells({ model, table, rows }: Labelled, row: number): string[] {
  const sure = formatProbability(rows.groupProbability[row]);
  return [String(table.lines[row]), groupName(model, rows.groups[row]), sure, LABELS[rows.labels[row]]];
}

function atypicalSection(labelled: Labelled): string[] {
  const atypical = positionsWhere(labelled.table.lines.length, (row) => labelled.rows.labels[row] !== 0);
  const headings = ['Line', 'Group', 'Sure', 'Label'];
  return listing('Atypical rows', headings, 'rlrl', atypical, (row) => rowCells(labelled, row));
}

function skippedSection(skipped: readonly SkippedRow[]): string[] {
  return listing('Rows left out', ['Line', 'Reason'], 'rl', skipped, ({ line, reason }) => [String(line), reason]);
}

function noteSection(notes: readonly string[]): string[] {
  return notes.length > 0 ? ['Notes', ...notes.map((note) => `  - ${note}`)] : [];
}

function listing<T>(
  title: string,
  headings: readonly string[],
  alignment: string,
  items: readonly T[],
  cells: (item: T) => string[],
): string[] {
  if (items.length === 0) return [];
  const more = items.length - MOST_ROWS_LISTED;
  return [
    title,
    ...textTable([headings, ...items.slice(0, MOST_ROWS_LISTED).map(cells)], alignment),
    more > 0 ? `  and ${wholeNumber(more)} more; --json lists them all` : '',
  ];
}
