import { expect, test } from 'vitest';
import { freeDirections } from '../../../src/model/inference/directions';
import { observedInformation } from '../../../src/model/inference/information';
import { line, NOISY } from '../../support/scenarios';
import { fitted, rowsOf } from '../fitted';

test.each(['gaussian', 'contaminated'] as const)(
  "the information that a %s group's own rows give is that of all the rows",
  (family) => {
    const groups = [-12, 0, 3].map((mean) => line({ weight: 1 / 3, mean, contamination: NOISY }));
    const { likelihood, fit } = fitted(rowsOf(groups, 900), groups, family);
    const directions = freeDirections(likelihood, fit.parameters);
    const [byGroup, whole] = [directions, directions.map(({ moves }) => ({ moves }))].map((each) =>
      observedInformation(likelihood, fit.parameters, each).flatMap((row) => [...row]),
    );
    expect(byGroup).not.toEqual(whole);
    byGroup.forEach((entry, index) => expect(entry).toBeCloseTo(whole[index], 3));
  },
);
