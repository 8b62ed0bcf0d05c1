import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import schema from '../../media/accepted.schema.json';
import { acceptanceOf, acceptedBy, acceptedText, NONE_ACCEPTED, readAccepted } from '../../src/checking/accepted';
import { check } from '../support/fit';
import { people } from '../support/tables';

const findingsIn = async (csv: string) => (await check(csv, { k: '1' })).analysis.check.findings;
const unnamed = (csv: string) => csv.replace(/^[^,]*,/gm, '');
const reversed = (csv: string) => {
  const [header, ...rows] = csv.trim().split('\n');
  return [header, ...rows.reverse()].join('\n');
};

test('the first version of the file is read, and accepts its value', async () => {
  const { accepted } = readAccepted(readFileSync('test/fixtures/accepted-v1.json', 'utf8'), 'it');
  expect((await findingsIn(people({ 1: '1684' }))).map(acceptedBy(accepted))).toEqual([true]);
});

test.each([String, unnamed])(
  'an entry survives a sort, and lapses with its value or in another row: %#',
  async (form) => {
    const isAccepted = acceptedBy(
      (await findingsIn(form(people({ 1: '1684.0' })))).map((each) => acceptanceOf('t.csv', each)),
    );
    const tables = [
      reversed(people({ 1: '1684' })),
      people({ 1: '1685' }),
      people({ 0: 'Q60x', 1: '1684', 2: '66.3' }),
    ];
    const verdicts = await Promise.all(tables.map(async (csv) => (await findingsIn(form(csv))).map(isAccepted)));
    expect(verdicts).toEqual([[true], [false], [false]]);
  },
);

test('the text is sorted, has each entry once on a line, keeps what it does not know, and suits the schema', () => {
  const entry = (file: string) => ({ file, row: { constructor: 'Ada' }, values: { height: '1' } });
  const before = readAccepted(
    JSON.stringify({ ...NONE_ACCEPTED, owner: 'lab', accepted: [{ ...entry('c'), why: 'measured' }] }),
    'it',
  );
  const text = acceptedText(before, [entry('b'), entry('a'), entry('b')]);
  expect(text.match(/^ +\{"file":"\w"/gm)?.map((line) => line.at(-2))).toEqual(['a', 'b', 'c']);
  expect(readAccepted(text, 'it')).toEqual({
    version: 1,
    owner: 'lab',
    accepted: [entry('a'), entry('b'), { ...entry('c'), why: 'measured' }],
  });
  expect(new Ajv().validate(schema, JSON.parse(text))).toBe(true);
});

test.each([
  ['{', /not valid JSON/],
  ['<<<<<<< ours\n{}', /merge conflict/],
  ['{"version":1,"accepted":[{"file":"a","row":{},"values":{"x":1}}]}', /"accepted.0.values" is missing or invalid/],
  ['{"version":2}', /newer.*Update/],
])('%s is refused', (text, message) => {
  expect(() => readAccepted(text, 'it')).toThrow(message);
});
