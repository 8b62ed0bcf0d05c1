// Robust centring and scaling, so that neither units nor gross errors cost precision.
import { distinctOf, quantileOfSorted, sortedNumbers, valuesWhere } from '../../common/arrays';
import { remembered } from '../../common/remembered';
import { commonStep, roundingStep } from './rounding';
import { isImpossible, isTransformed, stretchAt, transformedValues, type Transformation } from './transforms';

/** The centre and the scale are those of the transformed values. */
export interface Scaling extends Transformation {
  readonly centre: number;
  readonly scale: number;
  /** The column serves only to take its effects out of the others, and is not stored. Such columns come last. */
  readonly isShared?: boolean;
  /** What other columns add to this one in every group alike, per unit that they are from their centres. It is taken out first. */
  readonly effects?: readonly { readonly column: number; readonly size: number }[];
}

export interface ColumnProfile extends Scaling {
  /** The step to which most values were rounded, and the one to which all of them were. */
  readonly step: number;
  readonly finestStep: number;
  readonly distinctValues: number;
  /** Standardised values beyond this size are set apart from the rest by a wide gap. */
  readonly grossLimit: number;
}

/** Larger standardised values are treated as this one, whose square is still a double. */
export const LARGEST_STANDARDISED = 1e90;

/** The distance between the standard normal's 10% and 90% points. */
const NORMAL_RANGE = 2.563;
/** Variation below this share of a column's spread is the arithmetic's own noise. */
const FINEST_RESOLUTION = 1e-6;
const NEAREST_GROSS = 30;
const GROSS_GAP = 10;
/** A value that this many rows share, and this share of them, could form a group of its own. */
const HEAVY_TIE = { rows: 6, share: 0.02 };

const profilesOf = remembered<Float64Array, Map<string, ColumnProfile>>(() => new Map());

/** Gaps are passed over, and so are values that the transform cannot take. Each is found once, so the values must not change. */
export function profileColumn(values: Float64Array, transformation: Transformation = {}): ColumnProfile {
  const [known, key] = [profilesOf(values), `${transformation.transform} ${transformation.shift}`];
  const profile = known.get(key) ?? profileOf(values, transformation);
  known.set(key, profile);
  return profile;
}

function profileOf(values: Float64Array, transformation: Transformation): ColumnProfile {
  const present = sortedNumbers(values);
  const recorded = present.subarray(present.findIndex((value) => !isImpossible(value, transformation)));
  const sorted = isTransformed(transformation) ? transformedValues(recorded, transformation) : recorded;
  const stretch = isTransformed(transformation) ? stretchOfSteps(recorded, transformation) : 1;
  const centre = quantileOfSorted(sorted, 0.5);
  const scale = robustSpread(sorted, centre);
  const finestStep = Math.max(
    stretch * roundingStep(recorded),
    Number.EPSILON * Math.abs(centre),
    FINEST_RESOLUTION * scale,
  );
  return {
    ...transformation,
    centre,
    scale,
    step: Math.max(finestStep, stretch * commonStep(recorded)),
    finestStep,
    distinctValues: Math.max(1, distinctOf(sorted).length),
    grossLimit: grossLimit(sorted, { centre, scale }),
  };
}

/** Counts are fitted as they are, and their own distribution says which are wild. */
export function asCounts(profile: ColumnProfile): ColumnProfile {
  return { ...profile, centre: 0, scale: 1, step: 1, finestStep: 1, grossLimit: Infinity };
}

/** A transform stretches low values most. A column has one floor, so it is set by the lowest heavy tie, or else by the median. */
function stretchOfSteps(sorted: Float64Array, transformation: Transformation): number {
  const { shift = 0 } = transformation;
  const tie = Math.ceil(Math.max(HEAVY_TIE.rows, HEAVY_TIE.share * sorted.length));
  const value =
    sorted.find((each, index) => each === sorted[index + tie - 1] || 2 * index >= sorted.length) ?? sorted[0];
  return stretchAt(value, transformation, ((sorted.find((each) => each + shift > 0) ?? 1) + shift) / 4);
}

/** Takes a transformed value. One that the transform could not take lies as far out as a gross error. */
export function standardise(value: number, { centre, scale }: Scaling): number {
  if (value === -Infinity) return -NEAREST_GROSS;
  return Math.max(-LARGEST_STANDARDISED, Math.min(LARGEST_STANDARDISED, (value - centre) / scale));
}

/**
 * The 10% to 90% range, in standard deviations, unless gross errors reach into it. They cannot
 * reach the median distance from the centre; ties at the centre are left out of that.
 */
function robustSpread(sorted: Float64Array, centre: number): number {
  const tiesFrom = sorted.indexOf(centre);
  const tiesTo = sorted.lastIndexOf(centre) + 1;
  const others = sorted.length - (tiesTo - tiesFrom);
  if (others === 0) return 1;
  let [below, above, medianDistance] = [tiesFrom - 1, tiesTo, 0];
  for (let taken = 0; taken < others / 2; taken++) {
    const down = below >= 0 ? centre - sorted[below] : Infinity;
    const up = above < sorted.length ? sorted[above] - centre : Infinity;
    medianDistance = Math.min(down, up);
    if (down < up) below--;
    else above++;
  }
  const range = (quantileOfSorted(sorted, 0.9) - quantileOfSorted(sorted, 0.1)) / NORMAL_RANGE;
  return range > 0 && range < NEAREST_GROSS * medianDistance ? range : medianDistance;
}

function grossLimit(sorted: Float64Array, scaling: Scaling): number {
  const size = (value: number): number => Math.abs(standardise(value, scaling));
  if (Math.max(size(sorted[0]), size(sorted[sorted.length - 1])) <= NEAREST_GROSS) return Infinity;
  const far = valuesWhere(sorted, (value) => size(value) > 1)
    .map(size)
    .sort();
  let previous = 1;
  for (const current of far) {
    if (current > NEAREST_GROSS && current > GROSS_GAP * previous) return previous;
    previous = current;
  }
  return Infinity;
}
