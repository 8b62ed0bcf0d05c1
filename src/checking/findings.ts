// What a check finds, whichever witness found it. Everything that shows or writes a doubtful cell starts from here.
import { groupBy } from '../common/arrays';
import { fingerprintOf } from '../common/fingerprint';
import { remembered } from '../common/remembered';
import type { Edit } from '../table/csv/edits';
import type { WrittenCell } from '../table/sheet';
import type { RawFinding } from './witness';

export interface Finding extends Omit<
  RawFinding,
  'positions' | 'landmark' | 'suits' | 'mends' | 'isExact' | 'isProven'
> {
  readonly evidence: string;
  readonly expectedText?: string;
  readonly slip?: RawFinding['slip'] & { readonly sentence: string };
  readonly witness: string;
  readonly cells: readonly DoubtfulCell[];
  /** The row's name. */
  readonly name?: string;
  /** The same for the same value in the same row, wherever that row has moved. Similar rows may share it. */
  readonly key: string;
  /** Its row's cells as they are written, by column, and the columns by which it may be known again, its name's first. */
  readonly row: {
    readonly cells: readonly (readonly [column: string, text: string])[];
    readonly knownBy: readonly string[];
    readonly nameColumn?: string;
    /** The character at which its last line ends. */
    readonly end: number;
  };
  /** A correction is one or the other: a fix where the table proves it, and else a suggestion. */
  readonly fix?: Correction;
  readonly suggestion?: Correction;
}

export type Correction = readonly (Edit & { readonly column: string })[];

interface DoubtfulCell extends WrittenCell {
  readonly column: string;
  readonly position: number;
  readonly isDate: boolean;
}

export interface Check {
  /** The worst first. */
  readonly findings: readonly Finding[];
  readonly unchecked: readonly { readonly column: string; readonly reason: string }[];
  /** By line. A row with a higher one should be checked sooner. */
  readonly scores: Float32Array;
  /** Of each row that was checked. */
  readonly lines: Int32Array;
  readonly lastLines: Int32Array;
  /** How many columns were looked at, and for what. */
  readonly columnCount: number;
  readonly descriptions: readonly string[];
  /** How many further findings are not listed, because their values were accepted. */
  readonly acceptedCount?: number;
}

export const NO_CHECK: Check = {
  findings: [],
  unchecked: [],
  scores: new Float32Array(),
  lines: new Int32Array(),
  lastLines: new Int32Array(),
  columnCount: 0,
  descriptions: [],
};

const byLine = remembered(({ findings }: Check) => groupBy(findings, ({ line }) => line));

/** Those of the row that starts on a line. */
export function findingsOn(check: Check, line: number): readonly Finding[] {
  return byLine(check).get(line) ?? [];
}

/** The list as a person reads it: findings of one column that share a cause are one entry, at the place of their worst. */
export function entriesOf<Item>(items: readonly Item[], findingOf: (item: Item) => Finding): Item[][] {
  const causeOf = ({ witness, cells, cause }: Finding): unknown =>
    cause && JSON.stringify([witness, cells.at(0)?.position, cause]);
  return [...groupBy(items, (item) => causeOf(findingOf(item)) ?? item).values()];
}

export function messageOf({ evidence, slip }: Finding): string {
  return slip ? `${evidence} ${slip.sentence}` : evidence;
}

/** A fingerprint, so it stores none of the data. Users' editors hold these keys: their form must not change. */
export function keyOf(column: string | undefined, value: number | string, row: number | string | undefined): string {
  return fingerprintOf(JSON.stringify([column, value, row]));
}
