// A row in which columns that add up elsewhere do not.
import * as v from 'valibot';
import { countWhere, doublesOf, indices, positionsWhere, valuesWhere } from '../../common/arrays';
import { formatNumber } from '../../common/format';
import { checked } from '../../common/saved';
import { listed, shorten } from '../../common/words';
import { missOf } from '../../model/choice/sums';
import { atPosition } from '../../table/columns/references';
import { rowOfLine } from '../../table/columns/rows';
import { byReference, linesOf, type ColumnSet, type Numbers } from '../columns';
import { hasPlainDigits, mendedBy } from '../rules/mending';
import { exceptionScore } from '../scores';
import { soleSlip, type SoleSlip } from '../slips/sole-slip';
import { together, type RawFinding, type Saying, type CheckResult, type Witness } from '../witness';

/** The first term is the total, and the others add up to it. With a constant, all of them add up to that. */
const RULE = v.object({
  terms: v.pipe(v.array(v.object({ reference: v.string(), sign: v.number() })), v.minLength(2)),
  constant: v.number(),
  slack: v.number(),
  score: v.number(),
});

type Rule = v.InferOutput<typeof RULE>;

export const SUMS: Witness<Rule[]> = {
  name: 'sums',
  description: 'totals that do not add up',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers, sums }) {
    return sums.flatMap(({ terms, constant, slack }): Rule[] => {
      const columns = terms.flatMap(({ column }) => atPosition(numbers, column) ?? []);
      if (columns.length < terms.length) return [];
      const misses = valuesWhere(missesOf(terms, constant, columns), Number.isFinite);
      const breaks = countWhere(
        misses.length,
        (row) => Math.abs(misses[row]) > slack && misses[row] !== misses[row - 1],
      );
      const named = terms.map(({ sign }, term) => ({ reference: columns[term].reference, sign }));
      return [{ terms: named, constant, slack, score: exceptionScore(misses.length, breaks) }];
    });
  },

  check: (rules, columnSet) => together(rules.flatMap((rule) => checkSum(rule, columnSet) ?? [])),
};

function checkSum(rule: Rule, columnSet: ColumnSet): CheckResult | undefined {
  const columns = rule.terms.flatMap(({ reference }) => byReference(columnSet.numbers, reference) ?? []);
  if (columns.length < rule.terms.length) return undefined;
  const values = columns.map((column) => column.values);
  const misses = missesOf(rule.terms, rule.constant, columns);
  const positions = columns.map(({ position }) => position);
  const isBroken = (miss: number): boolean => Math.abs(miss) > rule.slack + 1e-9;
  const isExact = misses.every((miss) => !miss || isBroken(miss));
  const findings = positionsWhere(misses.length, (row) => isBroken(misses[row])).map((row): RawFinding => {
    const mends = values.map((own, term) => tidy(own[row] - rule.terms[term].sign * misses[row]));
    const isRepeated = misses[row] === misses[row - 1] || misses[row] === misses[row + 1];
    const explained =
      isRepeated || rule.slack > 0.1
        ? []
        : columns.flatMap((column, term) => slipBehindMiss(column, row, mends[term], term));
    const first = explained.length === 1 ? explained[0].term : 0;
    const order = [first, ...indices(columns.length).filter((term) => term !== first)];
    return {
      ...linesOf(columnSet, row),
      positions: order.map((term) => positions[term]),
      mends: order.map((term) => mends[term]),
      isExact,
      // A miss of a few units may be a late count, or rounding.
      score: rule.score + Math.min(3, Math.log10(1 + Math.abs(misses[row]))),
      value: values[first][row],
      evidence: evidenceOf(rule, columns, mends[0], misses[row]),
      cause: isRepeated ? `off by ${formatNumber(Math.abs(misses[row]), 12)}` : undefined,
      expectedText:
        rule.terms[0].sign < 0 || first > 0 ? ({ number }) => number(positions[first], mends[first]) : undefined,
      // The evidence is of the total, so the sentence has to say which cell it means.
      ...(explained.length === 1 && mendedBy(positions[first], explained[0], shorten(columns[first].name))),
    };
  });
  // A total that was computed from a wrong part holds all the same, so this bears out only the total.
  const vouchesFor: CheckResult['vouchesFor'] = (line, position) =>
    position === positions[0] && Math.abs(misses[rowOfLine(columnSet, line)]) <= rule.slack;
  const objectsTo: CheckResult['objectsTo'] = (line, position, value) => {
    const [term, row] = [positions.indexOf(position), rowOfLine(columnSet, line)];
    return term >= 0 && isBroken(misses[row] + rule.terms[term].sign * (value - values[term][row]));
  };
  return { checked: positions, findings, vouchesFor, objectsTo };
}

/** Per row, by how much it misses. `columns` has one for each term. */
function missesOf(terms: readonly { sign: number }[], constant: number, columns: readonly Numbers[]): Float64Array {
  const relation = { terms: terms.map(({ sign }, column) => ({ column, sign })), constant };
  const values = columns.map((column) => column.values);
  return doublesOf(values[0], (_, row) => missOf(relation, values, row));
}

function slipBehindMiss(column: Numbers, row: number, mend: number, term: number): (SoleSlip & { term: number })[] {
  const found = hasPlainDigits(column) ? soleSlip({ value: column.values[row] }, (meant) => meant === mend) : undefined;
  return found ? [{ ...found, term }] : [];
}

function evidenceOf(
  { terms, constant }: Rule,
  [total, ...parts]: readonly Numbers[],
  mend: number,
  miss: number,
): Saying {
  const names = parts.map(({ name }) => shorten(name));
  if (terms[0].sign > 0)
    return ({ number }) =>
      `${listed([shorten(total.name), ...names], Infinity)} add up to ${number(total.position, tidy(constant + miss))}, and elsewhere to ${number(total.position, constant)}.`;
  const formula = names
    .map((name, at) => `${terms[at + 1].sign > 0 ? '+' : '−'} ${name}`)
    .join(' ')
    .replace(/^\+ /, '');
  const offset = constant === 0 ? '' : ` ${constant > 0 ? '−' : '+'} ${Math.abs(constant)}`;
  const areParts = constant === 0 && terms.slice(1).every(({ sign }) => sign > 0) && parts.length > 3;
  const others = areParts
    ? `the ${parts.length} parts, ${names[0]} to ${names[names.length - 1]}, add up to`
    : `${formula}${offset} is`;
  return ({ cell, number }) =>
    `${shorten(total.name)} is ${cell(total.position)}, but ${others} ${number(total.position, mend)}.`;
}

function tidy(value: number): number {
  return Number(value.toFixed(9));
}
