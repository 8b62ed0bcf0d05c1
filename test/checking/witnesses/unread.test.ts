// What could not be read, or was left out on a guess, is never passed in silence.
import { expect, test } from 'vitest';
import { check, scored } from '../../support/fit';
import { people } from '../../support/tables';

const ONE = { k: '1' };
const ROW = 'P60x,168.4,66.1,40.6';
const found = ({ findings }: { findings: readonly { line: number; witness: string }[] }) =>
  findings.map(({ line, witness }) => `${line} ${witness}`);

test.each([
  ['a number too many', 'P60x,168.4,66,1,40.6'],
  ['a word too many', `${ROW},measured twice`],
  ['a cell too few', 'P60x,168.4,66.1'],
  ['a merge conflict', `<<<<<<< ours\n${ROW}\n=======\nP60x,168.5,66.1,40.6\n>>>>>>> theirs`],
])('%s is a finding, also under a saved report', async (_name, text) => {
  const csv = people().replace(ROW, text);
  const [{ report }, { json }] = [await check(csv, ONE), await check(people(), ONE)];
  expect([found(report), found(await scored(json, csv))]).toEqual([['62 malformed'], ['62 malformed']]);
});

test('a second table, which is not read, is a finding', async () => {
  const { report } = await check(`${people()}\nsite,low,high,mean\nA,1,2,3\nB,2,3,4\n`, ONE);
  expect(found(report)).toContain('153 malformed');
});

test('empty cells that are left off the end by custom, notes and totals are no findings', async () => {
  const ragged = people().replace(/^(P\d*[05]x,.*),.*$/gm, '$1');
  for (const csv of [ragged, `${people()}Source: a survey\n`, `${people()}Grand total,1\n`])
    expect(found((await check(csv, ONE)).report)).toEqual([]);
});

test('an edited row that is still malformed stays a finding', async () => {
  const { json } = await check(people(), ONE);
  expect(found(await scored(json, people().replace(ROW, `${ROW},7`)))).toEqual(['62 malformed']);
});

test('a guessed code is a finding, unless it is customary or was named', async () => {
  const twice = (value: string) => `${people({ 1: value })}Q1x,${value},66.3,40.7\n`;
  const { report, json } = await check(twice('1750'), ONE);
  for (const each of [report, await scored(json, twice('1750'))])
    expect(found(each)).toEqual(['62 codes', '152 codes']);
  expect(found((await check(twice('-9999'), ONE)).report)).toEqual([]);
  expect(found((await check(twice('1750'), { ...ONE, missingCodes: '1750' })).report)).toEqual([]);
});

test.each([
  [`version https://git-lfs.github.com/spec/v1\noid sha256:${'4d7a'.repeat(16)}\nsize 12345\n`, /git lfs pull/],
  ['/annex/objects/SHA256E-s12345--4d7a.csv\n', /git annex get/],
  ['<!DOCTYPE html>\n<title>404</title>\n', /web page/],
])('what stands in for a table is refused: %#', async (text, remedy) => {
  await expect(check(text)).rejects.toThrow(remedy);
});
