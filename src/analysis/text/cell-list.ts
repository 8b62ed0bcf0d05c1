// The cells to check, as the panel and the page list them.
import type { Suspect } from '../../checking/witnesses/cell-score';
import { rowName } from '../../fitting/columns/row-names';
import type { Labelled } from '../report/labelled';
import { describeFindings, describeSlip, expectedTexts, tellSuspect, valueText } from './suspect-story';

/** The cells that are worth checking. */
export interface CellList {
  readonly summary: string;
  /** The worst of them, in that order. */
  readonly worst: readonly ListedCell[];
  readonly count: number;
}

export interface ListedCell extends CellReference {
  /** 1-based. */
  readonly line: number;
  readonly name?: string;
  readonly columnName: string;
  readonly value: string;
  readonly expected: string;
  readonly story: string;
  /** What the story adds to the value and the expected one. */
  readonly remark: string;
}

/** A row of the result, and one of its fitted columns. */
export interface CellReference {
  readonly row: number;
  readonly column: number;
}

/** A suspect of `labelled`, with the row and the 1-based line by which a reader now knows it. */
export interface CellToList {
  readonly labelled: Labelled;
  readonly suspect: Suspect;
  readonly row: number;
  readonly line: number;
}

/** The rest are in the export of the cells to check. */
export const MOST_LISTED_CELLS = 300;

/** `cells` has the worst first. */
export function cellListOf(whole: Labelled, cells: readonly CellToList[]): CellList {
  const worst = cells.slice(0, MOST_LISTED_CELLS).map(({ labelled, suspect, row, line }) => ({
    row,
    column: suspect.column,
    line,
    name: rowName(labelled.table.names, suspect.row),
    columnName: labelled.subject.columns[suspect.column].name,
    value: valueText(labelled, suspect, suspect.value),
    expected: expectedTexts(labelled, suspect)[0],
    story: tellSuspect(labelled, suspect),
    remark:
      `Expected from ${expectedTexts(labelled, suspect).slice(1).join(' to ')}. ${describeSlip(labelled, suspect) ?? ''}`.trim(),
  }));
  return { summary: describeFindings(whole, cells), worst, count: cells.length };
}
