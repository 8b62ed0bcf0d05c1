import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scoringJson } from '../../src/analysis/export/json';
import { readSavedFit } from '../../src/analysis/report/saved-fit';
import { scoreTable } from '../../src/analysis/score';
import { sum } from '../../src/common/arrays';
import { InputError } from '../../src/common/input-error';
import { fit } from '../support/fit';
import { draw, paperGroups, TWO_LINES } from '../support/scenarios';
import { tableOf } from '../support/tables';

const apply = async (json: string, csv: string) =>
  JSON.parse([...scoringJson(await scoreTable(csv, readSavedFit(Buffer.from(json))))].join(''));
const twoLines = draw(TWO_LINES, 240, 2);
const SAVED = readFileSync('test/fixtures/report-v1.json', 'utf8');
const SAVED_TABLE = readFileSync('test/fixtures/peers.csv', 'utf8');

test.each([
  ['the CWM', {}, {}],
  ["the paper's rule", { labels: 'posterior' }, {}],
  ['fixed covariates', { covariates: 'fixed' }, {}],
  ['no response', {}, { responses: [] }],
  ['known groups', {}, { known: 'truth' }],
  ['shared covariances', { xCovariance: 'EEI', yCovariance: 'EEE' }, {}],
])('scoring the original file gives the original rows: %s', async (_name, options, changes) => {
  for (const scenario of ['A', 'B'] as const) {
    const table = draw(paperGroups(scenario), 150, 3);
    const csv = `${table.csv}${scenario === 'B' ? '5,5,9.97e36,2,b\n' : ''}`;
    const { json, report } = await fit({ ...table, csv }, { k: '2', ...options }, changes);
    expect((await apply(json, csv)).rows).toEqual(report.rows);
  }
});

test('columns are matched by name, in any order and dialect, and a fit to clean data flags a wild new row', async () => {
  const { json, flagged } = await fit(twoLines, { k: '2' });
  expect(flagged).toEqual([]);
  expect((await apply(json, 'Y1;note;X1\n25,5;a;10\n45;b;10\n65;c;30\n')).rows.map(({ label }) => label)).toEqual([
    'typical',
    'outlier',
    'good leverage',
  ]);
});

test("a row with no response gets the paper's expected response, its group probabilities and its leverage flag", async () => {
  const { json, shown } = await fit(twoLines, { k: '2' });
  const normal = (x: number, mean: number, variance: number) =>
    Math.exp(-((x - mean) ** 2) / (2 * variance)) / Math.sqrt(variance);
  const densities = shown.groups.map(
    ({
      weight,
      covariates: {
        mean: [mean],
        covariance: [[variance]],
        alpha,
        eta,
      },
    }) => weight * (alpha * normal(12, mean, variance) + (1 - alpha) * normal(12, mean, eta * variance)),
  );
  const probabilities = densities.map((density) => density / sum(densities));
  const expected = sum(
    shown.groups.map(
      ({ responses: { coefficients } }, group) => probabilities[group] * (coefficients[0][0] + 12 * coefficients[1][0]),
    ),
  );

  for (const csv of ['x1,y1\n12,\n40,NA\n10,25\n', 'x1\n12\n40\n']) {
    const [middle, remote] = (await apply(json, csv)).rows;
    expect(middle).toMatchObject({
      expected: [expect.closeTo(expected, 8)],
      groupProbabilities: probabilities.map((value) => expect.closeTo(value, 5)),
      leverage: false,
      outlierProbability: null,
    });
    expect(remote.leverage).toBe(true);
  }
});

test('with one of two responses blank, the other is judged, and the blank one is expected from it', async () => {
  const table = tableOf('x,y,z', 200, (_, { normal }) => {
    const [x, shared] = [10 + normal(), normal()];
    return [x, 2 * x + shared, 3 * x + shared + 0.1 * normal()].map((value) => value.toFixed(3));
  });
  const { json } = await fit(table, { k: '1' }, { covariates: ['x'], responses: ['y', 'z'] });
  for (const csv of ['x,y,z\n10,999,\n10,22,\n', 'x,y\n10,999\n10,22\n']) {
    const [wild, ordinary] = (await apply(json, csv)).rows;
    expect([wild.label, ordinary.label]).toEqual(['outlier', 'typical']);
    expect(ordinary.expected).toEqual([expect.closeTo(20, 0), expect.closeTo(32, 1)]);
    expect(wild.outlierProbability).toBeGreaterThan(ordinary.outlierProbability);
  }
  expect((await apply(json, 'x,y,z\n10,,999\n10,,\n')).rows.map(({ label }) => label)).toEqual(['outlier', 'typical']);
});

test('a code for "missing" is one in the new file too, even if it occurs once', async () => {
  const { json } = await fit({ ...twoLines, csv: `${twoLines.csv}10,-9999\n11,-9999\n` }, { k: '2' });
  expect((await apply(json, 'x1,y1\n10,25\n10,-9999\n')).skipped).toMatchObject([{ line: 3 }]);
});

test('a report of format 1 opens, and labels its file as it did', async () => {
  expect((await apply(SAVED, SAVED_TABLE)).rows).toMatchObject(JSON.parse(SAVED).rows);
});

test.each([
  [SAVED.slice(0, 2000), /damaged: it is not valid JSON/],
  ['{"name": "x"}', /not a saved CWM report/],
  [SAVED.replace('"formatVersion": 1', '"formatVersion": 6'), /format version 6.*newer.*Update/],
  [SAVED.replaceAll('"alpha"', '"beta"'), /damaged: "models\.\d\.groups\.0\.covariates\.alpha" is missing/],
  [SAVED.replace('"x2"', '"x2", "x3"'), /damaged: its model does not match its columns/],
])('a report that cannot be used is refused with the cause: %#', async (json, message) => {
  await expect(apply(json, SAVED_TABLE)).rejects.toThrow(message);
});

test('a file without a covariate is refused by name', async () => {
  await expect(apply(SAVED, SAVED_TABLE.replace('x2', 'z'))).rejects.toThrow(/needs a column "x2"/);
});

test('no damage to a report crashes the scoring', async () => {
  const damages = fc.tuple(
    fc.array(fc.nat(), { minLength: 8, maxLength: 8 }),
    fc.integer({ min: 1, max: 8 }),
    fc.constantFrom(undefined, null, -1, 0, 1e308, 'x', [], {}, [[1]]),
  );
  const saved = JSON.parse(SAVED);
  await fc.assert(
    fc.asyncProperty(damages, async ([turns, depth, junk]) => {
      const report = structuredClone({
        columns: saved.columns,
        ...saved,
        models: [saved.models[saved.shown]],
        shown: 0,
        rows: [],
      });
      const target = turns[0] % 3 ? report.models[0].groups : report;
      turns.slice(0, depth).reduce((node, turn, step) => {
        const key = node && typeof node === 'object' && Object.keys(node)[(turn >> 2) % Object.keys(node).length];
        return key && (step === depth - 1 || typeof node[key] !== 'object' ? void (node[key] = junk) : node[key]);
      }, target);
      try {
        expect(
          (await apply(JSON.stringify(report), SAVED_TABLE.slice(0, 200))).rows.every(({ group }) => group >= 1),
        ).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 500 },
  );
});

test('a file whose cells are in another unit is refused', async () => {
  const inUnit = (unit: string) =>
    tableOf('height,weight', 30, (_, { normal }) => [
      (170 + normal()).toFixed(1),
      `${(70 + normal()).toFixed(1)} ${unit}`,
    ]);
  const { json } = await fit(inUnit('kg'), { k: '1' });
  await expect(apply(json, inUnit('lb').csv)).rejects.toThrow(/"weight" is in "lb", and was fitted in "kg"/);
});
