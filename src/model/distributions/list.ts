import { BINOMIAL } from './binomial';
import type { Distribution } from './distribution';
import { NEGATIVE_BINOMIAL } from './negative-binomial';
import { POISSON } from './poisson';

const DISTRIBUTIONS = [POISSON, NEGATIVE_BINOMIAL, BINOMIAL] as const;

export type DistributionName = (typeof DISTRIBUTIONS)[number]['name'];

export const DISTRIBUTION_NAMES: readonly DistributionName[] = DISTRIBUTIONS.map(({ name }) => name);

/** That of a side, a column or a model, which hold only its name. A measurement has none. */
export function distributionOf(
  holder: { readonly distribution?: string } | undefined,
): Distribution<DistributionName> | undefined {
  return holder?.distribution === undefined
    ? undefined
    : DISTRIBUTIONS.find(({ name }) => name === holder.distribution);
}
