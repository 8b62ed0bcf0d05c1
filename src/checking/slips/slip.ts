// A slip is a simple way in which a true value turns into another. Each is a file here, and a line in list.ts.

/** A value, and what is known of its column. */
export interface WrittenValue {
  readonly value: number;
  /** The decimals to which nearly all the column's values are written. */
  readonly decimals?: number;
  /** More than a few of them are 0. */
  readonly hasZeros?: boolean;
}

/** One way in which the written value may have come about. */
export interface Origin {
  /** The value that was meant. */
  readonly meant: number;
  /** Its share of all mistakes. A moved decimal point has 0.2 in all, and a lost sign 0.02. */
  readonly share: number;
  /** How fast the meant value moves with the written one. It is 1 when absent. */
  readonly factor?: number;
  /** Words for the sentence. */
  readonly detail?: string;
}

export interface Slip {
  /** As in reports. */
  readonly name: string;
  /** The test: each origin counts as far as its value would suit the row. None further from 0 than `reach` would. */
  origins?(written: WrittenValue, reach: number): Origin[];
  /** For a slip that leaves no trace of the value: the density with which it gives this one, per spread of the column. */
  erasure?(written: WrittenValue): number;
  /** The fix. By default it is the meant value. */
  correction?(meant: number, written: WrittenValue): number;
  /** The correction comes as text. */
  sentence(correction: string, detail: string): string;
  /** For a slip that is named even when its correction is in doubt. */
  readonly vagueSentence?: string;
}

/** The sign, the whole digits and the fraction. All are empty for a number below 1, or one with an exponent. */
export function digitsOf(value: number): [string, string, string] {
  const [, sign = '', whole = '', fraction = ''] = /^(-?)([1-9]\d*)(\.\d+)?$/.exec(String(value)) ?? [];
  return [sign, whole, fraction];
}

/** Any further digits of a value are those that only the arithmetic made. */
const EXACT_DIGITS = 14;

export function toExactDigits(value: number): number {
  return Number(value.toPrecision(EXACT_DIGITS));
}
