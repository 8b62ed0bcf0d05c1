import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/common/input-error';
import { readLayout } from '../../../src/table/csv/layout';
import { openCsv } from '../../../src/table/csv-sheet';
import { rewriteTable } from '../../../src/table/csv/rewrite';
import { CLEAN, read } from '../read';

const TEXTS = ['north', 'São Paulo', 'a, b; c', 'say "hi"', 'two\nlines', 'x|y', 'lot 7', '=1+1'];

const files = fc
  .record({
    delimiter: fc.constantFrom(',', ';', '\t', '|', '  '),
    decimal: fc.constantFrom('.', ','),
    grouped: fc.boolean(),
    quoteAll: fc.boolean(),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    addBOM: fc.boolean(),
    ends: fc.array(fc.constantFrom('\n', '\r\n', '\r'), { minLength: 1, maxLength: 3 }),
    preamble: fc.subarray(['Field trial', '# a, b; c', '']),
    textAt: fc.nat(2),
    rows: fc.array(
      fc.record({
        values: fc.tuple(fc.integer({ min: -5e8, max: 5e8 }), fc.integer({ min: -9999, max: 9999 })),
        text: fc.constantFrom(...TEXTS),
        above: fc.constantFrom([], [], [], [''], ['# remark']),
      }),
      { minLength: 3, maxLength: 30 },
    ),
  })
  .map(({ delimiter, decimal, grouped, quoteAll, encoding, addBOM, ends, preamble, textAt, rows }) => {
    const quoted = (cell: string) =>
      quoteAll || cell.includes(delimiter[0]) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
    const number = (cents: number) =>
      (cents / 100)
        .toFixed(2)
        .replace(/\B(?=(\d{3})+\.)/g, grouped ? '_' : '')
        .replace('.', decimal)
        .replaceAll('_', decimal === '.' ? ',' : '.');
    const record = (numbers: string[], text: string) =>
      numbers.toSpliced(textAt, 0, text).map(quoted).join(delimiter).split('\n');
    const lines = [...preamble, ...record(['dose', 'gain'], 'note')];
    const starts = rows.map(({ values, text, above }) => {
      const start = lines.push(...above) + 1;
      lines.push(...record(values.map(number), text));
      return start;
    });
    // CR before an empty line that ends in LF would make one line end of two.
    const text = lines.map((line, index) => line + (line === '' ? '\r\n' : ends[index % ends.length])).join('');
    return {
      text,
      bytes: iconv.encode(text, encoding, { addBOM }),
      starts,
      values: [0, 1].map((column) => rows.map(({ values }) => values[column] / 100)),
    };
  });

test('random tables in random dialects are read back with the same numbers and lines', () => {
  fc.assert(
    fc.property(files, ({ bytes, starts, values }) => {
      expect(read(bytes)).toMatchObject({ values, lines: starts, skipped: [] });
    }),
    { numRuns: 400 },
  );
});

test('rewriting with no change gives the same bytes, and added cells read back beside the old ones', () => {
  fc.assert(
    fc.property(files, ({ bytes, starts, values }) => {
      const layout = readLayout(bytes);
      expect(Buffer.concat([...rewriteTable(layout, { headings: [], change: () => undefined })])).toEqual(bytes);
      const change = (line: number) => (starts.includes(line) ? [String(line)] : undefined);
      const extended = Buffer.concat([...rewriteTable(layout, { headings: ['line'], change })]);
      expect(read(extended, ['dose', 'gain', 'line']).values).toEqual([...values, starts]);
    }),
  );
});

test('a file is read the same however its pieces fall', () => {
  const body = Array.from({ length: 30_000 }, (_, row) => `"é\r\n€",${row}.5,1\r\n`).join('');
  const { values, lines } = read(Buffer.from(`plot,dose,gain\r\n${body}`), ['dose']);
  expect(values[0]).toEqual(Array.from({ length: 30_000 }, (_, row) => row + 0.5));
  expect(lines).toEqual(Array.from({ length: 30_000 }, (_, row) => 2 + 2 * row));
});

test('random bytes are read or refused, and never crash the reader', () => {
  const pieces = fc
    .array(fc.constantFrom(...'",;\t|\n\r #.-1e', '12', 'sep=', 'ab', '\n1,2\n', '\ufeff', '\0'), {
      maxLength: 200,
      size: 'max',
    })
    .map((parts) => parts.join(''));
  const spliced = fc
    .tuple(fc.nat(CLEAN.length), pieces)
    .map(([at, junk]) => CLEAN.slice(0, at) + junk.slice(0, 8) + CLEAN.slice(at));
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array({ maxLength: 300, size: 'max' }), pieces, spliced), (source) => {
      try {
        openCsv(source, {}).previews();
        expect(read(source, ['1']).values[0].every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 3000 },
  );
});

test('an export copies the bytes of every line, whatever they are and whichever encoding they are taken for', () => {
  const names = fc.array(fc.uint8Array({ min: 0x80, minLength: 1, maxLength: 5 }), { minLength: 3, maxLength: 12 });
  const encodings = fc.constantFrom(undefined, 'utf-8', 'shift_jis', 'gb18030', 'big5', 'windows-1252');
  fc.assert(
    fc.property(names, encodings, fc.nat(), (cells, encoding, choice) => {
      const lines = [
        'dose,gain,plot',
        ...cells.map((cell, row) => `${row}.5,2.5,a${Buffer.from(cell).toString('latin1')}zz`),
      ];
      const dropped = 2 + (choice % cells.length);
      const layout = readLayout(Buffer.from(lines.join('\r\n'), 'latin1'), { encoding });
      const pieces = rewriteTable(layout, { headings: ['n'], change: (line) => (line === dropped ? 'drop' : ['n']) });
      const kept = lines.map((line, index) =>
        index + 1 === dropped ? '' : `${line},n${index < cells.length ? '\r\n' : ''}`,
      );
      expect(Buffer.concat([...pieces]).toString('latin1')).toBe(kept.join(''));
    }),
    { numRuns: 300 },
  );
});

test('added text that the encoding cannot hold is refused', () => {
  const layout = readLayout(iconv.encode(CLEAN.replace('p1', 'Müller'), 'windows-1252'));
  expect(() => [...rewriteTable(layout, { headings: ['東京'], change: () => undefined })]).toThrow(
    /東京.*windows-1252, cannot hold/,
  );
});
