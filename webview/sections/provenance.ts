// How the one-page report was made, and which of the data it holds.
import { isWithheld, type PageData } from '../../src/analysis/export/page-data';
import { TRANSFORM_NAMES } from '../../src/analysis/text/roles';
import { counted, listed, wholeNumber } from '../../src/common/words';
import { element, type Child } from '../dom';
import { sectionOf, type Section } from './section';

export function provenanceSection(): Section<PageData> {
  return sectionOf('provenance', 'How this was made', factsOf);
}

function factsOf(data: PageData): Child[] {
  const { fileName, version, command } = data;
  const { subject } = data.labelled;
  const transformed = subject.columns.flatMap(({ name, transform = 'none' }) =>
    transform === 'none' ? [] : `${name} (${TRANSFORM_NAMES[transform]})`,
  );
  const facts: [string, Child][] = [
    ['File', fileName],
    ['Responses', subject.responses.join(', ')],
    ['Covariates', subject.covariates.join(', ')],
    ['Allowed for', (subject.predictors ?? []).map(({ name }) => name).join(', ')],
    [
      'Subjects',
      subject.subjectColumn && `${subject.subjectColumn.name}. The page holds which rows go together, but no names.`,
    ],
    ['Transforms', transformed.join(', ') || 'none'],
    ['Program', `Contaminated CWM ${version}`],
    ['Command', command !== undefined && element('code', {}, command)],
    ['Data in this page', describeContents(data)],
  ];
  const entries = facts.flatMap(([term, fact]) => (fact ? [element('dt', {}, term), element('dd', {}, fact)] : []));
  return [element('dl', {}, ...entries)];
}

function describeContents({ labelled: { table, subject }, fit, totalRows, cells }: PageData): string {
  const rows =
    table.lines.length === totalRows
      ? `all ${counted(totalRows, 'row')} that were checked`
      : `${wholeNumber(table.lines.length)} of the ${counted(totalRows, 'row')}: the listed ones, and a sample of the others in which atypical rows are favoured`;
  const held = [
    ...subject.columns.map(({ name }) => name),
    ...(subject.predictors ?? []).flatMap(({ name }, predictor) => (isWithheld(subject, predictor) ? [] : name)),
    ...[subject.offset?.name, fit?.report.known?.column, fit?.report.knownLabels].flatMap((name) => name ?? []),
  ];
  const naming = table.names?.text ? [table.names.column] : [];
  const others = [...new Set([...naming, ...cells.worst.map((entry) => entry.cells[0].column)])].filter(
    (column) => column && !held.includes(column),
  );
  const besides = others.length > 0 ? ` Of ${listed(others, Infinity)}, it has only the listed cells.` : '';
  if (held.length === 0) return 'Only the listed cells, and those that their evidence quotes.';
  return `The values of ${listed(held, Infinity)}, for ${rows}.${besides} It has no other column's. The findings, the equations, the notes and the groups' descriptions may name levels or quote other cells.`;
}
