// The tables of the benchmark, beside the paper's.
import { sum, tabulate } from '../../src/common/arrays';
import { randomIndex, randomNormal, seededRandom } from '../../src/model/maths/random';
import { line, NOISY } from '../support/scenarios';

const lines = (header: string[], rows: number[][]) =>
  `${header.join()}\n${rows.map((row) => row.map((value) => value.toPrecision(6)).join()).join('\n')}\n`;
const names = (count: number) => tabulate(count, (column) => `v${column + 1}`);

/** Three lines that cross within one cloud, which EM takes many iterations to part. */
export const OVERLAPPING = [
  line({ weight: 0.5, mean: 0, intercept: 0, slope: 1 }),
  line({ weight: 0.3, mean: 0.8, intercept: 1.5, slope: 0.3 }),
  line({ weight: 0.2, mean: -0.6, intercept: -1, slope: -0.4, contamination: { ...NOISY, inflation: 10 } }),
];

/** Three groups with means and correlations of their own. 3% of the rows have 25 times the variance. */
export function threeGroups(rows: number, columns: number) {
  const random = seededRandom(1);
  const normal = () => randomNormal(random);
  const groups = tabulate(3, () => tabulate(columns, () => ({ mean: 2 * normal(), loadings: tabulate(3, normal) })));
  const row = () => {
    const [factors, spread] = [tabulate(3, normal), random() < 0.03 ? 5 : 1];
    return groups[randomIndex(random, 3)].map(
      ({ mean, loadings }) => mean + spread * (normal() + sum(loadings.map((loading, f) => loading * factors[f]))),
    );
  };
  return lines(names(columns), tabulate(rows, row));
}

/** Like measurements of cells: two kinds, skewed, and so strongly correlated that a few sizes explain them all. */
export function skewedAndWide(rows: number, columns: number) {
  const random = seededRandom(2);
  const normal = () => randomNormal(random);
  const recipes = tabulate(columns, (column) => ({
    loadings: tabulate(6, (f) => (f === column % 6 ? 0.35 : 0.08 * normal())),
    noise: 0.01 + 0.2 * random() ** 2,
  }));
  const row = () => {
    const [kind, spread] = [Number(random() < 0.37), Math.exp(0.25 * normal())];
    const factors = tabulate(6, (f) => normal() + (f < 3 ? 2 * kind : 0));
    return recipes.map(({ loadings, noise }) =>
      Math.exp(sum(loadings.map((loading, f) => loading * factors[f])) + spread * noise * normal()),
    );
  };
  return lines(names(columns), tabulate(rows, row));
}

export function withGaps(csv: string, share: number) {
  const random = seededRandom(3);
  return csv.replace(/-?\d+\.\d+(?:e-\d+)?/g, (cell) => (random() < share ? '' : cell));
}

export function withGrossError(csv: string) {
  return csv.replace(/(?<=\n)[^,]+/, '1e30');
}

/** Two lines, or planes, over the same covariates. The last column is the response. */
export function twoPlanes(rows: number, covariates: number) {
  const random = seededRandom(4);
  const row = () => {
    const [sign, xs] = [random() < 0.4 ? -1 : 1, tabulate(covariates, () => 10 * random())];
    return [...xs, 20 + sign * (3 + sum(xs.map((x, at) => x / (1 + at)))) + randomNormal(random)];
  };
  return lines([...tabulate(covariates, (at) => `x${at + 1}`), 'y'], tabulate(rows, row));
}

/** Orders as a shop would export them: a key, dates, codes, free text, gaps, and two prices. */
export function orders(rows: number) {
  const random = seededRandom(5);
  const pick = (choices: string[]) => choices[randomIndex(random, choices.length)];
  const day = (days: number) => new Date(Date.UTC(2020, 0, 1 + days)).toISOString().slice(0, 10);
  const row = (at: number) => {
    const [placed, isTrade] = [Math.floor((1500 * at) / rows), random() < 0.3];
    const [weight, distance] = [2 + 0.5 * randomNormal(random), 4 + 0.6 * randomNormal(random)].map(Math.exp);
    const cost = (isTrade ? 0.6 : 1.4) * weight ** 0.7 * distance ** 0.4 * Math.exp(0.08 * randomNormal(random));
    return [
      `A${1_000_000 + at}`,
      day(placed),
      day(placed + 1 + randomIndex(random, 9)),
      pick(['north', 'south', 'east', 'west']),
      `customer ${randomIndex(random, rows / 20)}`,
      pick(['', '', 'left at the door', '"fragile, this side up"', 'call first']),
      1 + randomIndex(random, 12),
      weight.toFixed(2),
      random() < 0.02 ? '' : distance.toFixed(1),
      cost.toFixed(2),
    ].join();
  };
  return `order,placed,delivered,region,customer,note,items,weight,distance,cost\n${tabulate(rows, row).join('\n')}\n`;
}
