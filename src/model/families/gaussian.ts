// No row is atypical.
import { GAUSSIAN_TAILS, type Family, type Tail } from './family';

const NO_TAIL: Tail = { share: 0, inflation: 0 };

export const GAUSSIAN: Family<'gaussian'> = {
  ...GAUSSIAN_TAILS,
  name: 'gaussian',
  title: 'Gaussian',
  labelsRows: false,
  hasCore: false,
  otherTails: [],
  tailParameterCount: () => 0,
  constrain: () => NO_TAIL,
  start: () => NO_TAIL,
  freeParameters: () => [],
  canonical: () => ({ typicalShare: 1, inflation: 1 }),
};

/** For a family with `scaled` formulas, and no shape to estimate. */
export const SCALE_MIXTURE: Omit<Family, 'name' | 'title' | 'nested' | 'asTwoGaussians'> = {
  ...GAUSSIAN,
  labelsRows: true,
  // A covariate is in two densities with different scales, and their product has no closed integral.
  integratesCovariates: false,
  decodeTail: () => ({ typicalShare: 1, inflation: 1 }),
  encodeTail: () => NO_TAIL,
};

/** The rows that it leaves out are its atypical ones. */
export const TRIMMED: Family<'gaussian'> = { ...GAUSSIAN, title: 'trimmed Gaussian', labelsRows: true };
