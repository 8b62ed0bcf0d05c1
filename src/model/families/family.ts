// A family says what a block's tails are like. All else is the same for every family, and asks this object.
// A new one is a file here and a line in list.ts. `SCALE_MIXTURE`, in gaussian.ts, has all that it need not say itself.
import { normalBelow } from '../maths/normal';

/** Bounds on each block's typical share (α) and inflation (η). */
export interface Bounds {
  readonly leastShare: number;
  readonly greatestShare: number;
  readonly greatestInflation: number;
}

/** A block's two tail parameters as the parameter vector holds them: for α its log-odds, and for η its log. The t family keeps log ν in the first. */
export interface Tail {
  readonly share: number;
  readonly inflation: number;
}

/** The same two as a reader sees them. */
export interface Contamination {
  /** α */
  readonly typicalShare: number;
  /** η */
  readonly inflation: number;
  /** ν, in the t family alone. Its share and inflation are 1. */
  readonly freedom?: number;
}

/**
 * A Gaussian whose covariance has a random scale in each row. `distance` is the row's squared Mahalanobis distance,
 * over as many `cells`, which may be none. `shape` is the first slot of the block's tail.
 */
export interface ScaleFormulas {
  /** Without the Gaussian normaliser, so a Gaussian's would be -distance / 2. */
  logDensity(distance: number, cells: number, shape: number): number;
  /** The row's weight in the estimates: -2 times the derivative of that in the distance. It must be finite at 0. */
  weight(distance: number, cells: number, shape: number): number;
  /** To estimate the shape: from the rows' mean of a statistic follow the likelihood's slope per row, and its maximum. */
  statistic?(distance: number, cells: number, shape: number): number;
  slope?(meanStatistic: number, shape: number): number;
  bestShape?(meanStatistic: number): number;
}

export interface Family<Name extends string = string> {
  /** As in reports and options. */
  readonly name: Name;
  /** As in sentences. */
  readonly title: string;
  /** For a family that is neither one Gaussian nor two. */
  readonly scaled?: ScaleFormulas;
  /** A density with a cusp has no curvature to measure. This is what a row says of its centre, over what a Gaussian row does. */
  readonly cuspInformation?: number;
  /** It describes the errors of one response, and no covariates. */
  readonly isRegressionOnly?: boolean;
  /** Whether it allows for atypical rows, and so can label them. */
  readonly labelsRows: boolean;
  /** Whether each row is either typical or not. Then the typical ones form a core, which can be chance. Otherwise a cut-off labels them. */
  readonly hasCore: boolean;
  /** Whether a missing covariate can be integrated out of a regression. */
  readonly integratesCovariates: boolean;
  /** The family that is a special case of this one. Its fit is a start for this one's, and a lower bound. */
  readonly nested?: Family<Name>;
  /** Other maxima that a block's tail often has, each with the factor by which it narrows the block. */
  readonly otherTails: readonly { readonly tail: Tail; readonly spread: number }[];
  tailParameterCount(bounds: Bounds): number;
  decodeTail(tail: Tail): Contamination;
  encodeTail(block: Contamination): Tail;
  /** The two Gaussians that are most like the block, by which its cells are judged. */
  asTwoGaussians(block: Contamination): Contamination;
  /** The probability that one target's error is below this many of the roots of its entry in the block's covariance. */
  errorBelow(size: number, block: Contamination): number;
  /** The nearest tail within the bounds. */
  constrain(tail: Tail, bounds: Bounds): Tail;
  /** A tail from which ECM can get away. */
  start(tail: Tail): Tail;
  /** The tail parameters that these many rows determine, each with the rows that do so. */
  freeParameters(block: Contamination, bounds: Bounds, rows: number): { slot: keyof Tail; rows: number }[];
  /** The same distribution, without a share that means nothing. */
  canonical(block: Contamination, bounds: Bounds): Contamination;
}

/** Keeps the log-odds of a typical share finite. */
export const GREATEST_SHARE = 1 - 1e-12;
/** No practical cap, yet a row with this inflation times a squared distance does not overflow. */
export const GREATEST_INFLATION = 1e200;
/** Within this of its bound a typical share counts as on it. So does an inflation or a variance, within this share of its own. */
export const ON_BOUND = 1e-3;

export function hasFixedShare({ leastShare, greatestShare }: Bounds): boolean {
  return leastShare === greatestShare;
}

export function logOdds(share: number): number {
  return Math.log(share / (1 - share));
}

/** For a family whose blocks are two Gaussians, or one. */
export const GAUSSIAN_TAILS: Pick<
  Family,
  'integratesCovariates' | 'decodeTail' | 'encodeTail' | 'asTwoGaussians' | 'errorBelow'
> = {
  integratesCovariates: true,
  decodeTail: ({ share, inflation }) => ({ typicalShare: 1 / (1 + Math.exp(-share)), inflation: Math.exp(inflation) }),
  encodeTail: ({ typicalShare, inflation }) => ({ share: logOdds(typicalShare), inflation: Math.log(inflation) }),
  asTwoGaussians: (block) => block,
  errorBelow: (size, { typicalShare, inflation }) =>
    typicalShare * normalBelow(size) + (1 - typicalShare) * normalBelow(size / Math.sqrt(inflation)),
};
