// The cells to check, as the panel and the page list them.
import { entriesOf, messageOf, type Check, type Finding } from '../../checking/findings';
import { groupBy, sum } from '../../common/arrays';
import { counted, listed, shorten, wholeNumber } from '../../common/words';

export interface CellList {
  readonly summary: string;
  /** What was checked, and what was not. */
  readonly scope: readonly string[];
  readonly uncheckedCount: number;
  /** The worst entries, in that order. An entry has several cells when they share a cause. */
  readonly worst: readonly ListedEntry[];
  readonly count: number;
  /** Those that are in no listed entry. */
  readonly unlisted: number;
}

export interface ListedEntry {
  readonly cause?: string;
  readonly count: number;
  readonly cells: readonly ListedCell[];
}

/** The line on which a finding's row started when it was checked, and its first column. */
export interface CellReference {
  readonly origin: number;
  readonly column: string;
}

export interface ListedCell extends CellReference {
  /** Where the cell is now, from 1. */
  readonly line: number;
  readonly name?: string;
  readonly value: string;
  readonly expected: string;
  /** The gist in a few words, and the whole. */
  readonly brief: string;
  readonly story: string;
}

/** The rest are in the export of the cells to check. */
const MOST_LISTED = { entries: 300, each: 50 };

const MOST_NAMED = 50;

export const NONE_LEFT = 'No cell is left to check.';

export function cellOf({ line, cells }: Finding): CellReference {
  return { origin: line, column: cells.at(0)?.column ?? '' };
}

export function isSameCell(one: CellReference | undefined, other: CellReference | undefined): boolean {
  return one?.origin === other?.origin && one?.column === other?.column;
}

/** `left` are the findings that still stand, each with the lines by which its row has moved. */
export function cellListOf(
  check: Check,
  left: readonly { finding: Finding; moved?: number }[] = check.findings.map((finding) => ({ finding })),
): CellList {
  const worst = entriesOf(left, ({ finding }) => finding)
    .slice(0, MOST_LISTED.entries)
    .map((entry) => ({
      cause: entry[0].finding.cause,
      count: entry.length,
      cells: entry.slice(0, MOST_LISTED.each).map(({ finding, moved = 0 }) => listedCell(finding, moved)),
    }));
  const standing = left.map(({ finding }) => finding);
  return {
    summary: describeFindings(check, standing),
    scope: describeScope(check),
    uncheckedCount: check.unchecked.length,
    worst,
    count: left.length,
    unlisted: left.length - sum(worst.map(({ count }) => count)),
  };
}

function listedCell(finding: Finding, moved: number): ListedCell {
  const { name, cells, expectedText: expected = '' } = finding;
  const [cell, story] = [cells.at(0), messageOf(finding)];
  const value = shorten(cell?.text ?? '');
  const brief = cell ? `${shorten(cell.column)} ${value}${expected && `, expected ${expected}`}` : story;
  return { ...cellOf(finding), line: (cell ?? finding).line + moved, name, value, expected, brief, story };
}

/** "3 cells in 2 of the 200 rows are worth checking." */
export function describeFindings(check: Check, left: readonly Finding[] = check.findings): string {
  const { findings, lines, columnCount, acceptedCount = 0 } = check;
  const [rows, all] = [new Set(left.map(({ line }) => line)).size, counted(lines.length, 'row')];
  if (rows === 0 && findings.length + acceptedCount > 0) return NONE_LEFT;
  if (columnCount === 0 && rows === 0) return 'No column could be checked.';
  if (rows === 0) return `No cell stands out in ${lines.length === 1 ? 'the row' : all}.`;
  const where = rows < left.length ? `${wholeNumber(rows)} of the ${all}` : all;
  return `${counted(left.length, 'cell')} in ${where} ${left.length === 1 ? 'is' : 'are'} worth checking.`;
}

export function describeScope({ descriptions, unchecked, acceptedCount }: Check): string[] {
  const passed = [...groupBy(unchecked, ({ reason }) => reason)].map(([reason, own]) => {
    const names = own.map(({ column }) => shorten(column));
    return `${listed(names, MOST_NAMED)} (${reason})`;
  });
  return [
    ...(acceptedCount ? [describeAccepted(acceptedCount)] : []),
    ...(descriptions.length > 0 ? [`Looked for ${listed(descriptions, Infinity)}.`] : []),
    ...(passed.length > 0 ? [`Not checked: ${passed.join('; ')}.`] : []),
  ];
}

export function describeAccepted(count: number): string {
  return `${counted(count, 'accepted value')} ${count === 1 ? 'is' : 'are'} not listed.`;
}
