import { usableRows } from '../../src/fitting/columns/usable-rows';
import { findColumn } from '../../src/table/columns/references';
import { openCsv } from '../../src/table/csv-sheet';
import type { ReadingOptions, Source } from '../../src/table/csv/dialect';

export function read(source: Source, columns: string[] = ['dose', 'gain'], options: ReadingOptions = {}) {
  const reader = openCsv(source, options);
  const whole = reader.read({ numbers: columns.map((column) => findColumn(reader.headings, column)), categories: [] });
  const table = usableRows(whole, {
    codes: columns.map(() => ({ values: [], isGuess: false })),
    missing: 'skip',
    isRequired: () => true,
    categories: [],
  });
  return {
    values: table.columns.map(({ values }) => [...values]),
    lines: [...table.lines],
    skipped: table.skipped,
    notes: table.notes.join('\n'),
  };
}

export const DOSES = [2061.6, 1072.9, 1960.5, 1233.4, 2255.5, 1147.4, 1850.1, 1302.8];
export const GAINS = [29.18, -8.07, 30.62, -2.66, 25.09, -5.43, 33.68, 1.25];

/** The eight rows, each written by `row`. */
export function rows(
  row: (dose: string, gain: string, name: string, index: number) => string = (dose, gain, name) =>
    `${name},${dose},${gain}`,
) {
  return DOSES.map((dose, index) => `${row(String(dose), String(GAINS[index]), `p${index + 1}`, index)}\n`).join('');
}

export const HEADER = 'plot,dose,gain\n';
export const CLEAN = HEADER + rows();
