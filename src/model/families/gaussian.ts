// No row is atypical.
import { GAUSSIAN_TAILS, type Family, type Tail } from './family';

const NO_TAIL: Tail = { share: 0, inflation: 0 };

export const GAUSSIAN: Family<'gaussian'> = {
  ...GAUSSIAN_TAILS,
  name: 'gaussian',
  title: 'Gaussian',
  kernelCode: 0,
  labelsRows: false,
  hasCore: false,
  otherTails: [],
  tailParameterCount: () => 0,
  constrain: () => NO_TAIL,
  start: () => NO_TAIL,
  freeParameters: () => [],
  canonical: () => ({ typicalShare: 1, inflation: 1 }),
};
