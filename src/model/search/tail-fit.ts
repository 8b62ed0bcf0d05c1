// Fits a contaminated block's typical share, inflation and scale to a histogram of its distances, by Fisher scoring.
import { CONTAMINATED } from '../families/contaminated';
import type { Bounds, Tail } from '../families/family';
import { solvePositive, type Rows } from '../maths/matrices';

/** Rows at much the same squared Mahalanobis distance. */
export interface Bin {
  readonly rows: number;
  readonly distance: number;
}

export interface Histogram {
  readonly bins: readonly Bin[];
  /** The block's targets. */
  readonly columns: number;
}

/** The log-odds of the typical share, the log of the inflation, and the log of a factor on the covariance. */
type Point = readonly number[];

interface Scored {
  readonly point: Point;
  readonly logLikelihood: number;
  readonly gradient: readonly number[];
  /** Its lower triangle, from the products of the rows' gradients. */
  readonly information: Rows;
}

const MOST_STEPS = 40;
const NEGLIGIBLE_GAIN = 1e-5;
/** Levenberg's damping shrinks by the factor after a step uphill. After any other it grows, from at least `restart`. */
const DAMPING = { first: 1e-3, restart: 1e-2, factor: 5 };
const NUDGE = 1e-6;

/** `spread` is the factor on the block's standard deviations. */
export function fitTail(histogram: Histogram, from: Tail, bounds: Bounds): { tail: Tail; spread: number } {
  const bounded = ([share, inflation, scale]: Point): Point => {
    const tail = CONTAMINATED.constrain({ share, inflation }, bounds);
    return [tail.share, tail.inflation, scale];
  };
  let [best, damping] = [scored(histogram, bounded([from.share, from.inflation, 0])), DAMPING.first];
  for (let step = 0; step < MOST_STEPS; step++) {
    const tried = scored(histogram, scoringStep(best, damping, bounded));
    const gain = tried.logLikelihood - best.logLikelihood;
    if (gain > 0) best = tried;
    if (Math.abs(gain) < NEGLIGIBLE_GAIN) break;
    damping = gain > 0 ? damping / DAMPING.factor : Math.max(damping, DAMPING.restart) * DAMPING.factor;
  }
  const [share, inflation, scale] = best.point;
  return { tail: { share, inflation }, spread: Math.exp(scale / 2) };
}

/** A parameter that presses against its bound stays there. */
function scoringStep(
  { point, gradient, information }: Scored,
  damping: number,
  bounded: (point: Point) => Point,
): Point {
  const nudged = bounded(point.map((value, i) => value + NUDGE * Math.sign(gradient[i])));
  const isFree = point.map((value, i) => Math.abs(nudged[i] - value) > NUDGE / 2);
  const change = solvePositive(
    information.map((row, i) =>
      row.map((entry, j) => (i === j ? entry + damping : isFree[i] && isFree[j] ? entry : 0)),
    ),
    gradient.map((slope, i) => [isFree[i] ? slope : 0]),
  );
  return change ? bounded(point.map((value, i) => value + change[i][0])) : point;
}

function scored({ bins, columns }: Histogram, point: Point): Scored {
  const [logOdds, logInflation, logScale] = point;
  const share = 1 / (1 + Math.exp(-logOdds));
  const [precision, discount] = [Math.exp(-logScale), Math.exp(-logInflation)];
  const logTypical = Math.log(share) - (columns * logScale) / 2;
  const logAtypical = logTypical - logOdds - (columns * logInflation) / 2;
  const [gradient, own] = [new Float64Array(3), new Float64Array(3)];
  const information = [[0], [0, 0], [0, 0, 0]];
  let logLikelihood = 0;
  for (const { rows, distance } of bins) {
    const near = distance * precision;
    const far = near * discount;
    const typical = logTypical - near / 2;
    const atypical = logAtypical - far / 2;
    const ratio = Math.exp(-Math.abs(typical - atypical));
    const posterior = (typical > atypical ? 1 : ratio) / (1 + ratio);
    logLikelihood += rows * (Math.max(typical, atypical) + Math.log1p(ratio));
    own[0] = posterior - share;
    own[1] = ((1 - posterior) * (far - columns)) / 2;
    own[2] = own[1] + (posterior * (near - columns)) / 2;
    for (let i = 0; i < own.length; i++) {
      gradient[i] += rows * own[i];
      for (let j = 0; j <= i; j++) information[i][j] += rows * own[i] * own[j];
    }
  }
  return { point, logLikelihood, gradient: [...gradient], information };
}
