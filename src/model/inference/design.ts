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
  const { specification, data } = likelihood;
  const [covariates, regression] = [sideIndex(specification, 'covariates'), sideIndex(specification, 'responses')];
  const [columns, restraints] = [designOf(specification), restraintsOf(specification)];
  const moments = likelihood.moments(parameters);
  return decode(specification, parameters).map(({ blocks }, group) => {
    const { typical, atypical } = moments[group][regression];
    const centre = columns.map((column) => blocks[covariates]?.coefficients[0][column] ?? 0);
    // The lower triangle of the cross-products of (1, x - centre), under the regression's weights.
    const products = tabulate(columns.length + 1, (i) =>
      typical[i].map((value, j) => value + atypical[i][j] / blocks[regression].inflation),
    );
    const least = columns.map((column) =>
      restraints[group].heldSlopes.includes(column) ? Infinity : CONSTANT_SHARE * data.floors[column],
    );
    return orthonormalBasis(products, [0, ...least]).map(([intercept, ...slopes]) => [
      slopes.reduce((rest, slope, index) => rest - slope * centre[index], intercept),
      ...slopes,
    ]);
  });
}
