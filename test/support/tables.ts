// Small tables that a test writes row by row.
import { tabulate } from '../../src/common/arrays';
import { randomNormal, seededRandom } from '../../src/model/maths/random';

export interface Draws {
  uniform: () => number;
  normal: () => number;
}

/** The request is the last column on the others. Row i is on line i + 2. */
export function tableOf(header: string, rows: number, cells: (row: number, draws: Draws) => unknown[], seed = 1) {
  const uniform = seededRandom(seed);
  const draws = { uniform, normal: () => randomNormal(uniform) };
  const names = header.split(',');
  return {
    csv: `${header}\n${tabulate(rows, (row) => cells(row, draws).join()).join('\n')}\n`,
    request: { covariates: names.slice(0, -1), responses: names.slice(-1), options: {} },
  };
}

export const BARE = { covariates: [], responses: [] };

/** An analyst's table: names, codes, skew and gaps. log(rent) = 1 + 0.8 log(area) + 0.02 footfall, and 0.5 more in the city. */
export function shops(rows = 300, change: (cells: unknown[], row: number) => unknown = () => undefined, seed = 1) {
  const cells = (row: number, { uniform, normal }: Draws) => {
    const [region, area, footfall] = [['city', 'town', 'town', 'village'][row % 4], 4 + normal(), 50 + 8 * normal()];
    const rent = 1 + 0.8 * area + 0.02 * footfall + (region === 'city' ? 0.5 : 0) + 0.1 * normal();
    const own = [
      `Shop ${row + 1}`,
      region,
      Math.exp(area).toFixed(1),
      row % 15 === 7 ? '' : footfall.toFixed(1),
      Math.exp(rent).toFixed(2),
    ];
    const all = [...own, 1 + Math.floor(3 * uniform()), 1990 + Math.floor(30 * uniform())];
    change(all, row);
    return all;
  };
  return tableOf('shop,region,area,footfall,rent,floors,year', rows, cells, seed).csv;
}

/** Row 60, on line 62, is someone of 168.4 cm and 66.1 kg, with these cells changed. */
export function people(changes: Record<number, string> = {}, name = 'P') {
  return tableOf('name,height,weight,shoe', 150, (row, { normal }) => {
    const size = normal();
    const cells = [170 + 8 * size + normal(), 68 + 9 * size + 2 * normal(), 41 + 2 * size + 0.3 * normal()];
    const own = [`${name}${row}x`, ...(row === 60 ? [168.4, 66.1, 40.6] : cells).map((value) => value.toFixed(1))];
    return Object.assign(own, row === 60 ? changes : {});
  }).csv;
}

const READINGS = tabulate(30, (column) => `reading_${column + 1}`);
const SLIPS: Record<number, Record<number, string>> = { 150: { 23: '1234.5' }, 10: { 4: '0' }, 20: { 7: '163.77' } };

/** Thirty readings of one size, with a wrong cell on lines 12, 22 and 152. */
export const WIDE = tableOf(`sample,${READINGS.join()}`, 200, (row, { normal }) => {
  const size = row === 150 ? 0.35 : row === 20 ? -1 : normal();
  const cells = READINGS.map(() => (120 + 10 * size + normal()).toFixed(2));
  return [`S${row}`, ...Object.assign(cells, SLIPS[row])];
}).csv;

/** By counting arrivals. */
export function poisson(mean: number, { uniform }: Draws) {
  let count = 0;
  for (let time = -Math.log(uniform()); time < mean; time -= Math.log(uniform())) count++;
  return count;
}

/** Claims that are more spread than a Poisson's over some years, and whether each policy lapsed. */
export const policies = (rows = 400, seed = 1) =>
  tableOf(
    'age,years,lapsed,claims',
    rows,
    (_, draws) => {
      const { uniform, normal } = draws;
      const [age, years] = [45 + 10 * normal(), 0.5 + 3 * uniform()];
      const lapsed = uniform() < 1 / (1 + Math.exp(0.1 * age - 4));
      const risk = -Math.log(uniform() * uniform()) / 2;
      return [
        age.toFixed(1),
        years.toFixed(2),
        lapsed ? 'yes' : 'no',
        poisson(risk * years * Math.exp(2 - 0.04 * age), draws),
      ];
    },
    seed,
  ).csv;
