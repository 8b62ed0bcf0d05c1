import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { quickMixtures } from '../../../src/model/choice/grouping';
import { columnOf } from '../../../src/model/data/dataset';
import { randomNormal, seededRandom } from '../../../src/model/maths/random';
import { spreadOf } from '../../../src/model/maths/weighted';
import { filledCopy } from '../../../src/model/search/filled';
import { datasetOf } from '../fitted';

test('a filled copy keeps the cells that are there, a sum among them, and the scatter of what is missing', () => {
  const random = seededRandom(1);
  const data = datasetOf(
    tabulate(3000, (row) => {
      const [one, other, noise] = tabulate(3, () => randomNormal(random));
      return [one, other, one + other + 0.01 * noise].map((value, column) => (row % 4 > column ? NaN : value));
    }).filter((row) => !row.every(Number.isNaN)),
  );
  const filled = filledCopy(data, quickMixtures(data, 1)[0]);
  const [before, after] = [data, filled].map((each) => tabulate(3, (column) => columnOf(each, column)));
  expect(filled.hasGaps).toBe(false);
  before.forEach((values, column) =>
    values.forEach((value, row) => Number.isNaN(value) || expect(after[column][row]).toBeCloseTo(value, 12)),
  );

  const [complete, lacking] = [false, true].map(
    (lacks) =>
      spreadOf(
        after,
        before[1].map((value) => Number(Number.isNaN(value) === lacks)),
      ).covariance,
  );
  complete.flat().forEach((entry, at) => expect(Math.abs(lacking.flat()[at] - entry)).toBeLessThan(0.12));
  const [[a, b, c], [, d, e], [, , f]] = lacking;
  expect(a * (d * f - e * e) - b * (b * f - e * c) + c * (b * e - d * c)).toBeLessThan(1e-3);
});
