// A key that repeats, in a column whose other cells are all different.
import * as v from 'valibot';
import { countWhere } from '../../common/arrays';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { hintsOf } from '../../fitting/columns/name-hints';
import type { Sheet } from '../../table/sheet';
import { levelsOfRows, linesOf, writtenAlike, type ColumnSet, type Names, type Numbers, type Repeat } from '../columns';
import { exceptionScore } from '../scores';
import { checkColumns, type RawFinding, type Witness } from '../witness';

const RULE = v.object({ reference: v.string(), score: v.number() });

/** A column is a key when at most this share of its cells repeat, or just one of at least this many. */
const UNIQUE = { share: 0.005, cells: 50 };

export const KEYS: Witness<v.InferOutput<typeof RULE>[]> = {
  name: 'keys',
  description: 'repeated keys',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers, texts }) {
    // Two people may have one name, and two sales one date.
    const named = texts.filter(({ name }) =>
      (['identifier', 'numbering'] as const).some((hint) => hintsOf(name).has(hint)),
    );
    return [...numbers.filter(({ role }) => role === 'identifier'), ...named].flatMap((column) => {
      const levels = levelsOfRows(column);
      const [cells, repeats] = [countWhere(levels.length, (row) => levels[row] >= 0), repeatsIn(levels).length];
      const isKey = cells >= UNIQUE.cells && repeats <= Math.max(1, UNIQUE.share * cells);
      return isKey ? { reference: column.reference, score: exceptionScore(cells, repeats) } : [];
    });
  },

  check: (rules, columnSet, { sheet }) =>
    checkColumns(rules, [...columnSet.numbers, ...columnSet.texts], (column, { score }) => ({
      checked: [column.position],
      findings: doubtsIn(columnSet, column, score, sheet),
    })),
};

/** A row that repeats whole is another witness's. */
function doubtsIn(columnSet: ColumnSet, column: Numbers | Names, score: number, sheet: Sheet): RawFinding[] {
  const repeats = repeatsIn(levelsOfRows(column));
  const isWhole = writtenAlike(repeats, columnSet, sheet);
  const doubted = repeats.filter((_, at) => !isWhole[at]);
  return doubted.map(({ row, first }) => ({
    ...linesOf(columnSet, row),
    positions: [column.position],
    score,
    evidence: ({ cell }) =>
      `${shorten(column.name)} is ${cell(column.position)}, as on line ${columnSet.lines[first]}. Nearly every other row has one of its own.`,
    cause: doubted.length > 1 ? 'repeated keys' : undefined,
  }));
}

function repeatsIn(levels: Int32Array): Repeat[] {
  const firstWith: number[] = [];
  const repeats: Repeat[] = [];
  for (let row = 0; row < levels.length; row++) {
    const first = levels[row] < 0 ? row : (firstWith[levels[row]] ??= row);
    if (first < row) repeats.push({ row, first });
  }
  return repeats;
}
