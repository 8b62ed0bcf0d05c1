// A whole row that repeats an earlier one, in a table too fine for that to be chance.
import gammainc from '@stdlib/math-base-special-gammainc';
import * as v from 'valibot';
import {
  distinctOf,
  doublesOf,
  firstAtLeast,
  groupBy,
  positionsWhere,
  sortedNumbers,
  sum,
  tiesOf,
} from '../../common/arrays';
import { checked } from '../../common/saved';
import { sampleColumns } from '../../model/data/sample';
import { linesOf, writtenAlike, type ColumnSet } from '../columns';
import { exceptionScore, SELDOM_MEANT } from '../scores';
import type { RawFinding, Witness } from '../witness';

/** The log of the chance that two of the table's rows are the same. */
const LEARNT = v.object({ logChance: v.number() });

/** Chance has to explain less than this share of the repeats, and to give so many in less than this share of tables. */
const BY_CHANCE = { share: 0.25, level: 0.01 };
/** Rows that agree in all other cells are about this many times likelier than any two to agree in the last. */
const KINSHIP = 2;
/** A measurement is taken to be evenly spread over this many of its values on either side. */
const NEAR_VALUES = 5;

export const REPEATS: Witness<v.InferOutput<typeof LEARNT>> = {
  name: 'repeats',
  description: 'repeated rows',
  recall: (saved) => checked(LEARNT, saved),

  learn(columnSet) {
    const [rows, cells] = [columnSet.lines.length, cellHashes(columnSet)];
    if (!columnSet.isWhole || cells.length < 2 || rows < 2) return undefined;
    const whole = rowHashes(cells);
    const chances = sampleColumns(cells).map((sample) => Math.max(1, equalPairs(sample)) / pairsAmong(sample.length));
    // Columns that go together make repeats likelier than their product says. Rows that differ in one cell show by how much.
    const same = equalPairs(whole);
    const others = (column: number): Float64Array => whole.map((hash, row) => hash - cells[column][row]);
    const near = (same === 0 ? [] : cells).map((_, column) =>
      columnSet.numbers.at(column)?.role === 'measurement'
        ? nearMisses(others(column), columnSet.numbers[column].values)
        : (equalPairs(others(column)) - same) * Math.min(1, KINSHIP * chances[column]),
    );
    const logChance = Math.max(sum(chances.map(Math.log)), Math.log(Math.max(0, ...near) / pairsAmong(rows)), -100);
    const [expected, seen] = [Math.exp(logChance) * pairsAmong(rows), Math.max(1, same)];
    // The second is the upper tail of a Poisson count.
    return expected < BY_CHANCE.share * seen && gammainc(expected, seen) < BY_CHANCE.level
      ? { logChance: Math.round(10 * logChance) / 10 }
      : undefined;
  },

  check({ logChance }, columnSet, { sheet }) {
    const [rows, firstWith] = [columnSet.lines.length, new Map<number, number>()];
    const whole = columnSet.isWhole ? rowHashes(cellHashes(columnSet)) : new Float64Array();
    const tied = tiedValues(whole);
    const alike = positionsWhere(whole.length, (row) => tied.has(whole[row])).flatMap((row) => {
      const first = firstWith.get(whole[row]) ?? (firstWith.set(whole[row], row), row);
      return first < row ? { row, first } : [];
    });
    // Some columns are not read, and a gap may be written in many ways.
    const isSame = writtenAlike(alike, columnSet, sheet);
    const repeats = alike.filter((_, at) => isSame[at]);
    const odds = Math.min(SELDOM_MEANT, Math.exp(-logChance) / pairsAmong(rows));
    const blocks = groupBy(repeats, ({ row, first }) => row - first);
    const findings = repeats.map(({ row, first }): RawFinding => {
      const block = blocks.get(row - first) ?? [];
      const isPasted = block.length > 1 && block[block.length - 1].row - block[0].row === block.length - 1;
      return {
        ...linesOf(columnSet, row),
        positions: [],
        score: exceptionScore(rows, isPasted ? 1 : blocks.size, odds),
        evidence: `The row is the same as line ${columnSet.lines[first]} in every cell.`,
        cause: isPasted
          ? `lines ${columnSet.lines[block[0].first]} to ${columnSet.lines[block[block.length - 1].first]} again`
          : 'repeated rows',
      };
    });
    return { checked: [], findings };
  },
};

/** Per column, a whole number for each cell. They are small enough for their sums to be exact. */
function cellHashes({ numbers, texts }: ColumnSet): Float64Array[] {
  const value = new Float64Array(1);
  const bits = new Uint32Array(value.buffer);
  const mixed = (word: number): number => Math.imul(word ^ (word >>> 15), 0x2c1b3c6d) >>> 0;
  return [...numbers.map(({ values }) => values), ...texts.map(({ ofRow }) => ofRow)].map((cells, column) => {
    const hashes = new Float64Array(cells.length);
    for (let row = 0; row < cells.length; row++) {
      value[0] = Number.isNaN(cells[row]) ? Infinity : cells[row];
      const hash = mixed(mixed(bits[0] ^ mixed(bits[1] + column)) + 1);
      hashes[row] = hash * 2 ** 12 + (mixed(hash ^ bits[1]) >>> 20);
    }
    return hashes;
  });
}

function rowHashes(cells: readonly Float64Array[]): Float64Array {
  const hashes = new Float64Array(cells.at(0)?.length ?? 0);
  for (const column of cells) for (let row = 0; row < hashes.length; row++) hashes[row] += column[row];
  return hashes;
}

/** Of the pairs of rows that agree in their `others`, how many are one given step apart in these values. As many would tie by chance. */
function nearMisses(others: Float64Array, values: Float64Array): number {
  const [distinct, tied] = [distinctOf(sortedNumbers(values)), tiedValues(others)];
  const rows = positionsWhere(values.length, (row) => tied.has(others[row]) && !Number.isNaN(values[row]));
  const pairs = [...groupBy(rows, (row) => others[row]).values()].map((alike) => {
    const ranks = doublesOf(alike, (row) => firstAtLeast(distinct, values[row])).sort();
    return sum(ranks.map((rank) => firstAtLeast(ranks, rank + NEAR_VALUES + 1) - firstAtLeast(ranks, rank + 1)));
  });
  return sum(pairs) / (2 * NEAR_VALUES);
}

function tiedValues(values: Float64Array): Set<number> {
  return new Set(tiesOf(values.toSorted()).map(({ value }) => value));
}

function pairsAmong(rows: number): number {
  return (rows * (rows - 1)) / 2;
}

function equalPairs(values: Float64Array): number {
  return sum(tiesOf(values.toSorted()).map(({ rows }) => pairsAmong(rows)));
}
