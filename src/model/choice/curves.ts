// Whether a line should bend, going by one robust group.
import { tabulate } from '../../common/arrays';
import { profileColumn, standardise } from '../data/scaling';
import { transformed } from '../data/transforms';
import { selectForward, termPenalty } from '../mixture/term-selection';
import { regress, sampled, type Columns } from './effects';

/** A covariate's highest power. */
export interface Curve {
  readonly covariate: number;
  readonly degree: number;
}

/** Beyond a cubic, a polynomial follows the noise at the ends of its range. */
const HIGHEST_DEGREE = 3;

/** The one curve that raises the criterion most, if any does. `limits` has the highest degree that each covariate may have. */
export function bestCurve(covariates: Columns, responses: Columns, limits: readonly number[]): Curve | undefined {
  const [x, y] = sampled([covariates, responses]);
  const rows = y.values[0].length;
  const scoreOf = (curves: readonly Curve[]): number => {
    const values = curves.flatMap(({ covariate, degree }) =>
      tabulate(degree - 1, (index) => filled(x, covariate).map((value) => value ** (index + 2))),
    );
    const line = regress([design, { values, profiles: values.map((each) => profileColumn(each)) }, y]);
    return (line?.logLikelihood ?? -Infinity) - termPenalty(values.length, values.length * y.values.length, rows);
  };
  const standardised = x.values.map((_, column) => filled(x, column));
  const design = { values: standardised, profiles: standardised.map((each) => profileColumn(each)) };
  const curves = limits.flatMap((limit, covariate) =>
    tabulate(Math.min(limit, HIGHEST_DEGREE) - 1, (index) => ({ covariate, degree: index + 2 })),
  );
  return selectForward(curves, scoreOf, { most: 1 }).at(0);
}

/** Standardised, with each gap at the centre. */
function filled({ values, profiles }: Columns, column: number): Float64Array {
  return values[column].map((value) => standardise(transformed(value, profiles[column]), profiles[column]) || 0);
}
