// Standard errors of the regression coefficients, from the observed information of the whole mixture.
// With subjects they are sandwich estimates (Liang and Zeger, 1986), since a subject's rows need not be independent.
import { entriesAt, positionsWhere, sum, tabulate } from '../../common/arrays';
import type { Scaling } from '../data/scaling';
import type { Likelihood } from '../kernel/likelihood';
import { factoriseLarge, whitened, type Rows } from '../maths/matrices';
import { dot } from '../maths/weighted';
import { layoutOf, type BlockSlots, type Parameters } from '../mixture/parameters';
import { sideIndex } from '../mixture/specification';
import { convertCoefficientChange } from '../mixture/units';
import { freeDirections, type Direction } from './directions';
import { observedInformation, subjectScores, type Information, type Part } from './information';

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

export function informationOf(request: InformationRequest, part?: Part): Information {
  return observedInformation(request.likelihood, request.parameters, directionsOf(request).directions, part);
}

/** Per group, shaped like the responses' coefficients, in the file's units. Undefined when the information is singular. */
export function standardErrors(request: InformationRequest, measured?: Information): Rows[] | undefined {
  const { likelihood, totalRows, parameters, scalings, isEvident } = request;
  const { directions, wanted, blocks } = directionsOf(request);
  const information = measured ?? observedInformation(likelihood, parameters, directions);
  const scores = likelihood.data.subjects > 0 ? subjectScores(likelihood, parameters, directions) : undefined;
  // Contamination that the data barely show can be flat enough to spoil the matrix. It is then held fixed.
  const attempts = [
    (): boolean => true,
    ({ contaminationOf: block }: Direction): boolean => !block || isEvident(block.group, block.side),
  ];
  for (const isFree of attempts) {
    const kept = positionsWhere(directions.length, (index) => isFree(directions[index]));
    const root = kept.map((i, row) => entriesAt(information[i].slice(), kept.slice(0, row + 1)));
    if (!factoriseLarge(root) || !root.every((row, index) => row[index] ** 2 > LEAST_INFORMATION)) continue;
    const keptScores = scores?.map((own) => entriesAt(own, kept));
    const varianceOf = varianceFrom(root, wanted.length, keptScores);
    const share = likelihood.data.rows / totalRows;
    return blocks.map((slots) =>
      coefficientVariances(slots, wanted, varianceOf, scalings).map((row) =>
        row.map((variance) => Math.sqrt(share * variance)),
      ),
    );
  }
  return undefined;
}

/** The directions that are wanted, which move the coefficients of `blocks`, come last. */
function directionsOf({ likelihood, parameters, holdsCovariates }: InformationRequest): {
  directions: Direction[];
  wanted: Direction[];
  blocks: BlockSlots[];
} {
  const regression = sideIndex(likelihood.specification, 'responses');
  const blocks = layoutOf(likelihood.specification).groups.map((group) => group.blocks[regression]);
  const intercepts = new Set(blocks.map((slots) => slots.coefficient(0, 0)));
  const free = freeDirections(likelihood, parameters).filter(({ side }) => !holdsCovariates || side === regression);
  const wanted = free.filter(({ moves }) => moves.some(({ slot }) => intercepts.has(slot)));
  return { directions: [...free.filter((direction) => !wanted.includes(direction)), ...wanted], wanted, blocks };
}

/** Of a linear function of the last directions. */
type Variance = (gradient: Float64Array) => number;

/** The corner of the information's inverse is the inverse of the same corner of its factor, multiplied out. */
function varianceFrom(root: readonly Float64Array[], count: number, scores?: readonly Float64Array[]): Variance {
  const corner = root.slice(-count).map((row) => row.subarray(root.length - count));
  const pulls = scores?.map((score) => whitened(root, score).subarray(-count));
  return (gradient) => {
    const own = whitened(corner, gradient);
    return pulls ? sum(pulls.map((pull) => dot(pull, own) ** 2)) : dot(own, own);
  };
}

function coefficientVariances(
  slots: BlockSlots,
  directions: readonly Direction[],
  varianceOf: Variance,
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
    const gradient = new Float64Array(directions.length);
    for (const { index, change } of effects) gradient[index] = change[row][target];
    return varianceOf(gradient);
  });
}
