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
