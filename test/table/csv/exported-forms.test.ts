// The forms in which survey tools, loggers, banks and statistics offices save a table.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readLayout } from '../../../src/table/csv/layout';
import { openCsv } from '../../../src/table/csv-sheet';
import { rewriteTable } from '../../../src/table/csv/rewrite';
import { CLEAN, DOSES, GAINS, HEADER, read, rows } from '../read';

const SPACED = rows((dose, gain, name) => `${name}  ${dose}  ${gain}`);
const eachLine = (text: string, change: (line: string) => string) => text.replace(/.+/g, change);

test.each<[string, string, RegExp, string[]?]>([
  [
    'no name for the last column, after dates',
    `date,dose,gain\n${rows((dose, gain, _, row) => `2024-01-0${row + 1},${dose},${gain},7${row}`)}`,
    /last column is called "column 4"/,
  ],
  [
    'no name for the last column, after labels',
    HEADER + rows((dose, gain, name, row) => `${name},${dose},${gain},7${row}`),
    /last column/,
  ],
  [
    'no name for the last column, after measurements',
    `dose,gain\n${rows((dose, gain, _, row) => `${dose},${gain},7${row}`)}`,
    /last column/,
  ],
  ['row names without quotes', `dose,gain\n${rows()}`, /row names/],
  [
    'years as names',
    `geo\t2021 \t2022 \n${rows((dose, gain, name, row) => `${name}\t${dose} \t${gain} ${['e', '', 'bp'][row % 3]}`)}`,
    /"e" and "bp" after a number was taken for a status/,
    ['2021', '2022'],
  ],
  ['dates as names', `place,1/22/2020,1/23/2020\n${rows()}`, /^$/, ['1/22/2020', '1/23/2020']],
  [
    'times as names',
    `plot,10 min,20 min\n${rows((dose, gain, name) => `${name},${dose} mg,${gain} mg`)}`,
    /in "mg"/,
    ['10 min', '20 min'],
  ],
  [
    'questions under the names',
    `${HEADER}Which plot?,How much did you apply?,What was the gain in weight\n${rows()}`,
    /Line 2 under the header/,
  ],
  [
    'questions and ids under the names',
    `${HEADER}Plot name,How much was applied?,How much did it gain?\n"{""id"":1}","{""id"":2}","{""id"":3}"\n${rows()}`,
    /Lines 2 and 3/,
  ],
  [
    "a logger's four rows",
    `TOA5,Station,CR300,1042,OS.7\nplot,dose,gain\nTS,Volts,degC\n,Avg,Avg\n${rows()}`,
    /Line 2 was taken as the header/,
  ],
  ['labels under the names', `${HEADER}Plot name,Dose given,Gain observed\n${rows()}`, /Line 2 under/],
  ['short questions above ids', `${HEADER}Plot,Dose,Gain\n{a},{b},{c}\n${rows()}`, /Lines 2 and 3/],
  ['one whole line in quotes', CLEAN.replace(/p4(.*)/, '"""p, 4""$1"'), /Whole lines/],
  [
    'units of two words, and stars',
    HEADER + rows((dose, gain, name, row) => `${name},${dose} sq ft,${gain}${row % 3 ? '' : '*'}`),
    /"sq ft"[^]*"\*" after a number/,
  ],
  ['types under the names', `${HEADER}string,double,double\n${rows()}`, /Line 2 under/],
  ['names and units behind a #', `#plot dose gain\n#id mg g\n${SPACED}`, /Line 2 under/],
  ['names behind a # and a remark', `# plot,dose,gain\n# measured at noon\n${rows()}`, /^$/],
  ['names behind #Fields:', `#Version: 1.0\n#Fields: plot dose gain\n${SPACED}`, /Line 2 was taken/],
  ['cells as formulas', CLEAN.replace(/[^,\n]+/g, '="$&"'), /^$/],
  [
    'whole lines in quotes',
    eachLine(CLEAN.replace('p2', '""a, b""'), (line) => `"${line}";;`),
    /Whole lines are in quotes/,
  ],
  [
    'quotes after a backslash',
    CLEAN.replace('p2', String.raw`"a \"big\", wet one"`).replace('p5', String.raw`"12\""`),
    /backslash/,
  ],
  ['a path that ends in a backslash', CLEAN.replace('p2', '"C:\\data\\"'), /^$/],
  [
    'units after a space',
    HEADER + rows((dose, gain, name) => `${name},${dose} mg/dL,${gain} °C`),
    /"dose" was read as numbers in "mg\/dL"/,
  ],
  [
    'units of any name, with no space',
    HEADER + rows((dose, gain, name) => `${name},${dose}widgets,${gain}kg`),
    /in "widgets"/,
  ],
  [
    'CR and DR',
    HEADER + rows((dose, gain, name) => `${name},${dose} CR,${gain.startsWith('-') ? `${gain.slice(1)}DR` : gain}`),
    /DR was read as negative/,
  ],
  ['a grand total above the rows', `${HEADER}All plots,12884.2,103.66\n${rows()}`, /left out: line 2/],
  [
    'a product called Total',
    CLEAN.replace('p3', 'Total').replace('p5', 'Fresh Mint Total').replace('p6', 'Total Whole Grain'),
    /^$/,
  ],
  [
    'totals of regions',
    CLEAN.replace('p4', 'East Total,5095,51.73\np4').concat('West Total,7789.2,51.93\n'),
    /left out: lines 5 and 11/,
  ],
])('a table with %s is read as it was meant', (_name, source, note, columns) => {
  const { values, notes } = read(source, columns);
  expect(values).toEqual([DOSES, GAINS]);
  expect(notes).toMatch(note);

  const layout = readLayout(source);
  const extended = Buffer.concat([...rewriteTable(layout, { headings: ['added'], change: () => ['7.5'] })]);
  expect(read(extended, [...(columns ?? ['dose', 'gain']), 'added']).values).toEqual([
    DOSES,
    GAINS,
    DOSES.map(() => 7.5),
  ]);
});

test('a cell in another unit is named and left out', () => {
  const { values, notes, skipped } = read(
    HEADER + rows((dose, gain, name, row) => `${name},${dose} ${row === 2 ? 'g' : 'kg'},${gain}`),
  );
  expect(values[0]).toEqual(DOSES.toSpliced(2, 1));
  expect(notes).toMatch(/"dose" mixes units.*"kg".*"g"/);
  expect(skipped).toEqual([{ line: 4, reason: expect.stringMatching(/is in "g"/) }]);
});

test.each([
  [['31/12/2024', '01/02/2025'], 'day first'],
  [['31.12.2024', '1.2.2025'], 'day first'],
  [['12/31/2024 12:00 AM', '2/1/2025 0:00'], 'month first'],
])('%j settle their own order', (dates, order) => {
  const { values, notes } = read(`day;gain\n${dates[0]};1\n${dates[1]};2\n`, ['day']);
  expect(values).toEqual([[Date.UTC(2024, 11, 31) / 864e5, Date.UTC(2025, 1, 1) / 864e5]]);
  expect(notes).toContain(`with the ${order}`);
});

test.each([
  ['shift_jis', '投与量', '増加', '東京'],
  ['gbk', '剂量', '增长', '北京'],
  ['gbk', '长度', '宽度', '编号'],
  ['gbk', '地块', '剂量', '测量'],
  ['euc-kr', '측정값', '몸무게', '박지훈'],
  ['big5', '劑量', '增長', '臺北'],
  ['euc-kr', '용량', '증가', '서울'],
  ['windows-1251', 'Доза', 'прирост', 'Москва'],
  ['koi8-r', 'Доза', 'прирост', 'Москва'],
  ['cp866', 'Доза', 'прирост', 'Москва'],
  ['windows-1250', 'działka', 'ilość', 'Łódź'],
  ['windows-1250', 'přírůstek', 'dávka', 'Děčín'],
  ['windows-1253', 'δόση', 'αύξηση', 'Αθήνα'],
  ['windows-1252', 'Größe', 'año', 'Álvaro'],
  ['windows-1252', 'dose µg', 'gain °C', '€'],
])('%s is recognised from %s, %s and %s, with a note', (encoding, first, second, name) => {
  const { values, notes } = read(iconv.encode(`plot,${first},${second}\n${rows().replace('p1', name)}`, encoding), [
    first,
    second,
  ]);
  expect(values).toEqual([DOSES, GAINS]);
  expect(notes).toMatch(/not UTF-8, so it was read as .*--encoding/);
});

test('one stray byte does not turn UTF-8 into something else', () => {
  const source = Buffer.concat([Buffer.from(`plot,año,Größe\n${rows()}`), Buffer.from('\xe9,,\n', 'latin1')]);
  expect(read(source, ['año', 'Größe']).notes).toMatch(/read as UTF-8, although/);
});

test('a product called Total stays a row, even with a mistake in it', () => {
  expect(read(CLEAN.replace('p3,1960.5', 'Mint Total,19605')).lines).toHaveLength(8);
});

test.each(['#A', '# Broadway', '# Main St', '#th'])('a column of cells such as %s is text', (pattern) => {
  const source = HEADER + rows((dose, gain, _, row) => `${pattern.replace('#', String(4 + row))},${dose},${gain}`);
  expect(openCsv(source, {}).previews()[0].kind).toBe('text');
});

test('a plain number among thousands is read on their scale', () => {
  const { values } = read(
    HEADER + rows((dose, gain, name, row) => `${name},${row === 2 ? 85600 : `${dose}K`},${gain}`),
  );
  expect(values[0]).toEqual(DOSES.map((dose, row) => (row === 2 ? 85_600 : Math.round(1000 * dose))));
});

test('a row of units is known although most columns have none', () => {
  const source = `plot,dose,gain,a,b,c\n,mg,g,,,\n${rows((dose, gain, name) => `${name},${dose},${gain},1,2,3`)}`;
  expect(read(source)).toMatchObject({ skipped: [], notes: expect.stringMatching(/Line 2 under the header/) });
});

test.each(['logger,S-101,S-102', ',T1,H1', 'ch0,ch1,ch2'])(
  'over units and then %s, the names are in the first row',
  (ids) => {
    expect(read(`${HEADER},mg,g\n${ids}\n${rows()}`)).toMatchObject({
      values: [DOSES, GAINS],
      skipped: [],
      notes: expect.stringMatching(/Lines 2 and 3 under the header/),
    });
  },
);
