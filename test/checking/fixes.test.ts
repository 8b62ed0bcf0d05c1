import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse';
import { tableWithFixes } from '../../src/analysis/export/tables';
import { labelledBy } from '../../src/analysis/report/labelled';
import { readSavedFit } from '../../src/analysis/report/saved-fit';
import { scoreTable } from '../../src/analysis/score';
import { withoutAccepted } from '../../src/checking/fixes';
import { parseOptions } from '../../src/fitting/request/options';
import { placeIn } from '../../src/table/csv/places';
import { check } from '../support/fit';
import { BARE, people, tableOf } from '../support/tables';

async function mended(source: string | Uint8Array, request = {}) {
  const analysis = await analyse(source, { command: 'check', ...BARE, options: parseOptions({ k: 1 }), ...request });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  const bytes = Buffer.from(tableWithFixes({ source, reading: {}, labelled }).bytes);
  return { bytes, suspects: analysis.check.findings, form: analysis.form };
}

test.each([
  ['shift_jis', '山田太郎'],
  ['gbk', '张伟王芳'],
  ['euc-kr', '김민준'],
  ['windows-1252', 'Zoë Müller'],
])('in %s a fix keeps every other byte, and its cell is found in wrongly decoded text too', async (encoding, name) => {
  const source = iconv.encode(people({ 1: '1684' }, name), encoding);
  const { bytes, suspects, form } = await mended(source);
  expect(bytes).toEqual(iconv.encode(people({}, name), encoding));
  const shown = source.toString('utf8').split('\n')[61];
  const { start, end } = placeIn(shown, suspects[0].cells[0].position, form)!;
  expect(shown.slice(start, end)).toBe('1684');
});

test("a fix has its column's decimal mark, and not the file's", async () => {
  const commas = (csv: string) => csv.replaceAll(',', ';').replace(/^([^;]*;\d+)\./gm, '$1,');
  expect((await mended(commas(people({ 1: '1684' })))).bytes.toString()).toBe(commas(people()));
});

test('a 0 for missing is not emptied', async () => {
  const { bytes, suspects } = await mended(people({ 1: '0' }));
  expect([suspects[0].slip?.name, bytes.toString()]).toEqual(['zero for missing', people({ 1: '0' })]);
});

test('a swap is made whole, and calling one half correct withdraws it from the other', async () => {
  const { bytes, suspects } = await mended(people({ 1: '66.1', 2: '168.4' }));
  const swapped = suspects.filter(({ line }) => line === 62);
  expect([swapped.map(({ fix }) => fix?.length), bytes.toString()]).toEqual([[2, 2], people()]);
  expect(withoutAccepted(swapped, (suspect) => suspect === swapped[0])).toEqual([
    { ...swapped[1], slip: undefined, corrections: undefined, fix: undefined },
  ]);
});

const day = (days: number) => new Date(days * 864e5).toISOString().slice(0, 10).split('-').reverse().join('.');
const stays = (isSwapped: boolean, write: (days: number) => unknown = day) =>
  tableOf('guest,price,arrival,departure', 150, (row, { normal }) => {
    const arrival = Math.round(19_800 + 60 * normal());
    const days = [arrival, arrival + Math.round(40 + normal())];
    const [first, second] = isSwapped && row === 60 ? days.reverse() : days;
    return [`G${row}x`, (arrival - 19_000 + normal()).toFixed(1), day(first), write(second)];
  }).csv;
const DATED = { covariates: ['price', 'arrival'], responses: ['departure'] };

test('two dates that changed places are written as dates', async () => {
  const [{ suggestion }] = (await mended(stays(true), DATED)).suspects;
  const [, , arrival, departure] = stays(false).split('\n')[61].split(',');
  expect(Object.fromEntries(suggestion!.map(({ column, text }) => [column, text]))).toEqual({ arrival, departure });
});

test('a date is never said to have changed places with a number', async () => {
  const { suspects } = await mended(stays(true, String), DATED);
  expect(suspects.filter(({ line }) => line === 62)).not.toEqual([]);
  expect(suspects.filter(({ slip }) => slip?.name === 'swapped cells')).toEqual([]);
});

test("an edited row is read with the file's formats, which its first rows do not show", async () => {
  const { csv } = tableOf('name;load;cost', 150, (row, { normal }) => {
    const load = Math.round(2000 + 300 * normal());
    const written = `${String(load).replace(/\d{3}$/, '.$&')}${row > 100 ? ',5' : ''}`;
    return [[`P${row}x`, written, (load / 10 + 2 * normal()).toFixed(2)].join(';')];
  });
  const { json } = await check(csv, { k: '1' });
  const text = csv.replace(/^P5x.*$/m, 'Q5y;2.000;200.00');
  const { table, check: edited } = await scoreTable(text, readSavedFit(Buffer.from(json)));
  expect([table.lines[5], table.columns[0].values[5], edited.findings]).toEqual([7, 2000, []]);
});
