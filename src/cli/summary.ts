// A result as text for a terminal.
import type { Analysis } from '../analysis/analyse';
import type { Labelled, Scoring } from '../analysis/report/labelled';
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
import { entriesOf, findingsOn, messageOf, type Check, type Finding } from '../checking/findings';
import { positionsWhere } from '../common/arrays';
import { formatFixed, formatProbability } from '../common/format';
import { capitalised, counted, onLines, printable, shorten, wholeNumber } from '../common/words';
import { isSound, showing, type FitReport, type Model } from '../fitting/fitted/fit-report';
import { familyName, groupName, modelName } from '../fitting/fitted/names';
import { familyOf } from '../model/families/list';
import { LABELS, type RowResults } from '../model/labels/labels';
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
      const ofRow = findingsOn(check, cell.line).filter(({ fix }) =>
        fix?.some((edit) => edit.cell.position === cell.position),
      );
      const finding = ofRow.find(({ cells }) => cells.at(0)?.position === cell.position) ?? ofRow[0];
      const column = finding.fix?.find((edit) => edit.cell.position === cell.position)?.column ?? '';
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
      const likewise =
        others.length > 0
          ? ` Likewise ${onLines(others.map(({ line }) => line).sort((one, other) => one - other))}.`
          : '';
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
  const { report: head, table, rows } = analysis;
  const report = showing(head, head.shown);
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
    atypicalSection(model, table.lines, rows),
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
  const predicted = (row: number): string[] => [
    ...rowCells(model, table.lines, rows, row),
    ...(predictionFor(scoring, row)?.estimates ?? []).map((estimate, target) =>
      describeEstimate(estimate, responses[target]),
    ),
  ];
  return paragraphs(
    ...suspectSections(scoring, file),
    [`${describeSubject(subject, model)}, labelled with the saved ${modelName(model)}.`, describeLabels(model)],
    atypicalSection(model, table.lines, rows),
    listing(
      'Expected responses, with ranges that hold 95% of such rows',
      ['Line', 'Group', 'Sure', 'Label', ...subject.responses.map(printable)],
      'rlrlr',
      bare,
      predicted,
    ),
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
  const rows = models.map((model, index) => {
    const marks = [
      index === best && 'best',
      index === shown && 'labels',
      model.status !== 'converged' && `${model.status}: ${model.reason ?? ''}`,
    ];
    const figures = [model.bic, model.icl, model.aic, model.logLikelihood].map((value) =>
      isSound(model) && value !== null ? formatFixed(value, 1) : '',
    );
    const structure = [options.xCovariance, options.yCovariance].some((choice) => choice !== 'VVV')
      ? ` ${Object.values(model.structure).join('/')}`
      : '';
    const atypical = familyOf(model).labelsRows && isSound(model) ? wholeNumber(atypicalCount(model)) : '';
    return [
      familyName(model) + structure,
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
  const lines = equations(group, report).flatMap((equation, target) => {
    const rows = coefficientRows(group, target, report, model);
    return [
      `  ${equation}`,
      ...(rows.length > 0 ? textTable([coefficientHeadings(group), ...rows], 'lr', '    ') : []),
    ];
  });
  return [
    `${capitalised(groupName(model, index))}, ${describeWeight(group)}${group.description ? `: ${group.description}` : ''}`,
    ...(lines.length > 0 ? lines : [`  ${describeCentre(group, report)}`]),
    ...[describeTails(group) ?? []].flat().map((line) => `  ${line}`),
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

function rowCells(model: Pick<Model, 'groups'>, lines: Int32Array, rows: RowResults, row: number): string[] {
  return [
    String(lines[row]),
    groupName(model, rows.groups[row]),
    formatProbability(rows.groupProbability[row]),
    LABELS[rows.labels[row]],
  ];
}

function atypicalSection(model: Pick<Model, 'groups'>, lines: Int32Array, rows: RowResults): string[] {
  const atypical = positionsWhere(lines.length, (row) => rows.labels[row] !== 0);
  return listing('Atypical rows', ['Line', 'Group', 'Sure', 'Label'], 'rlrl', atypical, (row) =>
    rowCells(model, lines, rows, row),
  );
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
