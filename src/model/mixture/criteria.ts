// Criteria for choosing a model. For each of them, higher is better.

export const CRITERIA = ['bic', 'icl', 'aic'] as const;
export type Criterion = (typeof CRITERIA)[number];

/** What a criterion charges for parameters, before ICL's charge for overlap. */
export function penalty(criterion: Criterion, parameterCount: number, rows: number): number {
  return parameterCount * (criterion === 'aic' ? 2 : Math.log(rows));
}

/** `membership` is each row's probability of the group to which it is assigned. */
export function criteriaOf(
  logLikelihood: number,
  parameterCount: number,
  membership: Float32Array,
): Record<Criterion, number> {
  const score = (criterion: Criterion): number =>
    2 * logLikelihood - penalty(criterion, parameterCount, membership.length);
  let overlap = 0;
  for (let row = 0; row < membership.length; row++) if (membership[row] < 1) overlap += Math.log(membership[row]);
  return { bic: score('bic'), icl: score('icl') + 2 * overlap, aic: score('aic') };
}
