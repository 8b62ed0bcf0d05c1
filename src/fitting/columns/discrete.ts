// The cells of a response that is a count or a yes or no, and those of a count's exposure.
import { doublesOf, groupBy, sum } from '../../common/arrays';
import { formatNumber } from '../../common/format';
import { quote } from '../../common/words';
import type { Distribution } from '../../model/distributions/distribution';
import { atPosition } from '../../table/columns/references';
import { withoutRows } from '../../table/columns/rows';
import type { CategoryColumn, ReadColumn, Table } from '../../table/columns/table';
import { BLANK, levelsOf } from './predictors';

type Answers = NonNullable<ReadColumn['answers']>;

const YES = /^(?:y|yes|t|true|pass(?:ed)?|success|positive|present|ja|oui|s[ií]|sim)$/i;
const NO = /^(?:n|no|f|false|none|non|nein|nee|não|negative|absent)$/i;
/** Two words make up at least this share of such a column. Any other is a slip, and counts as a gap. */
const MOSTLY = 0.98;

/** The word for yes comes second. Where neither is known for one, they go by the alphabet, as in R. */
function answersIn(column: CategoryColumn): Answers | undefined {
  const spellings = groupBy(
    levelsOf(column).filter(({ level }) => level !== BLANK),
    ({ level }) => level.toLowerCase(),
  );
  const words = [...spellings.values()]
    .map((own) => ({ word: own[0].level, rows: sum(own.map(({ rows }) => rows)) }))
    .sort((one, other) => other.rows - one.rows);
  if (words.length < 2 || words[0].rows + words[1].rows < MOSTLY * sum(words.map(({ rows }) => rows))) return undefined;
  const [first, second] = [words[0].word, words[1].word].sort();
  return YES.test(first) || (NO.test(second) && !NO.test(first)) ? [second, first] : [first, second];
}

export function saysYesOrNo([no, yes]: Answers): boolean {
  return NO.test(no) && YES.test(yes);
}

/** The table, with that column of words as 0 and 1. It is the same table where the column holds no such words. */
export function withAnswersAt(table: Table, position: number, known?: Answers): Table {
  const [text, numbers] = [atPosition(table.categories, position), atPosition(table.columns, position)];
  const answers = text && (known ?? ((!numbers || numbers.defect) && answersIn(text)));
  if (!answers) return table;
  const codes = text.names.map((name) => answers.findIndex((answer) => answer.toLowerCase() === name.toLowerCase()));
  const values = doublesOf(text.ofRow, (level) => (codes[level] >= 0 ? codes[level] : NaN));
  const oddCells = new Map<number, string>();
  const neither = `neither ${answers.map(quote).join(' nor ')}`;
  text.ofRow.forEach((level, row) => {
    if (codes[level] < 0) oddCells.set(row, `${quote(text.name)} is ${quote(text.names[level])}, which is ${neither}.`);
  });
  const notation = { convention: table.decimal, suffixes: [], paddedTo: 0 };
  const column = { name: text.name, position, values, isDate: false, notation, oddCells, errorLines: [], answers };
  const columns = numbers
    ? table.columns.map((each) => (each === numbers ? column : each))
    : [...table.columns, column];
  return { ...table, columns };
}

/** Why a column cannot have this distribution, if it cannot. */
export function misfitOf(
  { title, isCount }: Distribution,
  { name, values }: ReadColumn,
  lines: Int32Array,
): string | undefined {
  const row = values.findIndex((value) => value < 0 || value % 1 > 0 || (!isCount && value > 1));
  if (row < 0) return undefined;
  const remedy = isCount
    ? 'a whole number from 0 up. Correct the cell; for a rate, give the count and its exposure (--offset)'
    : '0 or 1, or one of two words. Recode the column; for counts, use --y-distribution poisson';
  return `On line ${lines[row]}, ${quote(name)} is ${formatNumber(values[row], 15)}, and a ${title} response is ${remedy}; for a measurement, use --y-distribution gaussian.`;
}

/** Nothing can happen in no time, so such a row says nothing. */
export function withExposure(table: Table, exposure: ReadColumn | undefined): Table {
  if (!exposure?.values.some((value) => value <= 0)) return table;
  return withoutRows(table, (row) =>
    exposure.values[row] <= 0
      ? `${quote(exposure.name)} is ${formatNumber(exposure.values[row])}, and an exposure has to be above 0. Give it as it is, and not as its log.`
      : undefined,
  );
}
