// A witness owns its evidence, its sentence and its fix. Each is a file in witnesses/, and a line in its list.
import type { Runner } from '../common/runner';
import type { Plan } from '../fitting/choosing/plan';
import type { Fitted } from '../fitting/fitted/fitted';
import type { SavedFrame } from '../fitting/frame/read-for-frame';
import type { RecordLines } from '../table/csv/places';
import type { Sheet } from '../table/sheet';
import type { judgeBatch } from './cells/judge-batch';
import { byReference, type ColumnSet, type Names, type Numbers } from './columns';
import type { Range } from './slips/sole-slip';

export interface Witness<Own> {
  /** As in reports. */
  readonly name: string;
  /** What it looks for, to follow "Looked for". */
  readonly description: string;
  /**
   * It returns plain data, which a saved report holds. So that is rules and ranges, and never a row's values.
   * It returns nothing, or an empty list, when it does not apply.
   * A witness that has nothing to learn leaves it out, and always checks.
   */
  learn?(columnSet: ColumnSet, modelling: Modelling | undefined): Own | undefined | Promise<Own | undefined>;
  /** Takes that back from a report, and refuses it if it is damaged. */
  recall?(saved: unknown): Own;
  /** For the file itself, as it was or as it has been edited, or next month's file. */
  check(learnt: Own, columnSet: ColumnSet, context: CheckContext): CheckResult | Promise<CheckResult>;
}

/** For a witness that needs a model: the plan for checking this sheet, and the way to fit a plan. */
export interface Modelling {
  readonly plan: Plan;
  fit(plan: Plan): Promise<Fitted>;
}

export interface CheckContext {
  readonly runner: Runner<{ judge: typeof judgeBatch }>;
  readonly sheet: Sheet;
  /** The sheet's rows, as a fit takes them. A fit that was made of this sheet has its exact models too. */
  rowsFor(frame: SavedFrame): Required<Pick<Fitted, 'table' | 'data'>> & Partial<Pick<Fitted, 'fitted'>>;
}

export interface CheckResult {
  /** The positions of the columns that it looked at. */
  readonly checked: readonly number[];
  readonly findings: readonly RawFinding[];
  /** Whether a cell is borne out, against another witness who finds it merely unusual. */
  readonly vouchesFor?: (line: number, position: number, doubt: Doubt) => boolean;
  /** Whether a row would break a rule with this value in one cell. */
  readonly objectsTo?: (line: number, position: number, value: number) => boolean;
  /** From a witness that scores every row, also those that it does not list. */
  readonly ranking?: Ranking;
}

export interface Ranking {
  readonly lines: Int32Array;
  readonly scores: Float32Array;
}

/** What a cell should be nearer to: what the rest of its row suggests, or else the nearest of its column's usual values. */
export interface Doubt {
  readonly expected: number;
  readonly isByRow: boolean;
}

/** A row's cells as the user wrote them, and other numbers in the same dress. Both go by a column's position. */
export interface Words {
  readonly cell: (position: number) => string;
  readonly number: (position: number, value: number) => string;
}

export type Saying = string | ((words: Words) => string);

export interface RawFinding extends RecordLines {
  /** The cells in doubt, the likeliest first. There are none for a whole row. */
  readonly positions: readonly number[];
  /** The log of how much likelier the row is with a mistake than without. From 15 on it is listed in any table. */
  readonly score: number;
  /** A sentence in the user's terms, which claims no more than it shows. */
  readonly evidence: Saying;
  /** It breaks no rule, so it is dropped when another witness vouches for its cell. */
  readonly isMerelyUnusual?: boolean;
  /** It accounts for whatever else is merely unusual in its row. */
  readonly explainsRow?: boolean;
  /** Findings that share one have the same explanation, such as "0 for missing". */
  readonly cause?: string;
  /** These four are of the first cell, in the file's units. The range holds 95% of the values of such rows. */
  readonly value?: number;
  readonly expected?: number;
  readonly low?: number;
  readonly high?: number;
  /** The expected value, as a list shows it. */
  readonly expectedText?: Saying;
  /** The values that would suit it, from a witness that goes by the cell's own column, and cannot say how many rows those hold. */
  readonly suits?: Range;
  /** For a finding on several cells: per cell, the value that would settle it. */
  readonly mends?: readonly number[];
  /** The rule holds to the last digit elsewhere, and so would its mends. */
  readonly isExact?: boolean;
  /** A slip that would explain it. */
  readonly slip?: { readonly name: string; readonly sentence: Saying };
  /** Only when one stands out. A number is written in its column's format. */
  readonly corrections?: readonly { readonly position: number; readonly value: number | string }[];
  /** An exact rule leaves only this correction. Any other is a suggestion, unless proof.ts finds it proven. */
  readonly isProven?: boolean;
  /** Another of the row's values, by which a row that has no name is known again. By default it is its first other cell. */
  readonly landmark?: number;
}

export function said(saying: Saying, words: Words): string {
  return typeof saying === 'string' ? saying : saying(words);
}

/** Several results of one witness, as one. */
export function together(results: readonly CheckResult[]): CheckResult {
  return {
    checked: results.flatMap(({ checked }) => checked),
    findings: results.flatMap(({ findings }) => findings),
    vouchesFor: (line, position, doubt) => results.some(({ vouchesFor }) => vouchesFor?.(line, position, doubt)),
    objectsTo: (line, position, value) => results.some(({ objectsTo }) => objectsTo?.(line, position, value)),
  };
}

/** Checks each rule on the column that it names. A rule whose column the sheet lacks is passed over. */
export function checkColumns<Rule extends { readonly reference: string }, Column extends Numbers | Names>(
  rules: readonly Rule[],
  columns: readonly Column[],
  check: (column: Column, rule: Rule) => CheckResult,
): CheckResult {
  const results = rules.flatMap((rule) => {
    const column = byReference(columns, rule.reference);
    return column ? check(column, rule) : [];
  });
  return together(results);
}
