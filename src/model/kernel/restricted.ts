// The kernel updates the basic structures itself. For the others, its scatters are replaced on the way.
import { tabulate } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { covarianceOfRoot, type Rows } from '../maths/matrices';
import { eigenUpdate, type Scatter } from '../mixture/eigen-update';
import { factorUpdate } from '../mixture/factor-update';
import { decode, layoutOf, type Block } from '../mixture/parameters';
import { isBasic, type Side, type Specification } from '../mixture/specification';
import { factorsOf, type EigenStructure } from '../mixture/structures';
import { kernelInstance, viewAt } from './instance';
import type { Workspace } from './workspace';

/** Between the kernel's two halves of an update. At a start, the present covariances mean nothing. */
export function restrictScatters(
  specification: Specification,
  data: Dataset,
  { parameters, result }: Workspace,
  isStart: boolean,
): void {
  if (specification.sides.every(isBasic)) return;
  const kernel = kernelInstance();
  const groups = decode(specification, parameters);
  specification.sides.forEach((side, index) => {
    if (isBasic(side)) return;
    const size = side.targets.length;
    const entries = groups.map((_, group) => viewAt(kernel.scatter(group, index), size * size));
    const scatters = entries.map((own, group) => {
      const rows = kernel.groupRows(group);
      return {
        rows,
        covariance: tabulate(size, (i) => tabulate(size, (j) => own[Math.max(i, j) * size + Math.min(i, j)] / rows)),
      };
    });
    if (!scatters.every(({ covariance }) => covariance.every((row) => row.every(Number.isFinite)))) return;
    const present = isStart ? undefined : groups.map((group) => group.blocks[index]);
    const floors = side.targets.map((column) => data.floors[column]);
    const factors = factorsOf(side.structure);
    const withFactors = ({ covariance }: Scatter, group: number): Rows => {
      const updated = factorUpdate(covariance, factors, floors, present?.[group].uniquenesses);
      result.set(updated.uniquenesses.map(Math.log), layoutOf(specification).groups[group].blocks[index].uniquenesses);
      return updated.covariance;
    };
    const covariances = factors === 0 ? inFileUnits(side, data, scatters, present) : scatters.map(withFactors);
    covariances.forEach((covariance, group) => {
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) entries[group][i * size + j] = covariance[i][j] * scatters[group].rows;
    });
  });
}

/** Shapes and orientations are those in the file's units, as in mclust. */
function inFileUnits(
  { targets, structure }: Side,
  { floors, scales }: Dataset,
  scatters: readonly Scatter[],
  blocks: readonly Block[] | undefined,
): Rows[] {
  const largest = Math.max(...targets.map((column) => scales[column]));
  const units = targets.map((column) => scales[column] / largest);
  const scaled = (covariance: Rows, power: number): Rows =>
    covariance.map((row, i) => row.map((value, j) => value * (units[i] * units[j]) ** power));
  const own = scatters.map(({ rows, covariance }) => ({ rows, covariance: scaled(covariance, 1) }));
  const present =
    blocks?.map(({ root }) => scaled(covarianceOfRoot(root), 1)) ?? own.map(({ covariance }) => covariance);
  const ownFloors = targets.map((column, target) => floors[column] * units[target] ** 2);
  return eigenUpdate(structure as EigenStructure, own, present, ownFloors).map((covariance) => scaled(covariance, -1));
}
