// Long tables on which a search can miss the maximum: skewed, or with groups that overlap.
import { tabulate } from '../../src/common/arrays';
import { draw, line } from '../support/scenarios';
import { tableOf, type Draws } from '../support/tables';
import { OVERLAPPING, skewedAndWide } from './shapes';

const table = (rows: number, cells: (draws: Draws) => number[]) => () => {
  const header = cells({ uniform: () => 0.5, normal: () => 0 }).map((_, column) => `v${column + 1}`);
  return tableOf(header.join(), rows, (_, draws) => cells(draws).map((value) => value.toPrecision(6))).csv;
};
const drawn = (groups: Parameters<typeof draw>[0], rows: number) => () =>
  draw(groups, rows, 1).csv.replace(/,[^,\n]*$/gm, '');

export const LONG_TABLES: Record<string, () => string> = {
  'three lines that cross': drawn(OVERLAPPING, 20_000),
  'four lines close together': drawn(
    tabulate(4, (group) => line({ weight: 0.25, mean: group, intercept: 2 * (group % 2), slope: 1 - 0.6 * group })),
    10_000,
  ),
  'a rare group inside a large one': drawn(
    [line({ weight: 0.98 }), line({ weight: 0.02, mean: 1, spread: 0.3, intercept: 1, slope: -1, noise: 0.2 })],
    20_000,
  ),
  'log-normal': table(10_000, ({ normal }) => {
    const size = normal();
    return [Math.exp(0.6 * size + 0.3 * normal()), Math.exp(0.8 * size + 0.3 * normal())];
  }),
  'exponential errors': table(10_000, ({ uniform }) => {
    const [one, other, error] = tabulate(3, () => -Math.log(uniform()));
    return [one, other, one + 2 * other + error];
  }),
  'scatter that grows': table(20_000, ({ uniform, normal }) => {
    const x = 1 + 9 * uniform();
    return [x, 2 * x + 0.1 * x * x * normal()];
  }),
  'a curve': table(10_000, ({ normal }) => {
    const [x, other] = [normal(), normal()];
    return [x, other, x * x + 0.5 * other + 0.5 * normal()];
  }),
  'a product': table(10_000, ({ normal }) => {
    const sides = tabulate(3, () => Math.exp(0.3 * normal()));
    return [...sides, sides[0] * sides[1] * sides[2] * Math.exp(0.1 * normal())];
  }),
  'two skewed kinds': table(10_000, ({ uniform, normal }) => {
    const [kind, size] = [Number(uniform() < 0.3), normal()];
    return tabulate(4, (column) => Math.exp(0.3 * size + 0.25 * normal() + 0.3 * kind * (column % 2 ? 1 : -1)));
  }),
  'six skewed columns': () => skewedAndWide(6000, 6),
};
