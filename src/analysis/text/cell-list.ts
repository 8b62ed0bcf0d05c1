// The cells to check, as the panel and the page list them.
import { messageOf, type Check, type Finding } from '../../checking/findings';
import { formatValue } from '../../common/format';
import { counted, shorten, wholeNumber } from '../../common/words';

export interface CellList {
  readonly summary: string;
  /** The worst of them, in that order. */
  readonly worst: readonly ListedCell[];
  readonly count: number;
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
export const MOST_LISTED_CELLS = 300;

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
  const worst = left.slice(0, MOST_LISTED_CELLS).map(({ finding, moved = 0 }) => {
    const { name, value, cells, expectedText: expected = '' } = finding;
    const text = value === undefined ? shorten(cells.at(0)?.text ?? '') : formatValue(value, cells[0], 15);
    return {
      ...cellOf(finding),
      line: (cells.at(0) ?? finding).line + moved,
      name,
      value: text,
      expected,
      brief: `${shorten(cells.at(0)?.column ?? 'the row')} ${text}${expected && `, expected ${expected}`}`,
      story: messageOf(finding),
    };
  });
  return {
    summary: describeFindings(
      check,
      left.map(({ finding }) => finding),
    ),
    worst,
    count: left.length,
  };
}

/** "3 cells in 2 of the 200 rows are worth checking." */
export function describeFindings({ findings, rowCount }: Check, left: readonly Finding[] = findings): string {
  const [rows, all] = [new Set(left.map(({ line }) => line)).size, counted(rowCount, 'row')];
  if (rows === 0 && findings.length > 0) return 'No cell is left to check.';
  if (rows === 0) return `No cell stands out in ${rowCount === 1 ? 'the row' : `the ${all}`}.`;
  const where = rows < left.length ? `${wholeNumber(rows)} of the ${all}` : all;
  return `${counted(left.length, 'cell')} in ${where} ${left.length === 1 ? 'is' : 'are'} worth checking.`;
}
