// The responses that a model expects of rows that lack them.
import { sum } from '../../common/arrays';
import { cell, type Dataset } from '../data/dataset';
import { Likelihood } from '../kernel/likelihood';
import { decode } from '../mixture/parameters';
import { sideIndex } from '../mixture/specification';
import type { FittedModel } from './label-rows';

export interface Expectations {
  /** Per group, as they are numbered when shown, each row's probability of being in it. */
  readonly groupProbabilities: Float64Array[];
  /** Per response, in standardised units. A response that a row has gets the value of the line. */
  readonly expected: Float64Array[];
}

export function expectResponses({ specification, parameters, numbers }: FittedModel, data: Dataset): Expectations {
  const regression = sideIndex(specification, 'responses');
  const groupProbabilities = numbers.map(() => new Float64Array(data.rows));
  if (regression < 0 || data.rows === 0) return { groupProbabilities, expected: [] };
  const { design, targets } = specification.sides[regression];
  const groups = decode(specification, parameters);
  const expected = targets.map(() => new Float64Array(data.rows));
  new Likelihood(specification, data).inspect(parameters, (tile, first, rows) => {
    tile.groups.forEach(({ membership, deviations }, group) => {
      const { blocks } = groups[group];
      const centre = regression > 0 ? blocks[0].coefficients[0] : [];
      groupProbabilities[numbers[group]].set(membership.subarray(0, rows), first);
      targets.forEach((column, target) => {
        const [intercept, ...slopes] = blocks[regression].coefficients.map((row) => row[target]);
        for (let row = 0; row < rows; row++) {
          const line =
            intercept + sum(design.map((term) => slopes[term] * (deviations[term][row] + (centre[term] ?? 0))));
          const residual = Number.isNaN(cell(data, first + row, column)) ? deviations[column][row] : 0;
          expected[target][first + row] += membership[row] * (line + residual);
        }
      });
    });
  });
  return { groupProbabilities, expected };
}
