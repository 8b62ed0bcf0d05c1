// A fix is what the table proves. Anything less is a suggestion.
import { expect, test } from 'vitest';
import { check, fit, scored } from '../support/fit';
import { people, tableOf, type Draws } from '../support/tables';

const ONE = { k: '1' };

/** Each correction that is offered, as its kind and its new texts. */
async function offered(csv: string) {
  return (await check(csv, ONE)).report.findings.flatMap(({ fix, suggestion }) => [
    ...(fix ? [`fix ${fix.map(({ text }) => text).join()}`] : []),
    ...(suggestion ? [`suggest ${suggestion.map(({ text }) => text).join()}`] : []),
  ]);
}

/** The rows in `changes` have those cells changed. */
const table =
  (header: string, rows: number, cells: (row: number, draws: Draws) => unknown[]) =>
  (changes: Record<number, Record<number, unknown>>) =>
    tableOf(header, rows, (row, draws) => Object.assign(cells(row, draws), changes[row])).csv;

const towns = table('country,unit', 300, (row) => [['Gambia', 'Ireland', 'Peru'][row % 3], ['MW', 'kW'][row % 2]]);
const places = table('site,longitude', 200, (row, { normal }) => [`S${row}x`, (-95 + 2 * normal()).toFixed(3)]);
const bills = table('payee,amount', 200, (row, { uniform }) => [`P${row}x`, (-5 - 150 * uniform()).toFixed(2)]);
const serials = table('plant,output', 200, (row, { uniform }) => [`P${row}x`, Math.round(41_000 + 2500 * uniform())]);
const orders = table('net,tax,shipping,total', 300, (row, { normal }) => {
  const parts = row === 40 ? [43.21, 8.64, 5.5] : [40 + 9 * normal(), 8 + 2 * normal(), 5 + normal()];
  const rounded = parts.map((part) => part.toFixed(2));
  return [...rounded, rounded.reduce((total, part) => total + Number(part), 0).toFixed(2)];
});
const deaths = table('date,north,south,total', 200, (row) => {
  const [north, south] = [1000 + 17 * row + (row % 7), 500 + row ** 2 + (row % 5)];
  return [new Date(Date.UTC(2023, 0, 1 + row)).toISOString().slice(0, 10), north, south, north + south];
});

test.each([
  ['a moved decimal point that the row pins down', people({ 1: '1684' }), ['fix 168.4']],
  ['two cells that changed places', people({ 1: '66.1', 2: '168.4' }), ['fix 66.1,168.4', 'fix 168.4,66.1']],
  ['a letter among digits', people({ 3: '4O.6' }), ['fix 40.6']],
  ['a part that falls out of its own series, and breaks the sum', deaths({ 70: { 1: 2150 } }), ['fix 2190']],
])('%s is a fix', async (_name, csv, expected) => {
  expect((await offered(csv)).toSorted()).toEqual(expected.toSorted());
});

test.each([
  ['a changed letter', towns({ 40: { 0: 'Iceland' } }), ['suggest Ireland']],
  ['a change of case', towns({ 40: { 1: 'mW' } }), ['suggest MW']],
  ['a flipped sign', places({ 40: { 1: '95.123' } }), ['suggest -95.123']],
  ['a value that only a wide range speaks for', bills({ 40: { 1: '-950.00' } }), ['suggest -95.00']],
  ['a digit that would have to be made up', serials({ 40: { 1: 2154 } }), ['suggest 42154']],
  ['another unit', people({ 1: '427.7' }), ['suggest 168.4']],
  ['a letter that may be a unit', people({ 1: '17l' }), ['suggest 171']],
  ['a part whose total was computed from it', orders({ 40: { 0: '432.10', 3: '446.24' } }), []],
])('%s is no fix', async (_name, csv, expected) => {
  expect((await offered(csv)).filter((each) => expected.length > 0 || each.startsWith('fix'))).toEqual(expected);
});

test('a value that recurs is no fix, though each would be one alone', async () => {
  const once = people({ 1: '1684' });
  const twice = `${once}Q1x,1684,66.3,40.7\n`;
  expect([await offered(once), await offered(twice)]).toEqual([['fix 168.4'], ['suggest 168.4', 'suggest 168.4']]);
});

test.each(['66.35', '48.35', '57.53'])('a total of %s for 57.35 is listed, and no term is mended', async (total) => {
  const { findings } = (await check(orders({ 40: { 3: total } }), ONE)).report;
  expect([findings.map(({ line }) => line), findings.filter(({ fix }) => fix)]).toEqual([[42], []]);
});

test('a fit of named columns, and a saved one, prove a fix as a check does, but not from a few rows', async () => {
  const csv = people({ 1: '1684' });
  const { report, json } = await fit(
    { csv, request: { covariates: ['weight', 'shoe'], responses: ['height'], options: {} } },
    ONE,
  );
  const few = csv
    .split('\n')
    .filter((_, line) => line % 61 === 0)
    .join('\n');
  const kinds = [report, await scored(json, csv), await scored(json, few)].map(
    ({ findings: [{ fix, suggestion }] }) => [fix?.[0].text, suggestion?.[0].text],
  );
  expect(kinds).toEqual([
    ['168.4', undefined],
    ['168.4', undefined],
    [undefined, '168.4'],
  ]);
});

test('swapped digits are not suggested where the rest of the row expects another value', async () => {
  const { csv } = tableOf('left,right', 240, (row, { normal }) => {
    const span = row === 100 ? 19.6 : 18.5 + 1.9 * normal();
    return [span.toFixed(1), row === 100 ? 41.9 : (span + 0.4 * normal()).toFixed(1)];
  });
  const [finding] = (await check(csv, ONE)).report.findings;
  expect(finding).toMatchObject({ line: 102, columns: ['right'] });
  expect(finding.expected).toBeCloseTo(19.6, 0);
  expect(finding.correction).not.toBe(14.9);
});
