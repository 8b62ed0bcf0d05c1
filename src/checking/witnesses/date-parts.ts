// A column that repeats a part of the row's date, such as its year or its day of the year, and in one row does not.
import * as v from 'valibot';
import { countWhere, indices, positionsWhere, spread } from '../../common/arrays';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { byReference, linesOf, type ColumnSet, type Numbers } from '../columns';
import { DATE_PARTS, PART_NAMES, type DatePart } from '../rules/calendar';
import { exceptionScore } from '../scores';
import { checkColumns, type CheckResult, type RawFinding, type Witness } from '../witness';

const RULE = v.object({ reference: v.string(), date: v.string(), part: v.picklist(PART_NAMES), score: v.number() });

type Rule = v.InferOutput<typeof RULE>;

/** It has to hold in this share of at least this many rows. A fiscal year or a season holds in fewer. */
const HOLDS = { share: 0.98, rows: 30 };

export const PARTS_OF_DATES: Witness<Rule[]> = {
  name: 'date parts',
  description: 'years, months and days that are not those of their date',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers, time: date }) {
    if (!date?.isDate) return undefined;
    const sample = spread(indices(date.values.length), HOLDS.rows);
    return numbers
      .filter((column) => column !== date && column.role !== 'constant')
      .flatMap((column) => PART_NAMES.flatMap((part) => ruleFor(column, date, part, sample) ?? []));
  },

  check: (rules, columnSet) =>
    checkColumns(rules, columnSet.numbers, (column, rule) => checkPart(columnSet, column, rule)),
};

function ruleFor(column: Numbers, date: Numbers, part: DatePart, sample: readonly number[]): Rule | undefined {
  const brokenAmong = (rows: readonly number[]): number =>
    countWhere(rows.length, (at) => breaks(column, date, part, rows[at]));
  if (2 * brokenAmong(sample) > sample.length) return undefined;
  const rows = positionsWhere(date.values.length, (row) => !Number.isNaN(column.values[row] + date.values[row]));
  const broken = brokenAmong(rows);
  if (rows.length < HOLDS.rows || rows.length - broken < HOLDS.share * rows.length) return undefined;
  return { reference: column.reference, date: date.reference, part, score: exceptionScore(rows.length, broken) };
}

function checkPart(columnSet: ColumnSet, column: Numbers, { date: reference, part, score }: Rule): CheckResult {
  const date = byReference(columnSet.numbers, reference);
  if (!date) return { checked: [], findings: [] };
  const rows = positionsWhere(column.values.length, (row) => breaks(column, date, part, row));
  const findings = rows.map((row): RawFinding => {
    const own = DATE_PARTS[part](date.values[row]);
    return {
      ...linesOf(columnSet, row),
      positions: [column.position, date.position],
      score,
      value: column.values[row],
      evidence: ({ cell }) =>
        `${shorten(column.name)} is ${cell(column.position)}, but the ${part} of ${cell(date.position)} is ${own}.`,
      expectedText: String(own),
      cause: rows.length > 1 ? `not the ${part} of ${shorten(date.name)}` : undefined,
    };
  });
  return { checked: [column.position], findings };
}

function breaks({ values }: Numbers, date: Numbers, part: DatePart, row: number): boolean {
  return Math.abs(values[row] - DATE_PARTS[part](date.values[row])) > 0;
}
