// Finds columns that add up. In a few more rows than there are columns, each column is written in terms of the earlier ones.
// A relation is kept when its coefficients are all 1 or -1, and most of the table's rows bear it out.
import {
  countWhere,
  doublesOf,
  entriesAt,
  indices,
  maxBy,
  positionsWhere,
  quantileOfSorted,
  selectQuantile,
  sortedNumbers,
  spread,
  sum,
  valuesWhere,
} from '../../common/arrays';
import { usualDecimals } from '../data/rounding';
import { sampleColumns } from '../data/sample';
import { innerProduct } from '../maths/matrices';
import { randomIndex, randomIndices, seededRandom, type Random } from '../maths/random';
import { addMultiple } from '../maths/weighted';

/** In every row, the signed terms add up to the constant, give or take the slack. Where there is a total, it comes first and has the sign -1. */
export interface Relation {
  readonly terms: readonly { readonly column: number; readonly sign: number }[];
  readonly constant: number;
  readonly slack: number;
}

/** Any columns within this many of one another can form a sum. Every other draw looks at a few neighbours only. */
const WIDEST_SUM = 40;
export const FEW_NEIGHBOURS = 14;
const DRAWS = 60;
/** Enough to see that most rows break a relation. */
const FEW_ROWS = 20;
const HOLDS = { share: 0.8, rows: 8 };
/** A coefficient is taken for a whole number when it is this near one. Rounded cells leave it a little off. */
const NEARLY_WHOLE = 0.15;
const DEPENDENT = 1e-7;

export function findSums(all: readonly Float64Array[]): Relation[] {
  const columns = sampleColumns(all);
  const rows = columns.at(0)?.length ?? 0;
  const steps = all.map((values) => 10 ** -(usualDecimals(values) ?? 12));
  const sizes = columns.map(
    (values) => sum(doublesOf(values, (value) => Math.abs(value) || 0)) / sortedNumbers(values).length,
  );
  const [random, tried, found] = [seededRandom(0), new Set<string>(), [] as Relation[]];
  const draws = columns.length < 2 || rows < HOLDS.rows ? 0 : DRAWS * Math.ceil(columns.length / WIDEST_SUM);
  for (let draw = 0; draw < draws; draw++) {
    const totals = found.map(({ terms }) => terms[terms.length - 1].column);
    const { among, sample } = drawFrom(columns, totals, draw % 2 === 0 ? FEW_NEIGHBOURS : WIDEST_SUM, random);
    // A total that came before a small part would pass for the sum of the others.
    among.sort((one, other) => sizes[one] - sizes[other]);
    for (const terms of wholeRelations(among.map((column) => entriesAt(columns[column], sample)))) {
      const named = terms.map(({ column, sign }) => ({ column: among[column], sign }));
      const key = JSON.stringify(named);
      const relation = tried.has(key) ? undefined : borneOut(named, columns, steps);
      tried.add(key);
      if (relation) found.push(leastBroken(relation, all));
    }
  }
  return found.map((relation) => withTotalFirst(relation, columns));
}

/** The total is the term whose sign no other has, or else the largest. Its sign becomes -1. */
function withTotalFirst({ terms, constant, slack }: Relation, columns: readonly Float64Array[]): Relation {
  const isAlone = (sign: number): boolean => terms.filter((term) => term.sign === sign).length === 1;
  const inOrder = terms.toSorted((one, other) => one.column - other.column);
  const medianOf = (column: number): number => quantileOfSorted(sortedNumbers(columns[column]), 0.5);
  const total = maxBy(inOrder, ({ column, sign }) => (isAlone(sign) ? Infinity : medianOf(column))) ?? terms[0];
  const turn = terms.every(({ sign }) => sign === total.sign) ? total.sign : -total.sign;
  const ordered = turn === total.sign ? inOrder : [total, ...inOrder.filter((term) => term !== total)];
  const turned = ordered.map(({ column, sign }) => ({ column, sign: turn * sign }));
  return { terms: turned, constant: turn * constant + 0, slack };
}

export function missOf(
  { terms, constant }: Pick<Relation, 'terms' | 'constant'>,
  columns: readonly Float64Array[],
  row: number,
): number {
  let [total, size] = [-constant, 0];
  for (const { column, sign } of terms) {
    total += sign * columns[column][row];
    size += Math.abs(columns[column][row]);
  }
  return Math.abs(total) < 1e-12 * size ? 0 : total;
}

/** Some neighbouring columns that are filled in one random row, and rows in which they all are. Known totals are left out. */
function drawFrom(
  columns: readonly Float64Array[],
  totals: readonly number[],
  width: number,
  random: Random,
): { among: number[]; sample: number[] } {
  const rows = columns[0].length;
  const anchor = randomIndex(random, rows);
  const filled = positionsWhere(
    columns.length,
    (column) => !totals.includes(column) && !Number.isNaN(columns[column][anchor]),
  );
  const count = Math.min(width, rows - 3);
  const middle = randomIndex(random, filled.length);
  const first = Math.max(0, Math.min(filled.length - count, middle - Math.floor(count / 2)));
  const among = filled.slice(first, first + count);
  const withGaps = among.map((column) => columns[column]).filter((values) => sortedNumbers(values).length < rows);
  const complete = withGaps.reduce((some, values) => some.filter((row) => !Number.isNaN(values[row])), indices(rows));
  const drawn = randomIndices(random, complete.length, Math.min(complete.length, among.length + 3));
  const sample = drawn.map((at) => complete[at]);
  return { among: sample.length > among.length + 1 ? among : [], sample };
}

/** By Gram and Schmidt, on centred columns. Each unit vector is kept with its coefficients on the columns. */
function wholeRelations(columns: readonly Float64Array[]): Relation['terms'][] {
  const basis: { vector: Float64Array; coefficients: Float64Array }[] = [];
  return columns.flatMap((values, column) => {
    const mean = sum(values) / values.length;
    const [vector, coefficients] = [doublesOf(values, (value) => value - mean), new Float64Array(columns.length)];
    const size = Math.sqrt(innerProduct(vector, vector));
    coefficients[column] = 1;
    for (const unit of basis) {
      const share = innerProduct(unit.vector, vector);
      addMultiple(vector, -share, unit.vector);
      addMultiple(coefficients, -share, unit.coefficients);
    }
    const left = Math.sqrt(innerProduct(vector, vector));
    const terms = positionsWhere(columns.length, (other) => Math.abs(coefficients[other]) > 0.5).map((other) => ({
      column: other,
      sign: -Math.sign(coefficients[other]),
    }));
    const isWhole =
      terms.length > 1 &&
      left < 0.1 * size &&
      coefficients.every((each) => Math.abs(Math.abs(each) - Number(Math.abs(each) > 0.5)) < NEARLY_WHOLE);
    if (!isWhole && left > DEPENDENT * size)
      basis.push({
        vector: vector.map((value) => value / left),
        coefficients: coefficients.map((value) => value / left),
      });
    return isWhole ? [terms] : [];
  });
}

/** Two columns are a sum only when they add up to a constant. Otherwise one is a copy, which may well differ. */
function borneOut(
  terms: Relation['terms'],
  columns: readonly Float64Array[],
  steps: readonly number[],
): Relation | undefined {
  if (terms.length === 2 && terms[0].sign !== terms[1].sign) return undefined;
  const isTelling = (row: number): boolean =>
    terms.filter(({ column }) => columns[column][row] !== 0).length >= Math.min(3, terms.length);
  const missesIn = (own: readonly Float64Array[], rows: readonly number[] = indices(own[0].length)): Float64Array =>
    valuesWhere(
      doublesOf(rows, (row) => missOf({ terms, constant: 0 }, own, row)),
      Number.isFinite,
    );
  const telling = positionsWhere(columns[0].length, isTelling);
  const sums = missesIn(columns, telling);
  const constant = Math.round(selectQuantile(sums, 0.5)) + 0;
  const rounding = sum(terms.map(({ column }) => steps[column] / 2));
  const shareWithin = (slack: number, among: Float64Array = sums): number =>
    countWhere(among.length, (at) => Math.abs(among[at] - constant) <= slack + 1e-9) / among.length;
  // Counts add up exactly, unless so many rows are just off that they were rounded too.
  const isRounded = terms.some(({ column }) => steps[column] < 1) || shareWithin(rounding) - shareWithin(0) > 0.1;
  const slack = isRounded ? Number(rounding.toPrecision(3)) : 0;
  const isFine = terms.every(({ column }) => {
    const sorted = sortedNumbers(columns[column]);
    return sorted[sorted.length - 1] - sorted[0] > 10 * slack;
  });
  if (sums.length < HOLDS.rows || !isFine || shareWithin(slack, missesIn(columns)) < HOLDS.share) return undefined;
  // Cohen's kappa. Two flags that are both set add up to 2 whichever rows they are taken from.
  const byChance = shareWithin(slack, missesIn(decoupled(columns, telling))) || 0;
  return (shareWithin(slack) - byChance) / (1 - byChance) >= HOLDS.share ? { terms, constant, slack } : undefined;
}

/** As many rows as these, in which each cell comes from any one of them. */
function decoupled(columns: readonly Float64Array[], rows: readonly number[]): Float64Array[] {
  const random = seededRandom(0);
  return columns.map((values) => doublesOf(rows, () => values[rows[randomIndex(random, rows.length)]]));
}

/**
 * A term that is seldom used, or nearly constant, is not seen to vary in the rows of a draw, and a column that mostly goes with
 * it can take its place. Its rows would all be false alarms. So a term is added or exchanged for as long as that mends some.
 */
function leastBroken(relation: Relation, columns: readonly Float64Array[]): Relation {
  const brokenBy = (own: Relation, rows: readonly number[]): number[] =>
    rows.filter((row) => !(Math.abs(missOf(own, columns, row)) <= own.slack));
  const rows = positionsWhere(columns[0].length, (row) => !Number.isNaN(missOf(relation, columns, row)));
  const broken = brokenBy(relation, rows);
  const [{ terms }, sound] = [relation, rows.find((row) => !broken.includes(row)) ?? 0];
  const kept = broken.length === 0 ? [] : [terms, ...terms.map((_, left) => terms.toSpliced(left, 1))];
  const withTerms = (own: Relation['terms']): Relation => {
    const constant = Math.round(missOf({ terms: own, constant: 0 }, columns, sound)) + 0;
    return { ...relation, terms: own, constant };
  };
  const isPromising = (own: Relation): boolean =>
    brokenBy(own, broken).length < broken.length && brokenBy(own, spread(rows, FEW_ROWS)).length < FEW_ROWS / 2;
  const rivals = positionsWhere(columns.length, (column) => !terms.some((term) => term.column === column))
    .flatMap((column) => kept.flatMap((others) => [1, -1].map((sign) => withTerms([{ column, sign }, ...others]))))
    .filter(isPromising);
  const best = maxBy(rivals, (own) => -brokenBy(own, rows).length);
  return best && brokenBy(best, rows).length < broken.length ? leastBroken(best, columns) : relation;
}
