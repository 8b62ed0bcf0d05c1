import { expect, test } from 'vitest';
import { reviewed, sarifText } from '../../../src/analysis/export/sarif';
import { tabulate } from '../../../src/common/arrays';
import { check } from '../../support/fit';
import { people } from '../../support/tables';

const findingsIn = async (csv: string) => (await check(csv, { k: '1' })).analysis.check.findings;
const runOf = (...tables: Parameters<typeof sarifText>[0]) => JSON.parse(sarifText(tables, '1.0.0')).runs[0];
const SPOILT = people({ 1: '1684' }).replace(/^P9x.*/m, 'P9x,170,"two\nlines",41,7');

test('every rule is described, and every region has its four ends', async () => {
  const { tool, results } = runOf(reviewed('t.csv', await findingsIn(SPOILT)));
  const text = { text: expect.stringMatching(/\w/) };
  for (const rule of tool.driver.rules)
    expect(rule).toMatchObject({ shortDescription: text, fullDescription: text, help: text });
  expect(results).toMatchObject([
    { locations: [{ physicalLocation: { region: { startLine: 63, startColumn: 6, endLine: 63, endColumn: 10 } } }] },
    { locations: [{ physicalLocation: { region: { startLine: 11, startColumn: 1, endLine: 12, endColumn: 12 } } }] },
  ]);
});

test('an alert keeps its fingerprint when its row moves, and no two share one', async () => {
  const hashesOf = async (csv: string) => {
    const findings = await findingsIn(csv);
    const { results } = runOf(reviewed('t.csv', [...findings, findings[0]]));
    return results.map(
      ({ partialFingerprints }: { partialFingerprints: Record<string, string> }) =>
        partialFingerprints.primaryLocationLineHash,
    );
  };
  const hashes = await hashesOf(SPOILT);
  expect([new Set(hashes).size, await hashesOf(SPOILT.replace(/^P3x.*\n/m, ''))]).toEqual([3, hashes]);
});

test('of more findings than code scanning keeps, the worst of all tables are kept, and that is said', async () => {
  const [finding] = await findingsIn(SPOILT);
  const table = (uri: string, count: number, score: number) =>
    reviewed(
      uri,
      tabulate(count, () => ({ ...finding, score })),
    );
  const { results, invocations } = runOf(table('mild.csv', 6000, 10), table('bad.csv', 3, 40));
  expect([results.length, JSON.stringify(results).split('bad.csv').length - 1]).toEqual([5000, 3]);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toBe(
    'These are the worst 5,000 of 6,003 findings.',
  );
});
