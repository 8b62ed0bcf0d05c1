import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { followRename, recallChoice, recallConfirmed, rememberChoice } from '../../../src/editor/state/choices';
import { fileKey } from '../../../src/editor/workbench/file-key';
import { check, fit } from '../../support/fit';

const URI = 'file:///data/shops.csv';
const SHOPS = readFileSync('test/fixtures/shops.csv', 'utf8');

function storage() {
  const values = JSON.parse(readFileSync('test/fixtures/storage-v1.json', 'utf8'));
  return {
    keys: () => Object.keys(values),
    get: (key: string, fallback?: unknown) => values[key] ?? fallback,
    update: async (key: string, value: unknown) => void (values[key] = value),
  };
}

test('a choice that was remembered without a command keeps its meaning: no transforms, and no rows with gaps', async () => {
  const request = recallChoice(storage(), URI)!;
  const { report } = await fit({ csv: SHOPS, request }, request.options);
  expect([report.formatVersion, report.covariates, report.skipped.length]).toEqual([1, ['area', 'footfall'], 8]);
});

test('a cell that was called correct is known again when the rows are in another order', async () => {
  const [header, ...rows] = SHOPS.trim().split('\n');
  const { analysis } = await check([header, ...rows.reverse()].join('\n'), { k: '1' });
  const rent = analysis.check.findings.find(({ cells }) => cells[0].column === 'rent')!;
  expect(recallConfirmed(storage(), URI)).toEqual([rent.key]);
});

test.each([
  [URI, 'file:///data/rents.csv', 'file:///data/rents.csv'],
  ['file:///data', 'file:///old/2024', 'file:///old/2024/shops.csv'],
  ['file:///dat', 'file:///other', URI],
])('after %s is renamed to %s, what was remembered is under %s', async (from, to, now) => {
  const store = storage();
  await followRename(store, from, to);
  expect([recallChoice(store, now), recallConfirmed(store, now)]).toEqual([
    recallChoice(storage(), URI),
    recallConfirmed(storage(), URI),
  ]);
  expect(recallConfirmed(store, URI).length > 0).toBe(now === URI);
});

test('nothing is remembered of an untitled file', async () => {
  const store = storage();
  await rememberChoice(store, 'untitled:Untitled-1', recallChoice(store, URI));
  expect(recallChoice(store, 'untitled:Untitled-1')).toBeUndefined();
});

test.each([
  ['win32', 'file:///c%3A/Data/%C3%89.CSV', 'file:///c%3A/data/%C3%A9.csv', true],
  ['darwin', 'file:///Data/%C3%89.csv', 'file:///data/e%CC%81.csv', true],
  ['linux', 'file:///Data/a.csv', 'file:///data/a.csv', false],
  ['win32', 'vscode-vfs://host/A.csv', 'vscode-vfs://host/a.csv', false],
])('on %s, whether %s and %s are one file: %s', (platform, one, other, isSame) => {
  expect(fileKey(one, platform) === fileKey(other, platform)).toBe(isSame);
});

test('columns that were stored as suggested may still be left out', () => {
  const request = { command: 'check', responses: ['rent'], covariates: ['area'], suggested: ['area'], options: {} };
  const store = { ...storage(), get: () => [{ uri: URI, request }] };
  expect(recallChoice(store, URI)?.dispensable).toEqual(['area']);
});
