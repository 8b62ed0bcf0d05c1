// A value that was taken for a code for "missing", though it is no customary one. It may as well be one slip made twice.
import * as v from 'valibot';
import { sortedNumbers } from '../../common/arrays';
import { checked } from '../../common/saved';
import { counted, shorten } from '../../common/words';
import { linesOf, type Ledger, type Numbers } from '../ledger';
import { mendedWithin } from '../rules/mending';
import { SURE_SCORE } from '../scores';
import type { Doubt, Witness } from '../witness';

export const CODES: Witness<true> = {
  name: 'codes',
  quarry: 'unusual codes for "missing"',
  learn: ({ numbers }) => numbers.some(({ oddCodes }) => oddCodes.size > 0) || undefined,
  recall: (saved) => checked(v.literal(true), saved),
  testify: (_learnt, ledger) => ({ checked: [], doubts: ledger.numbers.flatMap((column) => doubtsIn(column, ledger)) }),
};

function doubtsIn(column: Numbers, ledger: Ledger): Doubt[] {
  const { name, position, values, oddCodes } = column;
  return [...oddCodes].flatMap(([value, rows]) => {
    const others = sortedNumbers(values);
    const mending = mendedWithin(column, value, others[0], others[others.length - 1]);
    return rows.map((row) => ({
      ...linesOf(ledger, row),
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
