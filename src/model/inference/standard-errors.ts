// Standard errors of the regression coefficients, from the observed information of the whole mixture.
import { entriesAt, positionsWhere, tabulate } from '../../common/arrays';
import type { Scaling } from '../data/scaling';
import type { Likelihood } from '../kernel/likelihood';
import { covarianceOfRoot, factoriseLarge, identity, solvePositive, type Rows } from '../maths/matrices';
import { layoutOf, type BlockSlots, type Parameters } from '../mixture/parameters';
import { sideIndex } from '../mixture/specification';
import { convertCoefficientChange } from '../mixture/units';
import { freeDirections, type Direction } from './directions';
import { observedInformation } from './information';

/** A direction that keeps less of its information than this, given the others, is not determined by the data. */
const LEAST_INFORMATION = 1e-6;

export interface InformationRequest {
  /** The likelihood of all the rows, or of a random sample of them. */
  readonly likelihood: Likelihood;
  readonly totalRows: number;
  readonly parameters: Parameters;
  readonly scalings: readonly Scaling[];
  /** The groups are so far apart that nothing but the regressions bears on their errors. */
  readonly holdsCovariates?: boolean;
  /** Whether the data clearly show a block's contamination. */
  readonly isEvident: (group: number, side: number) => boolean;
}

/** Per group, shaped like the responses' coefficients, in the file's units. Undefined when the information is singular. */
export function standardErrors({
  likelihood,
  totalRows,
  parameters,
  scalings,
  isEvident,
  holdsCovariates,
}: InformationRequest): Rows[] | undefined {
  const regression = sideIndex(likelihood.specification, 'responses');
  const blocks = layoutOf(likelihood.specification).groups.map((group) => group.blocks[regression]);
  const intercepts = new Set(blocks.map((slots) => slots.coefficient(0, 0)));
  const free = freeDirections(likelihood, parameters).filter(({ side }) => !holdsCovariates || side === regression);
  const wanted = free.filter(({ moves }) => moves.some(({ slot }) => intercepts.has(slot)));
  const directions = [...free.filter((direction) => !wanted.includes(direction)), ...wanted];
  const information = observedInformation(likelihood, parameters, directions);
  // Contamination that the data barely show can be flat enough to spoil the matrix. It is then held fixed.
  const attempts = [
    (): boolean => true,
    ({ contaminationOf: block }: Direction): boolean => !block || isEvident(block.group, block.side),
  ];
  for (const isFree of attempts) {
    const kept = positionsWhere(directions.length, (index) => isFree(directions[index]));
    const part = kept.map((i, row) => entriesAt(information[i].slice(), kept.slice(0, row + 1)));
    const covariance = trailingCovariance(part, wanted.length);
    if (!covariance) continue;
    const share = likelihood.data.rows / totalRows;

    return blocks.map((slots) =>
      coefficientVariances(slots, wanted, covariance, scalings).map((row) =>
        row.map((variance) => Math.sqrt(share * variance)),
      ),
    );
  }
  return undefined;
}

/**
 * The corner of the information's inverse that belongs to its last `count` directions. That is the
 * inverse of the same corner of its Cholesky factor, multiplied out. The information is overwritten.
 */
function trailingCovariance(root: Float64Array[], count: number): Rows | undefined {
  if (!factoriseLarge(root) || !root.every((row, index) => row[index] ** 2 > LEAST_INFORMATION)) return undefined;
  return solvePositive(
    covarianceOfRoot(root.slice(-count).map((row) => tabulate(count, (j) => row[root.length - count + j] ?? 0))),
    identity(count),
  );
}

function coefficientVariances(
  slots: BlockSlots,
  directions: readonly Direction[],
  covariance: Rows,
  scalings: readonly Scaling[],
): Rows {
  const { side } = slots;
  const shaped = (entry: (row: number, target: number) => number): Rows =>
    tabulate(side.design.length + 1, (row) => tabulate(side.targets.length, (target) => entry(row, target)));
  const effects = directions.flatMap(({ moves }, index) => {
    if (!moves.some(({ slot }) => slot === slots.coefficient(0, 0))) return [];
    const amounts = new Map(moves.map(({ slot, amount }) => [slot, amount]));
    const change = shaped((row, target) => amounts.get(slots.coefficient(row, target)) ?? 0);
    return [{ index, moved: change, change: convertCoefficientChange(change, side, scalings) }];
  });
  return shaped((row, target) => {
    if (effects.every(({ moved }) => moved[row][target] === 0)) return 0;
    let variance = 0;
    for (const left of effects) {
      for (const right of effects)
        variance += left.change[row][target] * covariance[left.index][right.index] * right.change[row][target];
    }
    return variance;
  });
}
