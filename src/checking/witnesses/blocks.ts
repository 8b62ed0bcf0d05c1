// Consecutive rows in another unit, such as pence among pounds: a column jumps by a power of ten, and later jumps back.
import * as v from 'valibot';
import { doublesOf, groupBy, positionsWhere, selectQuantile, tabulate } from '../../common/arrays';
import { checked } from '../../common/saved';
import { listed, shorten, wholeNumber } from '../../common/words';
import { byReference, linesOf, type ColumnSet, type Numbers } from '../columns';
import { hasPlainDigits } from '../rules/mending';
import { USUAL } from '../rules/residuals';
import { brief } from '../rules/tail';
import { exceptionScore } from '../scores';
import { toExactDigits } from '../slips/slip';
import type { RawFinding, Witness } from '../witness';

/** A usual step from row to row, in decades. */
const RULE = v.object({ reference: v.string(), step: v.number() });

interface Block {
  readonly column: Numbers;
  readonly rows: readonly number[];
  /** Its values are ten to this power times too large. */
  readonly power: number;
}

/** A jump is within this many usual steps of its power of ten, or this many decades. */
const SLACK = { steps: 2.5, decades: 0.02 };
/** Anything less than half a decade is no jump. */
const JUMP = 0.5;
const NEAR_ROWS = 7;
const FEWEST_VALUES = 20;

export const BLOCKS: Witness<v.InferOutput<typeof RULE>[]> = {
  name: 'blocks',
  description: 'rows in another unit',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers }) {
    return numbers
      .filter((column) => column.role === 'measurement' && hasPlainDigits(column))
      .flatMap((column) => {
        const { steps } = stepsOf(column);
        const step = steps.length < FEWEST_VALUES ? Infinity : selectQuantile(steps.map(Math.abs), USUAL);
        return SLACK.steps * step < JUMP ? { reference: column.reference, step: brief(step) } : [];
      });
  },

  check(rules, columnSet) {
    const blocks = rules.flatMap(({ reference, step }) => {
      const column = byReference(columnSet.numbers, reference);
      return column ? blocksIn(column, Math.max(SLACK.decades, SLACK.steps * step)) : [];
    });
    const alike = groupBy(blocks, ({ rows, power }) => [rows[0], rows.at(-1), power].join());
    return { checked: [], findings: [...alike.values()].flatMap((same) => doubtsOn(columnSet, same, alike.size)) };
  },
};

/** Step i leads from `rows[i]` to the next. */
function stepsOf({ values }: Numbers): { rows: number[]; steps: Float64Array } {
  const rows = positionsWhere(values.length, (row) => values[row] > 0);
  return { rows, steps: doublesOf(rows.slice(1), (row, at) => Math.log10(values[row] / values[rows[at]])) };
}

/** A column that also jumps as far in other ways has rows of many sizes, and none. So has one whose steps could pass for a jump. */
function blocksIn(column: Numbers, slack: number): Block[] {
  const { rows, steps } = stepsOf(column);
  const jumps = positionsWhere(steps.length, (at) => Math.abs(steps[at]) > Math.max(JUMP, 2 * slack));
  const logAt = (row: number): number => Math.log10(column.values[row]);
  const level = (from: number, to: number): number =>
    selectQuantile(doublesOf(rows.slice(Math.max(0, from), to), logAt), 0.5);
  const blocks = tabulate(Math.floor(jumps.length / 2), (pair) => {
    const [into, out] = [jumps[2 * pair], jumps[2 * pair + 1]];
    const power = Math.round((steps[into] - steps[out]) / 2);
    // A spike at either end, with a slow way back, is no block.
    const reach = Math.min(NEAR_ROWS, out - into);
    const lasting = [
      level(into + 1, into + 1 + reach) - level(into + 1 - NEAR_ROWS, into + 1),
      level(out + 1 - reach, out + 1) - level(out + 1, out + 1 + NEAR_ROWS),
    ];
    const isMatched =
      [steps[into], -steps[out]].every((jump) => Math.abs(jump - power) < slack) &&
      lasting.every((jump) => Math.round(jump) === power);
    return isMatched ? { column, rows: rows.slice(into + 1, out + 1), power } : undefined;
  }).filter((block) => block !== undefined);
  const inside = blocks.reduce((total, block) => total + block.rows.length, 0);
  // One row alone is for the witnesses that weigh other slips too.
  return 2 * blocks.length === jumps.length && 2 * inside < rows.length
    ? blocks.filter((block) => block.rows.length > 1)
    : [];
}

/** The blocks are of several columns, and the same rows. */
function doubtsOn(columnSet: ColumnSet, same: readonly Block[], count: number): RawFinding[] {
  const [{ rows, power }, columns] = [same[0], same.map(({ column }) => column)];
  const lines = `lines ${columnSet.lines[rows[0]]} to ${columnSet.lines[rows[rows.length - 1]]}`;
  const size = `${wholeNumber(10 ** Math.abs(power))} times ${power > 0 ? 'larger' : 'smaller'}`;
  const names = listed(columns.map(({ name }) => shorten(name)));
  return rows.map((row) => {
    const corrections = columns
      .filter(({ values }) => values[row] > 0)
      .map(({ position, values }) => ({ position, value: toExactDigits(values[row] / 10 ** power) }));
    return {
      ...linesOf(columnSet, row),
      positions: corrections.map(({ position }) => position),
      score: exceptionScore(columnSet.lines.length, count),
      value: columns[0].values[row],
      evidence: `On ${lines}, ${names} ${columns.length > 1 ? 'are' : 'is'} about ${size} than before and after.`,
      expectedText: ({ number }) => number(corrections[0].position, corrections[0].value),
      cause: `another unit on ${lines}`,
      slip: { name: 'unit', sentence: 'Those rows may be in another unit.' },
      corrections,
      explainsRow: true,
    };
  });
}
