// A key that repeats, in a column whose other cells are all different.
import * as v from 'valibot';
import { countWhere, positionsWhere } from '../../common/arrays';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { hintsOf } from '../../fitting/columns/name-hints';
import { byReference, levelsOfRows, linesOf, type ColumnSet, type Names, type Numbers } from '../columns';
import { exceptionScore } from '../scores';
import { together, type CheckContext, type RawFinding, type Witness } from '../witness';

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
      const firsts = firstRowsOf(column);
      const [cells, repeats] = [countWhere(firsts.length, (row) => firsts[row] >= 0), repeatsIn(firsts).length];
      const isKey = cells >= UNIQUE.cells && repeats <= Math.max(1, UNIQUE.share * cells);
      return isKey ? { reference: column.reference, score: exceptionScore(cells, repeats) } : [];
    });
  },

  check(rules, columnSet, { written }) {
    const results = rules.flatMap(({ reference, score }) => {
      const column = byReference([...columnSet.numbers, ...columnSet.texts], reference);
      return column ? { checked: [column.position], findings: doubtsIn(columnSet, column, score, written) } : [];
    });
    return together(results);
  },
};

/** A row that repeats whole is another witness's. */
function doubtsIn(
  columnSet: ColumnSet,
  column: Numbers | Names,
  score: number,
  written: CheckContext['written'],
): RawFinding[] {
  const firsts = firstRowsOf(column);
  const repeats = repeatsIn(firsts);
  const texts = written(repeats.flatMap((row) => [row, firsts[row]].map((each) => linesOf(columnSet, each)))).map(
    ({ cells }) => JSON.stringify(cells),
  );
  return repeats
    .filter((_, at) => texts[2 * at] !== texts[2 * at + 1])
    .map((row, _, all) => ({
      ...linesOf(columnSet, row),
      positions: [column.position],
      score,
      evidence: ({ cell }) =>
        `${shorten(column.name)} is ${cell(column.position)}, as on line ${columnSet.lines[firsts[row]]}. Nearly every other row has one of its own.`,
      cause: all.length > 1 ? 'repeated keys' : undefined,
    }));
}

/** Per row, the first that has the same cell, or -1 for a gap. */
function firstRowsOf(column: Numbers | Names): Int32Array {
  const levels = levelsOfRows(column);
  const firsts: number[] = [];
  return levels.map((level, row) => (level < 0 ? -1 : (firsts[level] ??= row)));
}

function repeatsIn(firsts: Int32Array): number[] {
  return positionsWhere(firsts.length, (row) => firsts[row] >= 0 && firsts[row] < row);
}
