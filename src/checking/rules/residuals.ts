// The one robust local residual: how far a value lies outside what its company allows, in units of their scatter.
import { indices, selectQuantile } from '../../common/arrays';

/** Values are on the scale on which they are compared. */
export interface Residuals {
  /** Per value. It is 0 for one that lies among its company. */
  readonly sizes: Float64Array;
  /** The places of two others that it is set against, and their scatter. */
  readonly against: (at: number) => { readonly one: number; readonly other: number; readonly scatter: number };
}

/** What a column's steps are like. `resolution` gives the rounding step at a value. */
export interface Steps {
  readonly usual: number;
  readonly resolution: (value: number) => number;
}

/** The share of the steps that are no larger than a usual one. */
export const USUAL = 0.75;
/** A series with more steps than this is judged by those near the value. */
const NEARBY_STEPS = 10;
/** So many wrong values in a row do not vouch for each other. */
const LONGEST_RUN = 3;

/** In order. A value, or a short run, is set against the two on either side of it, which have to agree. */
export function residualsAlong(values: Float64Array, steps: Steps): Residuals {
  const { length } = values;
  const [sizes, found] = [new Float64Array(length), new Map<number, ReturnType<Residuals['against']>>()];
  const isLong = length > NEARBY_STEPS;
  for (let run = 1; run <= (isLong ? LONGEST_RUN : 1) && length > 2; run++) {
    for (let first = Number(run > 1); first + run + Number(run > 1) <= length; first++) {
      const last = first + run - 1;
      const [one, other] = [first === 0 ? 2 : first - 1, last === length - 1 ? last - 2 : last + 1];
      let [least, most] = [values[first], values[first]];
      for (let at = first + 1; at <= last; at++)
        [least, most] = [Math.min(least, values[at]), Math.max(most, values[at])];
      const beyond = Math.max(
        least - Math.max(values[one], values[other]),
        Math.min(values[one], values[other]) - most,
      );
      if (!(beyond > 0 && beyond < Infinity)) continue;
      const floor = Math.max(
        Math.abs(values[one] - values[other]) / (run + 1),
        steps.usual / 4,
        steps.resolution(values[one]),
      );
      // Most values lie too little outside for the steps around them to matter.
      const scatter = Math.max(floor, isLong && beyond > floor ? stepNear(values, first, last) : steps.usual);
      // A run has longer to wander in, and at an end a change of level looks the same.
      const size = beyond / scatter / Math.sqrt(run) / (isLong && (first === 0 || last === length - 1) ? 2 : 1);
      for (let at = first; at <= last; at++) {
        if (size <= sizes[at]) continue;
        sizes[at] = size;
        found.set(at, { one, other, scatter });
      }
    }
  }
  // A spike makes its neighbours look like dips.
  const isEcho = (at: number): boolean =>
    [found.get(at)?.one, found.get(at)?.other].some((each) => sizes[each ?? at] > sizes[at]);
  return {
    sizes: sizes.map((size, at) => (size > 0 && isEcho(at) ? 0 : size)),
    against: (at) =>
      found.get(at) ?? { one: at - 1, other: at + 1, scatter: isLong ? stepNear(values, at, at) : steps.usual },
  };
}

/** In no order. A value is set against one that is a few places nearer to the middle, so that a run of wrong ones counts for nothing. */
export function residualsAmong(values: Float64Array, steps: Steps): Residuals {
  const order = indices(values.length).sort((one, other) => values[one] - values[other]);
  const last = values.length - 1;
  const inset = Math.max(1, Math.floor(values.length / 4));
  const scatter = Math.max(
    values[order[last - inset]] - values[order[inset]],
    steps.usual,
    steps.resolution(values[order[inset]]),
  );
  const [sizes, company] = [new Float64Array(values.length), new Int32Array(values.length)];
  order.forEach((at, rank) => {
    const inward = 2 * rank < last ? 1 : -1;
    const nearer = rank + inward * Math.min(LONGEST_RUN, Math.floor(Math.abs(last / 2 - rank)));
    company[at] = nearer;
    const gap = Math.abs(values[at] - values[order[nearer]]);
    const next = Math.abs(values[order[nearer]] - values[order[nearer + inward]]);
    if (gap < Infinity) sizes[at] = gap / Math.max(scatter, next) || 0;
  });
  const beside = (at: number): number => order[company[at] + (values[at] < values[order[company[at]]] ? 1 : -1)] ?? at;
  return { sizes, against: (at) => ({ one: order[company[at]], other: beside(at), scatter }) };
}

/** Without the steps to, from and within the run itself. */
function stepNear(values: Float64Array, first: number, last: number): number {
  const from = Math.max(1, Math.min(first - NEARBY_STEPS, values.length - 2 * NEARBY_STEPS));
  const steps: number[] = [];
  for (let end = from; end < Math.min(values.length, from + 2 * NEARBY_STEPS); end++)
    if (end < first || end > last + 1) steps.push(Math.abs(values[end] - values[end - 1]) || 0);
  return selectQuantile(steps, USUAL);
}
