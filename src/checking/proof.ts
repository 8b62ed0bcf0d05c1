// Which corrections the table proves. Those are fixes, and may be made in bulk. Any other is a suggestion.
import { groupBy, maxBy, sortedNumbers, valuesWhere } from '../common/arrays';
import { usualDecimals } from '../model/data/rounding';
import type { Table } from '../table/columns/table';
import { toExactDigits } from './slips/slip';
import { isWithin, slipsBehind, type Range } from './slips/sole-slip';
import type { Attributed } from './weigh';
import type { CheckResult } from './witness';

/** A coincidence has to be rarer than one in this many: that a right value lies beyond all others, or that a slip explains it. */
const RARER_THAN = 10;

type Columns = Pick<Table, 'columns' | 'lines'>;

/** One cell of a correction, with the finding on that cell. A swap has two. */
interface Change {
  readonly finding: Attributed;
  readonly position: number;
  readonly value: number;
  readonly meant: number;
}

/** What the rows in which a column is not in doubt say of it. */
interface Usual {
  readonly span?: Range;
  readonly decimals?: number;
}

/** `read` gives the columns at some positions. It is asked only for those in which a correction is in question. */
export function withProofs(
  findings: readonly Attributed[],
  results: readonly CheckResult[],
  read: (positions: readonly number[]) => Columns,
): Attributed[] {
  const byLine = groupBy(findings, ({ line }) => line);
  const byValue = groupBy(findings, ({ positions, value }) => `${positions[0]} ${value}`);
  const isContested = ({ finding, position, value, meant }: Change): boolean =>
    value * meant < 0 ||
    byValue.get(`${position} ${value}`)?.length !== 1 ||
    results.some(({ objectsTo }) => objectsTo?.(finding.line, position, meant));
  const candidates = findings
    .filter(({ corrections }) => corrections)
    .map((finding) => ({ finding, changes: changesOf(finding, byLine.get(finding.line) ?? []) }))
    .filter(({ changes }) => !changes.some(isContested));

  // A row that is odd in a further cell, for no known cause, may be of another kind.
  const isExplained = ({ corrections, cause }: Attributed): boolean => corrections !== undefined || cause !== undefined;
  const slips = candidates.filter(
    ({ finding, changes }) =>
      changes.length === finding.corrections?.length && byLine.get(finding.line)?.every(isExplained),
  );
  const positions = new Set(slips.flatMap(({ changes }) => changes.map(({ position }) => position)));
  const usual = usualIn(read([...positions]), findings);
  const byRule = candidates.filter(({ finding }) => finding.isProven);
  const bySlip = slips.filter(({ changes }) => isProof(changes, usual));
  const proven = new Set([...byRule, ...bySlip].map(({ finding }) => finding));
  return findings.map((finding) => ({ ...finding, isProven: proven.has(finding) }));
}

/** Those that put one number for another. */
function changesOf({ corrections = [] }: Attributed, ofRow: readonly Attributed[]): Change[] {
  return corrections.flatMap(({ position, value: meant }) => {
    const finding = ofRow.find(({ positions }) => positions[0] === position);
    return finding?.value !== undefined && typeof meant === 'number'
      ? { finding, position, value: finding.value, meant }
      : [];
  });
}

function usualIn({ columns, lines }: Columns, findings: readonly Attributed[]): Map<number, Usual> {
  const entries = columns.map(({ position, values }): [number, Usual] => {
    const doubted = new Set(findings.filter(({ positions }) => positions[0] === position).map(({ line }) => line));
    const others = valuesWhere(values, (_, row) => !doubted.has(lines[row]));
    const sorted = sortedNumbers(others);
    // One more value is the highest or the lowest of n others in 2 cases of n + 1.
    const span = sorted.length >= 2 * RARER_THAN ? ([sorted[0], sorted[sorted.length - 1]] as const) : undefined;
    return [position, { span, decimals: usualDecimals(others) }];
  });
  return new Map(entries);
}

/** No value can be right as it stands, and it can hardly be by chance that the correction suits. */
function isProof(changes: readonly Change[], usual: ReadonlyMap<number, Usual>): boolean {
  let chance = 1;
  for (const change of changes) {
    const { value, meant } = change;
    const { span, decimals } = usual.get(change.position) ?? {};
    // A moved decimal point adds no digits.
    if (!span || isWithin(value, span) || toExactDigits(value) !== value) return false;
    const origins = changes.length > 1 ? [meant] : slipsBehind({ value, decimals }).map((slip) => slip.meant);
    chance *= origins.includes(meant) ? coincidenceOf(change, [value, ...origins]) : 1;
  }
  return chance * RARER_THAN < 1;
}

/**
 * The chance that one of the values which a wild one might stand for falls in the range that is expected. On the scale
 * of logs, it is the range's share of the way to the next of them. A moved decimal point has one in every decade.
 */
function coincidenceOf(change: Change, origins: readonly number[]): number {
  const decadesBetween = (one: number, other: number): number => Math.abs(Math.log10(one / other));
  const rivals = origins.filter((origin) => origin !== change.meant && origin * change.meant > 0);
  const spacing = Math.min(1, ...rivals.map((rival) => decadesBetween(rival, change.meant)));
  const chance = decadesBetween(...(rangeOf(change) ?? [NaN, NaN])) / spacing;
  return chance < 1 ? chance : 1;
}

/** The narrowest that any witness gives, unless one of them rules the correction out. */
function rangeOf({ finding: { suits, low, high }, meant }: Change): Range | undefined {
  const ranges = [suits, low !== undefined && high !== undefined && ([low, high] as const)].filter((range) => !!range);
  return ranges.every((range) => isWithin(meant, range)) ? maxBy(ranges, ([from, to]) => from - to) : undefined;
}
