// The rows that are labelled, but are in no estimate or likelihood.
//
// A block has one inflation, so an error of 1e37 leaves none for the ordinary outliers beside it, and
// one in a covariate can make a flat line the likeliest. A few such rows therefore stay out of the fit.
// Many may be a group, so the fit is repeated without them, and they stay out if they turn out to have changed it.
import { positionsWhere, sum } from '../../common/arrays';
import { capitalised, onLines } from '../../common/words';
import { isComplete, rowsOfSubjects, type Dataset } from '../../model/data/dataset';
import type { Labelling, RowResults } from '../../model/labels/labels';
import { rowOfLine } from '../../table/columns/rows';
import type { FramedRows } from '../frame/framed-rows';
import { fewestRowsFor } from '../request/sides';

/** By row, in order. An impossible value is one that its column's transform cannot take. */
export type Exclusions = ReadonlyMap<number, Reason>;

type Reason = 'impossible' | 'alone' | 'typo' | 'gross';

/** The mean change in the typical rows' distance from their line, in standard deviations, that counts as a move. */
const NOTICEABLE_MOVE = 0.03;

/** Those that are known before any fit. `typos` are lines. */
export function exclusionsOf(framed: FramedRows, typos: readonly number[]): Exclusions {
  const { data, table, options, dimensions, impossibleRows } = framed;
  const alone = (options.subjectLevels ? rowsOfSubjects(data) : []).filter(
    (rows) => rows.filter((row) => isComplete(data, row)).length < 2,
  );
  const impossible = excluding(excluding(new Map(), impossibleRows, 'impossible'), alone.flat(), 'alone');
  // Trimming is its own answer to the others, and leaves out just the share that was asked for.
  if (options.trim) return impossible;
  const typoRows = typos.map((line) => rowOfLine(table, line)).filter((row) => row >= 0);
  const [gross, fewest] = [data.grossRows, fewestRowsFor(dimensions, options)];
  const areLone = gross.length < fewest && data.rows - gross.length >= fewest;
  return excluding(excluding(impossible, typoRows, 'typo'), areLone ? gross : [], 'gross');
}

/** A row that is excluded already keeps its reason. */
export function excluding(exclusions: Exclusions, rows: readonly number[], reason: Reason): Exclusions {
  const all = new Map([...rows.map((row) => [row, reason] as const), ...exclusions]);
  return new Map([...all].sort(([one], [other]) => one - other));
}

/** Impossible values are a fact of the table, and have their note there. */
export function exclusionNotes(exclusions: Exclusions, lines: Int32Array): string[] {
  const sentences = {
    gross: 'so far from all other rows that the fit would be distorted. Such rows are labelled',
    alone: 'the subject has only one complete row, which its level takes up. Such rows are labelled',
    typo: 'a value is very likely a mistake. Such rows are labelled as they are written',
  };
  return Object.entries(sentences).flatMap(([reason, sentence]) => {
    const own = [...exclusions].flatMap(([row, each]) => (each === reason ? lines[row] : []));
    return own.length > 0
      ? `${capitalised(onLines(own))}: ${sentence}, but left out of the estimates and likelihoods.`
      : [];
  });
}

/** The rows beyond a wide gap, except those that form a group of their own. */
export function grossErrors({ grossRows }: Dataset, fitted: Labelling | undefined): number[] {
  if (!fitted || grossRows.length === 0) return [...grossRows];
  const balance = new Map<number, number>();
  for (const group of fitted.groups) balance.set(group, (balance.get(group) ?? 0) - 1);
  for (const row of grossRows) balance.set(fitted.groups[row], (balance.get(fitted.groups[row]) ?? 0) + 2);
  return grossRows.filter((row) => fitted.labels[row] !== 0 || (balance.get(fitted.groups[row]) ?? 0) <= 0);
}

/** Whether the fit to every row differs from the fit without the gross ones, in its labels or its lines. */
export function isDisturbed(withErrors: RowResults, without: RowResults): boolean {
  const { labels, residualDistance } = without;
  if (labels.some((label, row) => withErrors.labels[row] !== label)) return true;
  const typical = positionsWhere(labels.length, (row) => labels[row] === 0);
  const moved = sum(typical.map((row) => Math.abs(withErrors.residualDistance[row] - residualDistance[row])));
  return moved > NOTICEABLE_MOVE * typical.length;
}
