import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { fitOneGroup } from '../../../src/model/choice/one-group';
import { randomNormal, seededRandom } from '../../../src/model/maths/random';
import { datasetOf } from '../fitted';

test('a fit that starts from one with fewer covariates finds the slope that was missing', () => {
  const random = seededRandom(1);
  const rows = tabulate(500, (row) => {
    const [first, second, noise] = tabulate(3, () => randomNormal(random));
    return [first, second, 2 * first - second + (row % 20 === 0 ? 3 : 0.1) * noise];
  });
  const nested = fitOneGroup(datasetOf(rows.map((row) => row.toSpliced(1, 1))), 1);
  const [fresh, continued] = [undefined, nested].map((from) => fitOneGroup(datasetOf(rows), 2, { nested: from })!);
  expect(continued.block.coefficients[2][0]).toBeCloseTo(-1, 1);
  expect(Math.abs(continued.logLikelihood - fresh.logLikelihood)).toBeLessThan(1);
});
