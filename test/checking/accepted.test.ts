import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import schema from '../../media/accepted.schema.json';
import { acceptedText, NONE_ACCEPTED, readAccepted } from '../../src/checking/accepted';
import { entriesFor } from '../../src/checking/accepted-files';
import { FindingIndex } from '../../src/checking/accepted-rows';
import { acceptedAmong, entriesAccepting, type CalledCorrect } from '../../src/checking/called-correct';
import { confirmationsOf } from '../../src/checking/confirmed';
import type { Finding } from '../../src/checking/findings';
import { analyse } from '../../src/analysis/analyse';
import { check } from '../support/fit';
import { BARE, people, tableOf } from '../support/tables';

const analysed = async (csv: string) => (await check(csv, { k: '1' })).analysis;
/** The lines of the findings that are accepted. */
async function acceptedIn(csv: string, calledCorrect: CalledCorrect) {
  const { check, table } = await analysed(csv);
  return [...acceptedAmong(check.findings, calledCorrect, table)].map(({ line }) => line).sort((a, b) => a - b);
}
const unnamed = (csv: string) => csv.replace(/^[^,]*,/gm, '');
const reversed = (csv: string) => {
  const [header, ...rows] = csv.trim().split('\n');
  return [header, ...rows.reverse()].join('\n');
};

test('the first version of the file is read, and accepts its value', async () => {
  const { accepted } = readAccepted(readFileSync('test/fixtures/accepted-v1.json', 'utf8'), 'it');
  expect(await acceptedIn(people({ 1: '1684' }), { entries: accepted })).toEqual([62]);
});

/** Every tenth row has a pressure of 0, and its first cells are like those of the others. Row 40 is on line 42. */
const clinic = (change: (rows: unknown[][]) => unknown = () => undefined) => {
  const { csv } = tableOf('ward,sex,smoker,floor,age,mass,pressure', 200, (row, { normal }) => [
    ...['A', 'f', 'no', 'top'].map((text, column) => (row % 10 === 0 || (row >> column) % 2 ? text : 'other')),
    (50 + 9 * normal()).toFixed(1),
    (70 + 9 * normal()).toFixed(1),
    row % 10 === 0 ? 0 : Math.round(120 + 9 * normal()),
  ]);
  const [header, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  change(rows);
  return [header, ...rows].join('\n');
};

describe.each([
  [
    'the shared file',
    (chosen: Finding, all: readonly Finding[]) => ({ entries: [new FindingIndex(all).entryFor(chosen)] }),
  ],
  [
    'the editor',
    (chosen: Finding, all: readonly Finding[]) => ({ entries: [], confirmed: confirmationsOf([chosen], all) }),
  ],
])('an acceptance in %s', (_name, accepting) => {
  async function accept(csv: string, line: number, column?: string) {
    const { findings } = (await analysed(csv)).check;
    return accepting(
      findings.find((each) => each.line === line && (!column || each.cells[0].column === column))!,
      findings,
    );
  }

  test.each([String, unnamed])('survives a sort, and lapses with its value or in another row: %#', async (form) => {
    const accepted = await accept(form(people({ 1: '1684.0' })), 62);
    const tables = [
      reversed(people({ 1: '1684' })),
      people({ 1: '1685' }),
      people({ 0: 'Q60x', 1: '1684', 2: '66.3', 3: '40.7' }),
    ];
    expect(await Promise.all(tables.map((csv) => acceptedIn(form(csv), accepted)))).toEqual([[91], [], []]);
  });

  test('covers its own row among many alike, no later copy, and no other once that is gone', async () => {
    const accepted = await accept(clinic(), 42);
    expect(await acceptedIn(clinic(), accepted)).toEqual([42]);
    expect(
      await acceptedIn(
        clinic((rows) => rows.push(rows[40])),
        accepted,
      ),
    ).toEqual([42]);
    expect(
      await acceptedIn(
        clinic((rows) => rows.splice(40, 1)),
        accepted,
      ),
    ).toEqual([]);
  });

  test.each([0, 1, 2, 3, 4, 5])('outlasts a fix to cell %i of its row', async (position) => {
    const fixed = clinic((rows) => (rows[50][position] = position < 4 ? 'other' : Number(rows[50][position]) + 1));
    expect(await acceptedIn(fixed, await accept(clinic(), 52))).toEqual([52]);
  });

  test('outlasts the fix of another cell that was in doubt, in a row with little else', async () => {
    const accepted = await accept(unnamed(people({ 1: '1684', 2: '661' })), 62, 'height');
    expect(await acceptedIn(unnamed(people({ 1: '1684' })), accepted)).toEqual([62]);
  });

  test('does not pass to a row that differs from its own in one cell', async () => {
    const withTwin = (rows: unknown[][]) => rows.push(rows[40].with(4, 77));
    const accepted = await accept(clinic(withTwin), 42);
    expect(
      await acceptedIn(
        clinic((rows) => [withTwin(rows), rows.splice(40, 1)]),
        accepted,
      ),
    ).toEqual([]);
  });
});

test('accepting all leaves nothing, copies included, and an entry of the first kind still covers every row that has its cells', async () => {
  const csv = clinic((rows) => rows.push(rows[40], rows[40]));
  const analysis = await analysed(csv);
  const entries = entriesAccepting(analysis, { entries: [] });
  expect([entries.length, entriesAccepting(analysis, { entries })]).toEqual([analysis.check.findings.length, []]);
  expect(await acceptedIn(csv, { entries: [{ row: { ward: 'A' }, values: { pressure: '0' } }] })).toHaveLength(22);
});

test('a value that was accepted is fitted, and no longer set aside as a typo', async () => {
  const csv = people({ 2: '6.6' });
  const before = await analysed(csv);
  const calledCorrect = { entries: entriesAccepting(before, { entries: [] }) };
  const after = await analyse(
    csv,
    { command: 'check', ...BARE, options: { k: { least: 1, most: 1 } } },
    { calledCorrect },
  );
  expect([before.report.setAside, after.report.setAside, entriesAccepting(after, calledCorrect)]).toEqual([
    [62],
    [],
    [],
  ]);
});

test.each([true, false])('a name in another case is the table where the file system says so: %s', async (isSame) => {
  const accepted = ['Data/UP.csv', 'data/up.csv', 'data/other.csv'].map((file) => ({ file, row: {}, values: {} }));
  const files = [{ folder: ['', 'home'], content: { version: 1, accepted } }];
  const entries = await entriesFor(['', 'home', 'data', 'up.csv'], files, () => isSame);
  expect(entries).toEqual(accepted.slice(Number(!isSame), 2));
});

test('the text is sorted, has each entry once on a line, keeps what it does not know, and suits the schema', () => {
  const entry = (file: string) => ({ file, row: { constructor: 'Ada' }, values: { height: '1' }, copy: 1 });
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
