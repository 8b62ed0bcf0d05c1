// Simulated tables whose groups are known, with covariates and scatter as uneven as real ones.
import { sum, tabulate } from '../../src/common/arrays';
import { tableOf, type Draws } from '../support/tables';

/** A row's group, or null for a stray, and then its covariates and its response. */
type Design = (draws: ReturnType<typeof drawsOf>) => [number | null, ...number[]];

function drawsOf({ uniform, normal }: Draws) {
  const even = (low: number, high: number) => low + (high - low) * uniform();
  const whole = (low: number, high: number) => Math.floor(even(low, high + 1));
  const wait = () => -Math.log(1 - uniform());
  return {
    normal,
    even,
    whole,
    wait,
    chance: (share: number) => uniform() < share,
    among: (...values: number[]) => values[whole(0, values.length - 1)],
    student: (freedom: number) => normal() / Math.sqrt(sum(tabulate(freedom, () => normal() ** 2)) / freedom),
    group(...weights: number[]) {
      let left = uniform();
      return weights.findIndex((weight) => (left -= weight) < 1e-9);
    },
    poisson(mean: number) {
      let count = 0;
      for (let time = wait(); time < mean; time += wait()) count++;
      return count;
    },
  };
}

export const ONE_POPULATION: Record<string, Design> = {
  houses({ normal, whole }) {
    const area = Math.round(Math.exp(4.7 + 0.4 * normal()));
    const [rooms, age] = [Math.max(1, Math.round(area / 38 + 0.7 * normal())), whole(0, 90)];
    return [0, area, rooms, age, (50 + 2.3 * area + 8 * rooms - 0.5 * age) * Math.exp(0.16 * normal())];
  },
  doses({ among, chance, even, normal }) {
    const dose = among(1, 2, 5, 10, 20, 40, 80);
    return dose >= 10 && chance(0.05)
      ? [null, dose, even(0, 12)]
      : [0, dose, (100 * dose) / (9 + dose) + 3.5 * normal()];
  },
  energy({ even, normal, whole }) {
    const [warmth, humidity] = [14 + 10 * Math.sin(even(0, 2 * Math.PI)) + 3 * normal(), whole(30, 95)];
    return [0, warmth, humidity, 300 + 0.8 * (warmth - 16) ** 2 + 0.4 * humidity + 14 * normal()];
  },
  clinic({ whole, normal, poisson, student, chance }) {
    const cells = [whole(25, 80), Math.exp(3.27 + 0.16 * normal()), whole(0, 1), poisson(1.5)];
    const pressure = Math.round(80 + sum([0.5, 0.8, 3, 1.5].map((slope, at) => slope * cells[at])) + 7 * student(4));
    return chance(0.03) ? [null, ...cells, pressure / 10] : [0, ...cells, pressure];
  },
  tickets({ wait, whole, poisson, normal }) {
    const [seats, rating] = [1 + Math.round(20 * wait()), whole(1, 5)];
    return [0, seats, rating, poisson((0.4 + 0.12 * seats + 0.25 * rating) * Math.exp(0.25 * normal()))];
  },
};

export const SEVERAL_GROUPS: Record<string, Design> = {
  tariffs({ group, normal, chance, even }) {
    const [tariff, usage] = [group(0.7, 0.3), Math.round(Math.exp(5.5 + 0.45 * normal()))];
    const bill = [12 + 0.14 * usage, 20 + 0.27 * usage][tariff];
    return chance(0.02) ? [null, usage, bill + even(120, 250)] : [tariff, usage, bill * (1 + 0.06 * normal())];
  },
  grades({ group, wait, among, normal }) {
    const [grade, service, school] = [
      group(0.6, 0.28, 0.12),
      Math.min(35, Math.round(8 * wait())),
      among(12, 14, 16, 16, 18),
    ];
    return [grade, service, school, [20, 38, 62][grade] + 0.9 * service + 1.2 * school + [2.5, 3, 4][grade] * normal()];
  },
  catalysts({ group, whole, student, chance, even }) {
    const [kind, step] = [group(0.5, 0.5), whole(0, 7)];
    if (chance(0.04)) return [null, 40 + 10 * step, chance(0.5) ? even(0, 8) : even(85, 100)];
    return [kind, 40 + 10 * step, [20 + 7 * step, 62 - 3.5 * step][kind] + 2.2 * student(5)];
  },
  fleet({ group, normal, whole }) {
    const kind = group(0.5, 0.35, 0.15);
    const [weight, speed] = [[1.3, 3, 7][kind] + [0.17, 0.3, 0.7][kind] * normal(), whole(35, 90)];
    const fuel = [3 + 3.5 * weight, 7 + 2 * weight, 17 + 1.2 * weight][kind] - 0.02 * speed;
    return [kind, weight, speed, fuel + [0.45, 0.7, 1.2][kind] * normal()];
  },
  deliveries({ group, normal, poisson, among, whole, wait, chance, even }) {
    const [late, cells] = [
      group(0.9, 0.1),
      [Math.exp(2.2 + 0.55 * normal()), 1 + poisson(3), among(5, 10, 20), whole(0, 1)],
    ];
    const usual = 8 + sum([1.8, 2, 0.2, 3].map((slope, at) => slope * cells[at])) + 2.5 * (wait() + wait());
    const minutes = Math.round(usual + late * (35 + 0.6 * cells[0]));
    return chance(0.02) ? [null, ...cells, Math.round(minutes + even(100, 400))] : [late, ...cells, minutes];
  },
};

export function drawTable(design: Design, rows: number, seed: number) {
  const groups: (number | null)[] = [];
  const width = design(drawsOf({ uniform: () => 0.5, normal: () => 1 })).length - 2;
  const header = [...tabulate(width, (column) => `input_${'abcd'[column]}`), 'output'].join();
  const { csv } = tableOf(
    header,
    rows,
    (_, draws) => {
      const [group, ...cells] = design(drawsOf(draws));
      groups.push(group);
      return cells.map((cell) => Number(cell.toFixed(2)));
    },
    seed,
  );
  return { csv, groups };
}
