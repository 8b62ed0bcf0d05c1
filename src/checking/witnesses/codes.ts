// A value that was taken for a code for "missing", though it is no customary one. It may as well be one slip made twice.
import * as v from 'valibot';
import { countWhere, sortedNumbers } from '../../common/arrays';
import { checked } from '../../common/saved';
import { counted, shorten } from '../../common/words';
import { linesOf, type ColumnSet, type Names, type Numbers } from '../columns';
import { mendedWithin } from '../rules/mending';
import { SURE_SCORE } from '../scores';
import type { RawFinding, Witness } from '../witness';

export const CODES: Witness<true> = {
  name: 'codes',
  description: 'unusual codes for "missing"',
  learn: ({ numbers }) => numbers.some(({ oddCodes }) => oddCodes.size > 0) || undefined,
  recall: (saved) => checked(v.literal(true), saved),
  check: (_learnt, columnSet) => ({
    checked: [],
    findings: columnSet.numbers.flatMap((column) => doubtsIn(column, columnSet)),
  }),
};

function doubtsIn(column: Numbers, columnSet: ColumnSet): RawFinding[] {
  const { name, position, values, oddCodes } = column;
  return [...oddCodes].flatMap(([value, rows]) => {
    if (columnSet.texts.some((text) => recursWith(text, rows))) return [];
    const others = sortedNumbers(values);
    const mending = mendedWithin(column, value, [others[0], others[others.length - 1]]);
    return rows.map((row) => ({
      ...linesOf(columnSet, row),
      positions: [position],
      score: SURE_SCORE,
      value,
      evidence: ({ cell }) =>
        `${shorten(name)} is ${cell(position)} in ${counted(rows.length, 'row')}, far outside its other values, and was left out as a code for "missing".`,
      cause: `the value ${value}`,
      ...mending,
    }));
  });
}

/** They are most of the rows of one name, as a salary's are of its payer, and come apart from one another. */
function recursWith({ ofRow }: Names, rows: readonly number[]): boolean {
  const level = ofRow[rows[0]];
  const isApart = rows.length > 2 && rows.every((row, at) => row !== rows[at - 1] + 1);
  return (
    isApart &&
    level >= 0 &&
    rows.every((row) => ofRow[row] === level) &&
    countWhere(ofRow.length, (row) => ofRow[row] === level) < 2 * rows.length
  );
}
