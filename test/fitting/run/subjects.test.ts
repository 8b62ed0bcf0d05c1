// Rows that belong to subjects.
import { expect, test } from 'vitest';
import { groupBy, sum, tabulate } from '../../../src/common/arrays';
import { randomNormal, seededRandom } from '../../../src/model/maths/random';
import { check, fit, scored } from '../../support/fit';
import { tableOf } from '../../support/tables';

interface Design {
  /** Of each patient. */
  slope?: (patient: number, normal: () => number) => number;
  level?: (patient: number, normal: () => number) => number;
  change?: (cells: unknown[], patient: number, month: number) => unknown;
  patients?: number;
  seed?: number;
}

/** Six months for each patient, in the order of the months. Patient p's month m is row (m - 1) * patients + p. */
function visits({ slope = (p) => (p % 2 ? 3 : -1), level = () => 0, change, patients = 60, seed = 1 }: Design = {}) {
  const uniform = seededRandom(seed + 100);
  const lines = tabulate(patients, (p) => [level, slope].map((of) => of(p, () => randomNormal(uniform))));
  const { csv } = tableOf(
    'patient,month,score',
    6 * patients,
    (row, { normal }) => {
      const [patient, month] = [row % patients, 1 + Math.floor(row / patients)];
      const cells = [`P${patient}`, month, (60 + lines[patient][0] + lines[patient][1] * month + normal()).toFixed(1)];
      change?.(cells, patient, month);
      return cells;
    },
    seed,
  );
  return { csv, request: { covariates: ['month'], responses: ['score'], subject: 'patient', options: {} } };
}

const OWN_LEVELS: Design = { level: (_, normal) => 15 * normal() };
const LINES = { covariates: 'shared', k: '1-3' };
const LEVELS = { ...LINES, subjectLevels: 'true' };
const groupsOf = (rows: readonly { group: number }[], patients = 60) =>
  [...groupBy(rows.keys(), (row) => row % patients).values()].map((own) => [
    ...new Set(own.map((row) => rows[row].group)),
  ]);
const alternating = (groups: number[][]) =>
  groups.every(([group, other], p) => other === undefined && group === groups[p % 2][0]);

test.each(['contaminated', 'gaussian', 't'])("the %s family keeps a subject's rows in one group", async (families) => {
  const { report, shown, slopes } = await fit(visits(), { ...LINES, families });
  expect(alternating(groupsOf(report.rows))).toBe(true);
  expect([report.formatVersion, shown.groups.map(({ subjects, weight }) => [subjects, weight])]).toEqual([
    5,
    tabulate(2, () => [30, expect.closeTo(0.5, 3)]),
  ]);
  expect(slopes.toSorted()).toEqual([expect.closeTo(-1, 0), expect.closeTo(3, 0)]);
});

test.each([
  ['without levels', {}, LINES],
  ['with levels', OWN_LEVELS, LEVELS],
])('one bad visit is an outlier, and moves neither its subject nor its other rows: %s', async (_, design, options) => {
  const change: Design['change'] = (cells, patient, month) =>
    patient === 8 && month === 6 && (cells[2] = Number(cells[2]) + 24);
  const table = visits({ ...design, change });
  const { report, flagged, json } = await fit(table, options);
  expect([flagged, alternating(groupsOf(report.rows))]).toEqual([[5 * 60 + 8 + 2], true]);
  const labels = (rows: readonly { group: number; label: string }[]) => rows.map(({ group, label }) => [group, label]);
  expect(labels((await scored(json, table.csv)).rows)).toEqual(labels(report.rows));
});

test('a wild visit in a new file does not move its subject, though the fit saw none', async () => {
  const { json, shown } = await fit(visits(), { ...LINES, k: '2' });
  const { rows } = await scored(json, 'patient,month,score\nA,1,59\nA,2,58\nA,3,57\nA,4,56\nA,5,55\nA,6,160\n');
  expect(rows.map(({ label }) => label)).toEqual([...Array(5).fill('typical'), 'outlier']);
  expect(shown.groups[rows[0].group - 1].responses.coefficients[1][0]).toBeLessThan(0);
});

test('levels serve thousands of subjects, and the line is that of the average one', async () => {
  const { shown, report } = await fit(visits({ ...OWN_LEVELS, patients: 3000 }), { ...LEVELS, k: '2' });
  for (const { responses } of shown.groups) {
    expect(Math.abs(responses.coefficients[0][0] - 60)).toBeLessThan(3 * responses.standardErrors![0][0]);
    expect(responses.standardErrors![0][0]).toBeCloseTo(15 / Math.sqrt(1500), 1);
    expect(responses.levelSpread![0] / 15).toBeCloseTo(1, 1);
  }
  expect(alternating(groupsOf(report.rows, 3000))).toBe(true);
});

test("the standard error of a mean height is that of the subjects' means", async () => {
  const table = visits({ ...OWN_LEVELS, slope: () => 0, change: (cells, _, month) => (cells[1] = month - 3.5) });
  const { shown } = await fit(table, { covariates: 'fixed', families: 'gaussian', k: '1' });
  const scores = table.csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[2]));
  const means = tabulate(60, (patient) => sum(scores.filter((_, row) => row % 60 === patient)) / 6);
  const variance = sum(means.map((mean) => (mean - sum(means) / 60) ** 2)) / 59;
  expect(shown.groups[0].responses).toMatchObject({ degreesOfFreedom: 59 });
  expect(shown.groups[0].responses.standardErrors![0][0]).toBeCloseTo(Math.sqrt(variance / 60), 3);
});

test('a new subject is classified from all its rows, and its next visit is predicted at its own level', async () => {
  const { json, shown } = await fit(visits(OWN_LEVELS), { ...LEVELS, k: '2' });
  const { rows } = await scored(json, 'patient,month,score\nA,1,103\nA,2,106\nA,3,109\nA,4,\nB,4,\n');
  expect(rows.slice(0, 4).map(({ group }) => shown.groups[group - 1].responses.coefficients[1][0] > 0)).toEqual(
    Array(4).fill(true),
  );
  expect(rows[3].expected![0]).toBeCloseTo(112, 0);
  expect(rows[3].high![0] - rows[3].low![0]).toBeLessThan(6);
  expect(rows[4].high![0] - rows[4].low![0]).toBeGreaterThan(50);
});

test('gaps and curves go with levels', async () => {
  const change: Design['change'] = (cells, patient, month) =>
    (cells[2] = (patient + month) % 7 === 0 ? '' : (Number(cells[2]) + 0.5 * month ** 2).toFixed(1));
  const { shown, report } = await fit(visits({ ...OWN_LEVELS, change }), {
    ...LEVELS,
    k: '2',
    missing: 'use',
    degree: '2',
  });
  expect(shown.groups.map(({ responses }) => responses.coefficients[2][0])).toEqual(
    tabulate(2, () => expect.closeTo(0.5, 0.7)),
  );
  expect(alternating(groupsOf(report.rows))).toBe(true);
});

test.each<[string, Design, number, boolean]>([
  ['two slopes at levels of their own', OWN_LEVELS, 2, true],
  ['a spread of levels', { ...OWN_LEVELS, slope: () => 2 }, 1, true],
  ['a spread of slopes', { ...OWN_LEVELS, slope: (_, normal) => 2 + normal() }, 1, true],
  ['two levels with a gap between them', { slope: () => 2, level: (p, normal) => 20 * (p % 2) + normal() }, 2, false],
])('check finds the subjects by itself: %s', async (_, design, k, hasLevels) => {
  const { report, shown, json } = await check(visits(design).csv);
  expect([shown.k, report.covariates, report.subjectColumn]).toMatchObject([
    k,
    ['month'],
    { name: 'patient', hasLevels },
  ]);
  expect(report.choices.join()).toContain('Kept the rows of each patient in one group');
  expect(json).not.toMatch(/"P\d/);
});

test('groups that have nothing to do with the subjects stay with the rows, and so do any under "none"', async () => {
  const change: Design['change'] = (cells, patient, month) =>
    (cells[2] = (Number(cells[2]) + 7 * month * (((patient * month * month + (patient >> 2) + month) % 5) % 2)).toFixed(
      1,
    ));
  const [byRow, none] = [
    await check(visits({ slope: () => 2, change }).csv),
    await check(visits().csv, {}, { subject: 'none' }),
  ];
  expect([byRow.shown.k, byRow.report.subjectColumn, none.report.subjectColumn]).toEqual([2, undefined, undefined]);
  expect(byRow.report.choices.join()).toContain('The groups belong to the rows');
});

test.each<[Design['change'], object, RegExp]>([
  [
    (cells, patient, month) => (cells[0] = `${patient} ${month}`),
    {},
    /names rows and not subjects\. Choose the column/,
  ],
  [(cells) => (cells[0] = 'Ada'), {}, /only one value.* Choose the column/],
  [(cells, patient) => (cells[1] = patient), LEVELS, /"month" is constant within each "patient"/],
  [undefined, { trim: '0.1' }, /Leave out --trim or --subject/],
])('what cannot be kept together is refused with a remedy: %#', async (change, options, message) => {
  await expect(fit(visits({ change }), options)).rejects.toThrow(message);
});

test.each([
  ['known groups that part a subject', { known: 'stage' }, {}, 60],
  ['more groups than there are subjects', {}, { k: '7' }, 6],
])('check does without the subjects that it would choose, given %s', async (_, columns, options, patients) => {
  const { csv } = tableOf('patient,stage,month,score', 360, (row, { uniform, normal }) => {
    const [patient, month] = [row % patients, 12 * uniform()];
    const stage = row < 2 * patients ? (row < patients ? 'early' : 'late') : '';
    return [`P${patient}`, stage, month.toFixed(1), (60 + (patient % 2 ? 3 : -1) * month + normal()).toFixed(1)];
  });
  const line = { covariates: ['month'], responses: ['score'] };
  expect((await check(csv, {}, line)).report.subjectColumn?.name).toBe('patient');
  expect((await check(csv, options, { ...line, ...columns })).report.subjectColumn).toBeUndefined();
});
