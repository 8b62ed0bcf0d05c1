import { expect, test } from 'vitest';
import { equations } from '../../../src/analysis/text/wording';
import { check, scored } from '../../support/fit';
import { tableOf } from '../../support/tables';

const twoGroups = (
  y: (x: number, noise: number, isSecond: boolean) => number,
  xOf: (even: number, isSecond: boolean) => number = (even) => 10 + 40 * even,
) =>
  tableOf('km,minutes', 600, (row, { normal }) => {
    const x = xOf((row * 0.618) % 1, row % 3 === 0);
    return [x.toFixed(2), y(x, normal(), row % 3 === 0).toFixed(2)];
  }).csv;
const STRAIGHT = { degree: '1', transform: 'none' };

test.each([
  [
    'a gap',
    twoGroups((x, noise, isSecond) => x + 18 * +isSecond + 2 * noise),
    /^2 groups\. For group 2, minutes is 1[78](\.\d)? more \(17\.\d to 18\.\d\) than for group 1, at the same km\.$/,
  ],
  [
    'a steeper line',
    twoGroups((x, noise, isSecond) => 100 + (isSecond ? 4 : 1) * (x - 30) + noise),
    /minutes rises faster than for group 1, by (3|2\.9\d+|3\.0\d+) per km \(2\.9\d+ to 3\.0\d+\)\.$/,
  ],
  [
    'opposite slopes',
    twoGroups((x, noise, isSecond) => 100 + (isSecond ? -2 : 1) * (x - 30) + noise),
    /minutes falls (2|1\.9\d+|2\.0\d+) per km \(.*\), where for group 1 it rises\.$/,
  ],
  [
    'one line in two places',
    twoGroups(
      (x, noise) => x + 2 * noise,
      (even, isSecond) => 10 + 10 * even + 40 * +isSecond,
    ),
    /the same line as group 1, at higher km \(mostly 5[01](\.\d)? to 5[89](\.\d)?\)\.$/,
  ],
  [
    'a standstill',
    twoGroups((x, noise, isSecond) => (isSecond ? 0 : 50 + x + noise)),
    /minutes stays at 0, which on average is (79|80)(\.\d+)? less/,
  ],
])('the verdict tells of %s in the units of the file', async (_, csv, words) => {
  expect((await check(csv, { ...STRAIGHT, k: '2' })).report.verdict).toMatch(words);
});

test('under logs it speaks in percent', async () => {
  const csv = twoGroups((x, noise, isSecond) => (isSecond ? 7 : 14) * x * Math.exp(0.1 * noise));
  const { report, shown } = await check(csv, { k: '2', degree: '1', transform: 'km=log,minutes=log' });
  expect(report.verdict).toMatch(/minutes is (49|50)(\.\d)?% less \(4[89](\.\d)? to 5[01](\.\d)?\)/);
  expect(shown.groups[0].trend).toMatch(/^rises (9\.\d+|10(\.\d+)?)% per 10% more km/);
});

test('a line that explains next to nothing is said to, however significant it is', async () => {
  const { csv } = tableOf('age,paid', 5000, (row, { normal }) => [
    20 + (row % 50),
    (500 + (row % 50) + 150 * normal()).toFixed(2),
  ]);
  expect((await check(csv, { ...STRAIGHT, k: '1' })).report.verdict).toMatch(
    /^One line: paid averages 52\d(\.\d)?, and age explains next to nothing of it\.$/,
  );
});

test("a trend's interval holds the true slope in about 95% of tables", async () => {
  let held = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const { csv } = tableOf(
      'x,y',
      80,
      (row, { normal }) => [row, (2 * row + (1 + row / 10) * normal()).toFixed(2)],
      seed,
    );
    const { shown } = await check(
      csv,
      { ...STRAIGHT, k: '1', families: 'gaussian' },
      { covariates: ['x'], responses: ['y'] },
    );
    const [low, high] = /\((.*) to (.*)\)/.exec(shown.groups[0].trend!)!.slice(1).map(Number);
    held += Number(low <= 2 && high >= 2);
  }
  expect(Math.abs(held - 57)).toBeLessThan(4);
});

test('a response that is constant has that for its equation', async () => {
  const { report, shown } = await check(
    twoGroups((x, noise, isSecond) => (isSecond ? 0 : 50 + x + noise)),
    { k: '2' },
  );
  expect(equations(shown.groups[1], report)).toEqual(['minutes = 0']);
});

test('under a saved fit of any k, the groups keep their colours and their words', async () => {
  const csv = twoGroups((x, noise, isSecond) => x + 18 * +isSecond + 2 * noise);
  const { report } = await check(csv, { ...STRAIGHT, k: '2-4' });
  const shown = report.models.findLastIndex(({ labelCounts }) => labelCounts);
  const looks = ({ colour, trend }: (typeof report.models)[0]['groups'][0]) => [colour, trend];
  const { model } = await scored(JSON.stringify({ ...report, shown }), csv);
  expect(model.groups.map(looks)).toEqual(report.models[shown].groups.map(looks));
  expect(model.groups.map(({ colour }) => colour)).not.toEqual([0, 1, 2, 3]);
});
