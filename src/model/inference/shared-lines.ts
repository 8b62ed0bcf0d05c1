// Groups with the same regression are outside the paper's condition for identifiability (Proposition 2).
import { indices, sum, tabulate } from '../../common/arrays';
import type { Likelihood } from '../kernel/likelihood';
import { chiSquareUpperQuantile } from '../maths/chi-square';
import { identity, quadraticForm, solvePositive, type Rows } from '../maths/matrices';
import { decode, type Block, type Parameters } from '../mixture/parameters';
import { sideIndex } from '../mixture/specification';
import { designBases } from './design';

const SIGNIFICANCE = 0.01;

interface GroupLine {
  readonly block: Block;
  readonly basis: Rows;
}

/** The pairs of groups whose coefficients a Wald test cannot tell apart. */
export function groupsSharingALine(likelihood: Likelihood, parameters: Parameters): [number, number][] {
  const { k, sides } = likelihood.specification;
  const regression = sideIndex({ sides }, 'responses');
  if (k === 1 || regression < 0 || sides[regression].isParallel) return [];
  const [predictors, targets] = [sides[regression].design.length, sides[regression].targets.length];
  const bases = designBases(likelihood, parameters);
  const lines = decode(likelihood.specification, parameters).map(({ blocks }, group) => ({
    block: blocks[regression],
    basis: bases[group],
  }));
  const critical = chiSquareUpperQuantile(SIGNIFICANCE, (predictors + 1) * targets);
  const pairs = indices(k).flatMap((second) => tabulate(second, (first): [number, number] => [first, second]));
  return pairs.filter((pair) => {
    const [left, right] = pair.map((group) => lines[group]);
    return sum(tabulate(targets, (target) => waldStatistic(left, right, target))) < critical;
  });
}

function waldStatistic(left: GroupLine, right: GroupLine, target: number): number {
  const difference = left.block.coefficients.map((row, index) => row[target] - right.block.coefficients[index][target]);
  const covariance = ({ block, basis }: GroupLine, i: number, j: number): number =>
    sum(block.root[target].map((value) => value ** 2)) * sum(basis.map((change) => change[i] * change[j]));
  const size = difference.length;
  const precision = solvePositive(
    tabulate(size, (i) => tabulate(size, (j) => covariance(left, i, j) + covariance(right, i, j))),
    identity(size),
  );
  return precision ? quadraticForm(precision, difference) : Infinity;
}
