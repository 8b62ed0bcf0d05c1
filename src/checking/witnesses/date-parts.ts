// A column that repeats a part of the row's date, such as its year or its day of the year, and in one row does not.
import * as v from 'valibot';
import { indices, positionsWhere, spread } from '../../common/arrays';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { byReference, linesOf, type Numbers } from '../columns';
import { DATE_PARTS, PART_NAMES, type DatePart } from '../rules/calendar';
import { exceptionScore } from '../scores';
import { together, type RawFinding, type Witness } from '../witness';

const RULE = v.object({ reference: v.string(), date: v.string(), part: v.picklist(PART_NAMES), score: v.number() });

/** It has to hold in this share of at least this many rows. A fiscal year or a season holds in fewer. */
const HOLDS = { share: 0.98, rows: 30 };

export const PARTS_OF_DATES: Witness<v.InferOutput<typeof RULE>[]> = {
  name: 'date parts',
  description: 'years, months and days that are not those of their date',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers, time: date, lines }) {
    const sample = spread(indices(lines.length), HOLDS.rows);
    return numbers.flatMap((column) =>
      PART_NAMES.flatMap((part) => {
        const isVaried = column !== date && column.role !== 'constant';
        if (
          !date?.isDate ||
          !isVaried ||
          2 * sample.filter((row) => breaks(column, date, part, row)).length > sample.length
        )
          return [];
        const rows = positionsWhere(lines.length, (row) => !Number.isNaN(column.values[row] + date.values[row]));
        const broken = rows.filter((row) => breaks(column, date, part, row)).length;
        const holds = rows.length >= HOLDS.rows && rows.length - broken >= HOLDS.share * rows.length;
        return holds
          ? { reference: column.reference, date: date.reference, part, score: exceptionScore(rows.length, broken) }
          : [];
      }),
    );
  },

  check: (rules, columnSet) =>
    together(
      rules.flatMap(({ reference, date: dateReference, part, score }) => {
        const [column, date] = [reference, dateReference].map((each) => byReference(columnSet.numbers, each));
        if (!column || !date) return [];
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
      }),
    ),
};

function breaks({ values }: Numbers, date: Numbers, part: DatePart, row: number): boolean {
  return Math.abs(values[row] - DATE_PARTS[part](date.values[row])) > 0;
}
