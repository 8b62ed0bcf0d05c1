import { readFileSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import type { RawFinding, Witness } from '../../src/checking/witness';
import { WITNESSES } from '../../src/checking/witnesses/list';
import { check, scored } from '../support/fit';
import { people } from '../support/tables';

const witnesses = WITNESSES as Witness<unknown>[];
const { length } = witnesses;
afterEach(() => void witnesses.splice(length));

function addWitness(...findings: Partial<RawFinding>[]) {
  const usual = { line: 62, lastLine: 62, positions: [0], score: 20, evidence: 'It is odd.' };
  witnesses.push({
    name: 'test',
    description: 'odd things',
    learn: () => ({ rule: 1 }),
    recall: (saved) => saved,
    check: () => ({ checked: [0], findings: findings.map((doubt) => ({ ...usual, ...doubt })) }),
  });
}

test('the report lists each finding with its fix, and names the columns that were not checked', async () => {
  const { report } = await check(people({ 1: '1684' }, 'Person no. '), { k: '1' });
  expect(report.findings).toMatchObject([
    {
      line: 62,
      columns: ['height'],
      witness: 'cell score',
      fix: [{ column: 'height', previous: '1684', text: '168.4' }],
    },
  ]);
  expect(report.unchecked).toEqual([{ column: 'name', reason: 'holds names or free text' }]);
});

test("a further witness's findings are findings, rank their rows, and come again from a saved report", async () => {
  addWitness({ corrections: [{ position: 0, value: 'Ada' }] }, { line: 9, lastLine: 9, positions: [], score: 30 });
  const { report, json } = await check(people(), { k: '1' });
  expect(report.findings).toMatchObject([
    { line: 9, columns: [], witness: 'test', message: 'It is odd.' },
    { line: 62, columns: ['name'], suggestion: [{ previous: 'P60x', text: 'Ada' }] },
  ]);
  expect([report.rows[60].score, report.unchecked]).toEqual([20, []]);
  expect((await scored(json, people())).findings).toEqual(report.findings);
});

test('a cell that two witnesses doubt is listed once, with the fix that one of them has', async () => {
  addWitness({ positions: [1], score: 99 });
  const { report } = await check(people({ 1: '1684' }), { k: '1' });
  expect(report.findings).toMatchObject([{ witness: 'cell score', slip: 'decimal point' }]);
});

test('the order of the columns does not change the cells to check', async () => {
  const cellsOf = async (csv: string) =>
    (await check(csv)).report.findings.map(({ line, columns }) => `${line} ${columns}`);
  const sample = readFileSync('media/sample/deliveries.csv', 'utf8');
  const reversed = sample.replace(/.+/g, (row) => row.split(',').reverse().join());
  expect([await cellsOf(sample), await cellsOf(reversed)]).toEqual([['9 minutes'], ['9 minutes']]);
});
