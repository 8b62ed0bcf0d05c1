// Where each group's covariates lie, and so how well they determine its line.
import { tabulate } from '../../common/arrays';
import type { Likelihood } from '../kernel/likelihood';
import { orthonormalBasis, type Rows } from '../maths/matrices';
import { decode, type Parameters } from '../mixture/parameters';
import { designOf, restraintsOf, sideIndex } from '../mixture/specification';

/** A predictor that varies less than this share of its floor within a group, given the others, determines no slope there. */
const CONSTANT_SHARE = 1e-4;

/**
 * Per group, changes to (intercept, slopes) that move its fitted values by orthogonal unit amounts.
 * None moves the slope of a predictor that is constant in the group.
 */
export function designBases(likelihood: Likelihood, parameters: Parameters): Rows[] {
  const least = restraintsOf(likelihood.specification).map(({ heldSlopes }) => [
    0,
    ...designOf(likelihood.specification).map((column) =>
      heldSlopes.includes(column) ? Infinity : CONSTANT_SHARE * likelihood.data.floors[column],
    ),
  ]);
  return designMoments(likelihood, parameters).map(({ centre, moments }, group) =>
    orthonormalBasis(moments, least[group]).map(([intercept, ...slopes]) => [
      slopes.reduce((rest, slope, index) => rest - slope * centre[index], intercept),
      ...slopes,
    ]),
  );
}

interface Design {
  readonly centre: readonly number[];
  /** The lower triangle of the cross-products of (1, x - centre), under the regression's weights. */
  readonly moments: Rows;
}

function designMoments(likelihood: Likelihood, parameters: Parameters): Design[] {
  const { specification } = likelihood;
  const [covariates, regression] = [sideIndex(specification, 'covariates'), sideIndex(specification, 'responses')];
  const columns = designOf(specification);
  const moments = likelihood.moments(parameters);
  return decode(specification, parameters).map(({ blocks }, group) => {
    const { typical, atypical } = moments[group][regression];
    return {
      centre: columns.map((column) => blocks[covariates]?.coefficients[0][column] ?? 0),
      moments: tabulate(columns.length + 1, (i) =>
        typical[i].map((value, j) => value + atypical[i][j] / blocks[regression].inflation),
      ),
    };
  });
}
