// Draws rows from a contaminated CWM, with each row's true group and kind.
import { tabulate } from '../../src/common/arrays';
import { randomNormal, type Random } from '../../src/model/maths/random';
import type { Block, Group } from '../../src/model/mixture/parameters';

export interface SimulatedRow {
  readonly group: number;
  /** The covariates, then the responses. */
  readonly values: number[];
  /** Per block, whether the row was drawn from the inflated component. */
  readonly atypical: boolean[];
}

export function simulate(groups: readonly Group[], rows: number, random: Random): SimulatedRow[] {
  return tabulate(rows, () => {
    const group = drawGroup(groups, random);
    const values: number[] = [];
    const atypical = groups[group].blocks.map((block) => {
      const inflated = random() >= block.typicalShare;
      values.push(...drawTargets(block, values, inflated ? block.inflation : 1, random));
      return inflated;
    });
    return { group, values, atypical };
  });
}

function drawGroup(groups: readonly Group[], random: Random): number {
  let rest = random();
  const group = groups.findIndex(({ weight }) => (rest -= weight) < 0);
  return group < 0 ? groups.length - 1 : group;
}

function drawTargets(
  { coefficients, root }: Block,
  predictors: readonly number[],
  inflation: number,
  random: Random,
): number[] {
  const design = [1, ...predictors];
  const noise = root.map(() => Math.sqrt(inflation) * randomNormal(random));
  return root.map(
    (row, target) =>
      coefficients.reduce((total, values, index) => total + values[target] * design[index], 0) +
      row.reduce((total, value, index) => total + value * noise[index], 0),
  );
}
