import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { formatOf } from '../../../src/table/cells/format';
import type { Dialect } from '../../../src/table/csv/dialect';
import { spliced, splicesFor, type Edit } from '../../../src/table/csv/edits';
import { readLayout } from '../../../src/table/csv/layout';
import { patched } from '../../../src/table/csv/patch';
import { openSheet } from '../../../src/table/open';

const edited = (record: string, previous: string, text: string, dialect: Partial<Dialect> = {}) => {
  const edit = { cell: { line: 1, lastLine: 1, position: 1 }, previous, text };
  const splices = splicesFor(record, [edit], { delimiter: ',', quoting: 'doubled', ...dialect });
  return splices && spliced(record, splices);
};

test.each<[string, string, string, string | undefined, Partial<Dialect>?]>([
  ['a,573,573', '573', '57,3', 'a,"57,3",573'],
  ['a,"573",1', '573', '57,3', 'a,"57,3",1'],
  ['"a,573,""1,5"""', '573', '57,3', '"a,""57,3"",""1,5"""', { quoting: 'whole lines' }],
  ['"a b" 573 1', '573', '', '"a b" NA 1', { delimiter: ' ' }],
  ['"a b" "573" 1', '573', '', '"a b" "" 1', { delimiter: ' ' }],
  ['a,="573",1', '573', '57.3', 'a,="57.3",1'],
  ['a,"=""573""",1', '="573"', '="57.3"', 'a,"=""57.3""",1'],
  ['a,574,573', '573', '57.3', undefined],
  ['a', '573', '57.3', undefined],
])('in %j, changing %j to %j gives %j', (record, previous, text, result, dialect) => {
  expect(edited(record, previous, text, dialect)).toBe(result);
});

test('bytes that the encoding cannot read are copied, even on the line that is changed', () => {
  const bytesWith = (cell: string) =>
    Buffer.concat([Buffer.from('\ufeffé'), Buffer.from([0xe9, 0xff]), Buffer.from(`,${cell},1\nb,2,3\n`)]);
  const layout = readLayout(bytesWith('573'));
  const edit = { cell: { line: 1, lastLine: 1, position: 1 }, previous: '573', text: '57.3' };
  expect(Buffer.from(patched(layout.text, layout, [edit]).bytes)).toEqual(bytesWith('57.3'));
});

const inQuotes = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
const joinedBy = (mark: string) => (cells: string[]) =>
  cells.map((cell) => (cell.includes(mark) || /["\n]/.test(cell) ? inQuotes(cell) : cell)).join(mark);
const DIALECTS: Record<string, (cells: string[]) => string> = {
  comma: joinedBy(','),
  semicolon: joinedBy(';'),
  tab: joinedBy('\t'),
  pipe: joinedBy('|'),
  spaces: (cells) => `  ${joinedBy(' ')(cells)}`,
  'all in quotes': (cells) => cells.map(inQuotes).join(','),
  'spaces and quotes': (cells) => cells.map(inQuotes).join('  '),
  padded: (cells) => cells.map((cell) => joinedBy(';')([cell])).join('; '),
  backslashes: (cells) => joinedBy(',')(cells).replaceAll('""x""', '\\"x\\"'),
  'whole lines': (cells) => inQuotes(joinedBy(',')(cells).replaceAll('\n', ' ')),
};
/** In Shift-JIS and Big5, some of these end in the byte of a backslash or a pipe. */
const NAMES: Record<string, string> = {
  'utf-8': '東京😀',
  'utf-16le': 'Zoë😀',
  'utf-16be': 'Zoë',
  shift_jis: '山田表ポ',
  gbk: '张伟',
  big5: '許功會',
  'euc-kr': '김민준',
  'windows-1252': 'Zoë Müller',
  'windows-1251': 'Иван',
};
const grouped = (value: number) => value.toLocaleString('en-US', { minimumFractionDigits: 1 });
const NUMBERS: ((value: number) => string)[] = [
  String,
  (value) => value.toFixed(2).replace('.', ','),
  (value) => `$${grouped(value)}`,
  (value) => grouped(value).replace(',', ' ').replace('.', ','),
  (value) => `${value.toFixed(1)} kg`,
  (value) => `(${value.toFixed(1)})`,
  (value) => value.toExponential(4),
];
const DATES: ((day: number) => string)[] = [
  (day) => `2024-03-${day}`,
  (day) => `${day}.03.2024`,
  (day) => `3/${day}/2024`,
];
/** The new values of a row's two numbers and two dates. NaN empties a cell. */
const FIXES: Record<string, (values: number[]) => (number | undefined)[]> = {
  larger: ([value]) => [Math.round(value * 100)],
  smaller: ([, value]) => [undefined, Number((value / 100).toPrecision(8))],
  sign: ([value]) => [-value],
  'swap numbers': ([one, other]) => [other, one],
  'swap dates': ([, , one, other]) => [undefined, undefined, other, one],
  empty: () => [NaN],
  'empty the last': () => [undefined, undefined, undefined, NaN],
};

function everyCell(bytes: Uint8Array, encoding: string) {
  const sheet = openSheet(bytes, { encoding });
  const table = sheet.read({ numbers: sheet.headings.slice(1), categories: sheet.headings.slice(0, 1) });
  const rows = tabulate(table.lines.length, (row) => table.columns.map(({ values }) => values[row]));
  return { sheet, table, rows, rest: [sheet.headings, table.categories, table.lines, table.skipped] };
}

test.each(Object.keys(DIALECTS))('with %s, in any encoding and notation, a fix changes only its cells', (dialect) => {
  const oneOf = <T>(items: T[]) => fc.constantFrom(...items);
  const forms = fc.record({
    encoding: oneOf(Object.keys(NAMES)),
    ending: oneOf(['\n', '\r\n', '\r']),
    remark: oneOf(['', ' "x" 7', ',1;2', '\n3']),
    notations: fc.tuple(oneOf(NUMBERS), oneOf(NUMBERS), oneOf(DATES), oneOf(DATES)),
    fix: oneOf(Object.keys(FIXES)),
    row: fc.nat(11),
  });
  fc.assert(
    fc.property(forms, ({ encoding, ending, remark, notations, fix, row }) => {
      const records = tabulate(12, (each) => [
        `${NAMES[encoding]}${each}${each % 4 === row % 4 ? remark : ''}`,
        ...[850.5 + 37.5 * each, 1500.5 - 61 * each, 13 + each, 28 - each].map((value, at) => notations[at](value)),
      ]);
      const lines = [['name', 'a', 'b', 'from', 'to'], ...records].map(DIALECTS[dialect]);
      const source = iconv.encode(`${lines.join('\n')}\n`.replaceAll('\n', ending), encoding, {
        addBOM: row % 2 === 0,
      });
      const before = everyCell(source, encoding);
      const wanted = FIXES[fix](before.rows[row]);
      const edits = wanted.flatMap((value, column): Edit[] => {
        if (value === undefined) return [];
        const cell = { line: before.table.lines[row], lastLine: before.table.lastLines[row], position: column + 1 };
        const previous = before.sheet.written([cell])[0].cells[cell.position];
        const format = formatOf(before.table.columns[column].notation);
        return [{ cell, previous, text: Number.isNaN(value) ? '' : format.write(value, previous) }];
      });
      const layout = readLayout(source, { encoding });
      const { bytes, made } = patched(layout.text, layout, edits);
      const after = everyCell(bytes, encoding);

      expect([made, before.rows.length, before.rows.flat().includes(NaN)]).toEqual([edits, 12, false]);
      expect(after.rest).toEqual(before.rest);
      expect(after.rows).toEqual(
        before.rows.with(
          row,
          before.rows[row].map((value, at) => wanted[at] ?? value),
        ),
      );
      const [old, fresh] = [source, bytes].map((each) => iconv.decode(Buffer.from(each), encoding).split(ending));
      expect(fresh.filter((line, index) => line !== old[index])).toHaveLength(1);
    }),
    { numRuns: 120 },
  );
});
