// Whether a line should bend, going by one robust group.
import { maxBy, tabulate } from '../../common/arrays';
import { profileColumn, standardise } from '../data/scaling';
import { transformed } from '../data/transforms';
import { regress, sampled, type Columns } from './effects';

/** A covariate's highest power. */
export interface Curve {
  readonly covariate: number;
  readonly degree: number;
}

/** Beyond a cubic, a polynomial follows the noise at the ends of its range. */
const HIGHEST_DEGREE = 3;
/** Beside BIC's charge, a power has to gain this much per row, which is about where it starts to show in a plot. */
const CHARGE_PER_ROW = 0.02;

/** The one curve that gains most, if any pays. `limits` has the highest degree that each covariate may have. */
export function bestCurve(covariates: Columns, responses: Columns, limits: readonly number[]): Curve | undefined {
  const [x, y] = sampled([covariates, responses]);
  const rows = y.values[0].length;
  const scoreOf = ({ covariate, degree }: Curve): number => {
    const own = filled(x, covariate);
    const values = tabulate(degree - 1, (index) => own.map((value) => value ** (index + 2)));
    const charge = values.length * ((y.values.length * Math.log(rows)) / 2 + CHARGE_PER_ROW * rows);
    return (
      (regress([design, { values, profiles: values.map((each) => profileColumn(each)) }, y])?.logLikelihood ??
        -Infinity) - charge
    );
  };
  const standardised = x.values.map((_, column) => filled(x, column));
  const design = { values: standardised, profiles: standardised.map((each) => profileColumn(each)) };
  const curves = limits.flatMap((limit, covariate) =>
    tabulate(Math.min(limit, HIGHEST_DEGREE) - 1, (index) => ({ covariate, degree: index + 2 })),
  );
  const best = curves.length > 0 ? maxBy([{ covariate: 0, degree: 1 }, ...curves], scoreOf) : undefined;
  return best && best.degree > 1 ? best : undefined;
}

/** Standardised, with each gap at the centre. */
function filled({ values, profiles }: Columns, column: number): Float64Array {
  return values[column].map((value) => standardise(transformed(value, profiles[column]), profiles[column]) || 0);
}
