// A reading that holds one value for far longer than it ever does elsewhere, as a stuck sensor's does.
import * as v from 'valibot';
import { doublesOf, sortedNumbers, tabulate } from '../../common/arrays';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { linesOf, risesAndFalls, type ColumnSet, type Numbers } from '../columns';
import { learnTail, scoreOf, TAIL } from '../rules/tail';
import { LEAST_LISTED } from '../scores';
import { checkColumns, type RawFinding, type Witness } from '../witness';

const RULE = v.object({ reference: v.string(), tail: TAIL });

interface Run {
  readonly first: number;
  readonly repeats: number;
}

/** A few equal readings are nothing in any column, so a run's size counts those beyond this many, in units of as many. */
const FEW_READINGS = 2;
/** A reading changes in at least this share of its steps, and goes each way in a fair part of those. A price or a running total does not. */
const RESTLESS = { changes: 0.5, eitherWay: 0.2 };

export const STUCK: Witness<v.InferOutput<typeof RULE>[]> = {
  name: 'stuck',
  description: 'readings that are stuck',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers, time }) {
    if (!time || !isRestless(time, 0)) return undefined;
    return numbers
      .filter((column) => column.role === 'measurement' && column !== time && isRestless(column, RESTLESS.eitherWay))
      .map((column) => ({
        reference: column.reference,
        tail: learnTail(doublesOf(runsOf(column), sizeOf), column.values.length),
      }));
  },

  check: (rules, columnSet) =>
    checkColumns(rules, columnSet.numbers, (column, { tail }) => ({
      checked: [],
      findings: doubtsIn(columnSet, column, (run) => scoreOf(tail, sizeOf(run), rules.length)),
    })),
};

/** The first reading of a run is the last true one. */
function doubtsIn(columnSet: ColumnSet, column: Numbers, score: (run: Run) => number): RawFinding[] {
  const { name, position, values } = column;
  return runsOf(column)
    .filter((run) => score(run) >= LEAST_LISTED)
    .flatMap((run) => {
      const { first, repeats } = run;
      const from = `from line ${columnSet.lines[first]}`;
      return tabulate(repeats, (offset): RawFinding => ({
        ...linesOf(columnSet, first + 1 + offset),
        positions: [position],
        score: score(run),
        value: values[first],
        evidence: ({ cell }) =>
          `${shorten(name)} stays at ${cell(position)} for ${repeats + 1} rows ${from}, far longer than it usually holds a value.`,
        cause: `stuck ${from}`,
      }));
    });
}

function isRestless({ values }: Numbers, eitherWay: number): boolean {
  const [rises, falls] = risesAndFalls(values);
  return rises + falls >= RESTLESS.changes * values.length && Math.min(rises, falls) >= eitherWay * (rises + falls);
}

/** A reading may well rest at 0, or at either end of its scale. */
function runsOf({ values }: Numbers): Run[] {
  const sorted = sortedNumbers(values);
  const runs: Run[] = [];
  for (let first = 0, end = 1; first < values.length; first = end++) {
    const value = values[first];
    while (values[end] === value) end++;
    if (end - first > 1 && value !== 0 && value > sorted[0] && value < sorted[sorted.length - 1])
      runs.push({ first, repeats: end - first - 1 });
  }
  return runs;
}

function sizeOf({ repeats }: Run): number {
  return repeats / FEW_READINGS - 1;
}
