// The columns whose levels are individuals, such as patients or firms. What is saved or sent does not name those unasked.
import { countWhere, positionsOfEach, sum } from '../../common/arrays';
import { wordsOf } from '../../common/words';
import { areFew } from '../../model/data/transforms';
import type { CategoryColumn, ColumnPreview, NumericColumn } from '../../table/columns/table';
import { hintsOf } from './name-hints';
import { FEWEST_LEVEL_ROWS } from './predictors';
import { rowNamesOf, type RowNames } from './row-names';

export interface Subjects {
  /** Per row, a number for its subject, from 0. A row with an empty cell is a subject by itself. */
  readonly ofRow: Int32Array;
  /** Per subject. A page that is sent has none. */
  readonly names?: RowNames;
}

/** With more levels, a column lists individuals or amounts rather than kinds. With fewer, only its name can tell. */
export const MOST_KINDS = 12;
/** The share of a column that has to follow a pattern, so that a few slips do not change what it is taken for. */
export const MOSTLY = 0.95;

const LABEL_WORDS = /^(?:name|surname|firstname|lastname|username|email|id|no|nr|number|code)s?$/;

export function listsSubjects({ name, names }: CategoryColumn): boolean {
  const head = wordsOf(name).findLast((word) => !LABEL_WORDS.test(word));
  // Two levels under "student" are yes and no.
  return (
    names.length > MOST_KINDS ||
    (names.length > 2 && (head === undefined || hintsOf(head.replace(/s$/, '')).has('individual')))
  );
}

export function isNamedLikeSubjects(name: string): boolean {
  const hints = hintsOf(name);
  return (['individual', 'entity', 'identifier'] as const).some((hint) => hints.has(hint));
}

/** By its opening rows. Numbers have to be named like subjects, or to count them in turn. */
export function mayListSubjects({ name, kind, samples, distinct, filled }: ColumnPreview): boolean {
  if (kind === 'text') return isNamedLikeSubjects(name) || FEWEST_LEVEL_ROWS * distinct <= filled;
  if (!samples.every((sample) => /^\d+$/.test(sample))) return false;
  const isInTurn = Number(samples[0]) <= 1 && samples[1] === samples[0] && samples[2] === samples[0];
  return isNamedLikeSubjects(name) || (isInTurn && hintsOf(name).size === 0 && distinct > 2);
}

/** `ofRow` has -1 for a row of none. */
export function hasRepeatedRows(ofRow: Int32Array): boolean {
  const counts = positionsOfEach(ofRow).map(({ length }) => length);
  return 2 * sum(counts.filter((count) => count >= FEWEST_LEVEL_ROWS)) > ofRow.length;
}

/** Each level's rows come together. */
export function comesInRuns({ names, ofRow }: CategoryColumn): boolean {
  return countWhere(ofRow.length, (row) => ofRow[row] !== ofRow[row - 1]) <= names.length;
}

export function subjectsOf(column: CategoryColumn): Subjects {
  const [numbers, levels] = [new Int32Array(column.names.length).fill(-1), [] as number[]];
  const ofRow = column.ofRow.map((level) => {
    if (level >= 0 && numbers[level] >= 0) return numbers[level];
    if (level >= 0) numbers[level] = levels.length;
    return levels.push(level) - 1;
  });
  return { ofRow, names: rowNamesOf({ ...column, ofRow: Int32Array.from(levels) }) };
}

/** A visit, a month or a dose: the subjects share a few values, and each has a value only once. */
export function isSetByDesign(values: Float64Array, subjects: readonly (readonly number[])[]): boolean {
  const own = subjects.map((rows) => new Set(rows.map((row) => values[row])).size);
  const most = own.reduce((longest, count) => Math.max(longest, count), 0);
  return most > 2 && sum(own) >= MOSTLY * values.length && new Set(values).size <= 2 * most;
}

/** In more than the odd subject, whose row may be mistyped. */
export function variesWithin({ values }: NumericColumn, subjects: readonly (readonly number[])[]): boolean {
  const repeated = subjects.filter(({ length }) => length > 1);
  const varied = repeated.filter((rows) => new Set(rows.map((row) => values[row]).filter(Number.isFinite)).size > 1);
  return !areFew(varied.length, repeated.length) && varied.length > 0;
}
