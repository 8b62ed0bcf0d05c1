// Whether a line should bend, and how freely, going by one robust group.
import { indices, maxBy, sortedNumbers, tabulate } from '../../common/arrays';
import { profileColumn, standardise } from '../data/scaling';
import { bendAt, bendsAmong } from '../data/spline';
import { transformed } from '../data/transforms';
import { termPenalty } from '../mixture/term-selection';
import { regress, sampled, type Columns } from './effects';

/** A natural spline in one covariate. */
export interface Curve {
  readonly covariate: number;
  readonly bends: number;
}

/** The covariates are compared with this many bends, and the best one then with any number up to the most. */
const BENDS = { first: 3, most: 9 };

/** The one curve that raises the criterion most, if any does. `limits` has the most bends that each covariate may have. */
export function bestCurve(covariates: Columns, responses: Columns, limits: readonly number[]): Curve | undefined {
  const [x, y] = sampled([covariates, responses]);
  const straight = columnsOf(x.values.map((_, column) => filled(x, column)));
  const scoreOf = ({ covariate, bends }: Curve): number => {
    const own = straight.values[covariate];
    const terms = bendsAmong(sortedNumbers(own), bends).map((knots) => own.map((value) => bendAt(knots, value)));
    const line = regress([straight, columnsOf(terms), y]);
    const charge = termPenalty(Math.min(1, terms.length), terms.length * y.values.length, own.length);
    return (line?.logLikelihood ?? -Infinity) - charge;
  };
  const open = indices(limits.length).filter((covariate) => limits[covariate] > 0);
  const covariate = maxBy(open, (each) =>
    open.length > 1 ? scoreOf({ covariate: each, bends: Math.min(limits[each], BENDS.first) }) : 0,
  );
  if (covariate === undefined) return undefined;
  const curves = tabulate(1 + Math.min(limits[covariate], BENDS.most), (bends) => ({ covariate, bends }));
  const best = maxBy(curves, scoreOf);
  return best?.bends ? best : undefined;
}

function columnsOf(values: readonly Float64Array[]): Columns {
  return { values, profiles: values.map((each) => profileColumn(each)) };
}

/** Standardised, with each gap at the centre. */
function filled({ values, profiles }: Columns, column: number): Float64Array {
  return values[column].map((value) => standardise(transformed(value, profiles[column]), profiles[column]) || 0);
}
