// The twin of the kernel's code for gaps. Each component is written out as one Gaussian over all the modelled
// columns, and a row's gaps are dropped from its mean and covariance.
import { determinant, inverse, Matrix } from 'ml-matrix';
import { indices, sum } from '../../../src/common/arrays';
import { decode, type Group } from '../../../src/model/mixture/parameters';
import type { Side, Specification } from '../../../src/model/mixture/specification';
import { isKnownAtypical, mixed, type Known } from './naive';
import { studentDensity } from './naive-student';

/** The mean and covariance of all the columns, when the blocks in `bits` are inflated. Fixed columns have no variance. */
function joint(sides: readonly Side[], { blocks }: Group, bits: number, row: number[]) {
  const mean = row.slice();
  const loadings = Matrix.zeros(row.length, row.length);
  sides.forEach(({ design, targets }, s) => {
    const { coefficients, root, inflation } = blocks[s];
    targets.forEach((column, t) => {
      mean[column] = coefficients[0][t] + sum(design.map((p, i) => coefficients[i + 1][t] * mean[p]));
      for (let source = 0; source < row.length; source++) {
        const own = (root[t][targets.indexOf(source)] ?? 0) * Math.sqrt(bits & (1 << s) ? inflation : 1);
        loadings.set(column, source, own + sum(design.map((p, i) => coefficients[i + 1][t] * loadings.get(p, source))));
      }
    });
  });
  return { mean, covariance: loadings.mmul(loadings.transpose()) };
}

/** The density of the cells that the row has, and the mean and covariance of the whole row given those. */
export function observe({ sides }: Specification, group: Group, bits: number, row: number[]) {
  const { mean, covariance } = joint(sides, group, bits, row);
  const seen = sides.flatMap(({ targets }) => targets).filter((column) => !Number.isNaN(row[column]));
  const prior = group.blocks.reduce(
    (product, { typicalShare }, s) => product * (bits & (1 << s) ? 1 - typicalShare : typicalShare),
    group.weight,
  );
  if (seen.length === 0) return { density: prior, distance: 0, mean, covariance };
  const [own, across] = [covariance.selection(seen, seen), covariance.selection(indices(row.length), seen)];
  const error = Matrix.columnVector(seen.map((column) => row[column] - mean[column]));
  const distance = error.transpose().mmul(inverse(own)).mmul(error).get(0, 0);
  const gain = across.mmul(inverse(own));
  return {
    density: (prior * Math.exp(-distance / 2)) / Math.sqrt((2 * Math.PI) ** seen.length * determinant(own)),
    distance,
    mean: gain.mmul(error).add(Matrix.columnVector(mean)).to1DArray(),
    covariance: Matrix.sub(covariance, gain.mmul(across.transpose())),
  };
}

/** A t distribution's margin is a t with the same degrees of freedom. */
function studentGroupDensity(specification: Specification, { weight, blocks }: Group, row: number[]) {
  return specification.sides.reduce((product, side, s) => {
    const { distance, density } = observe(
      { ...specification, sides: [side] },
      { weight: 1, blocks: [blocks[s]] },
      0,
      row,
    );
    const columns = side.targets.filter((column) => !Number.isNaN(row[column])).length;
    const determinant = Math.exp(-distance) / density ** 2 / (2 * Math.PI) ** columns;
    return product * studentDensity(blocks[s].freedom!, columns, distance, determinant);
  }, weight);
}

export function naiveLogLikelihood(
  specification: Specification,
  parameters: Float64Array,
  rows: number[][],
  known: Known,
) {
  const groups = decode(specification, parameters).map(({ weight, blocks }) => ({
    weight,
    blocks: blocks.map((block) => (specification.family === 'gaussian' ? { ...block, inflation: 1 } : block)),
  }));
  const components = indices(2 ** specification.sides.length);
  const { sides } = specification;
  const agreesWithLabel = (bits: number, i: number) =>
    sides.every((_, s) => isKnownAtypical(known, i, sides, s) !== !(bits & (1 << s)));
  const densityOf = (group: Group, row: number[], i: number) =>
    specification.family === 't'
      ? studentGroupDensity(specification, group, row)
      : sum(
          components
            .filter((bits) => agreesWithLabel(bits, i))
            .map((bits) => observe(specification, group, bits, row).density),
        );
  const densities = rows.map((row, i) => groups.map((group) => densityOf({ ...group, weight: 1 }, row, i)));
  return mixed(densities, groups, known).logLikelihood;
}
