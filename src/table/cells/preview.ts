// What the columns of a file look like, judged from its opening rows.
import { groupBy } from '../../common/arrays';
import { wordsOf } from '../../common/words';
import { displayName, referenceTo } from '../columns/references';
import { DECIMAL_MARKS, type ColumnHeading, type ColumnPreview } from '../columns/table';
import { isDate } from './dates';
import { readDuration } from './durations';
import { isMissing, isNumeric, readNumber } from './numbers';

const SAMPLES = 4;
const MOMENT_NAME = /\b(?:start|end|at|clock|of day|departure|arrival|opens?|closes?|stamp|timestamp)\b/;
const IDENTIFIER_NAME = /^(?:#|id|index|row|rownames?|no\.?|nr\.?|unnamed: 0)$|[_ .]id$/i;

/** `openingCells` are the column's cells in the opening rows. */
export function previewColumn(
  headings: readonly ColumnHeading[],
  column: ColumnHeading,
  openingCells: readonly string[],
  holdsRowNames: boolean,
): ColumnPreview {
  const cells = openingCells.map((cell) => cell.trim()).filter((cell) => !isMissing(cell));
  return {
    name: displayName(headings, column),
    reference: referenceTo(headings, column),
    kind: kindOf(column, cells, holdsRowNames),
    samples: cells.slice(0, SAMPLES),
    filled: cells.length,
    distinct: new Set(cells).size,
  };
}

function kindOf(column: ColumnHeading, cells: readonly string[], isUnnamedFirst: boolean): ColumnPreview['kind'] {
  const numeric = cells.filter(isNumeric);
  if (numeric.length <= cells.length / 2) return 'text';
  const distinct = new Set(numeric).size;
  if (distinct === 1) return 'constant';
  if (isDate(numeric[0])) return 'date';
  if (numeric.some((cell) => cell.includes(':')) && isTimeOfDay(column.name, numeric)) return 'time';
  const mark = DECIMAL_MARKS.find((each) => numeric.every((cell) => Number.isInteger(readNumber(cell, each))));
  if (!mark) return 'number';
  const values = numeric.map((cell) => readNumber(cell, mark));
  const steps = values.filter((value, index) => index > 0 && value === values[index - 1] + 1).length;
  // A counter has gaps once rows have been filtered out, and any order once they have been sorted.
  const isIdentifier = IDENTIFIER_NAME.test(isUnnamedFirst ? 'index' : column.name);
  return distinct === numeric.length && (isIdentifier || steps > numeric.length / 2) ? 'counter' : 'number';
}

/** A clock's readings come in even steps, run through the day, or are named as moments. Any other times are spans. */
function isTimeOfDay(name: string, cells: readonly string[]): boolean {
  const times = cells.map(readDuration);
  const steps = times
    .slice(1)
    .map((time, index) => time - times[index])
    .filter(Boolean);
  const isEven = [...groupBy(steps, (step) => step).values()].some(({ length }) => 2 * length > steps.length);
  const coversDay =
    cells.every((cell) => /^(?:[01]\d|2[0-3]):\d\d(?::\d\d)?$/.test(cell)) && cells.some((cell) => cell > '12');
  return isEven || coversDay || MOMENT_NAME.test(wordsOf(name).join(' '));
}
