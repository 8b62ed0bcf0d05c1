// One table, saved in many ways. Each must give the same numbers, on the right lines.
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { CLEAN, DOSES, GAINS, HEADER, read, rows } from '../read';

const comma = (number: string) => number.replace('.', ',');
const grouped = (number: string, mark: string) => number.replace(/^(\d)(\d{3})/, `$1${mark}$2`);
const SEMICOLONS = `plot;dose;gain\n${rows((dose, gain, name) => `${name};${comma(dose)};${comma(gain)}`)}`;
const BARE = rows((dose, gain) => `${dose},${gain}`);

/** The form, its text, the line of its first row, and the columns if they are not dose and gain. */
type Form = [string, string | Uint8Array, number, string[]?];

const FORMS: Record<string, Form[]> = {
  encodings: [
    ...['utf-8', 'utf-16le', 'utf-16be'].flatMap((encoding) =>
      [true, false].map((addBOM): Form => [
        `${encoding}, mark: ${addBOM}`,
        iconv.encode(`coût €,gain\n${BARE}`, encoding, { addBOM }),
        2,
        ['coût €', 'gain'],
      ]),
    ),
    ['Windows-1252', iconv.encode(`coût €,gain\n${BARE}`, 'windows-1252'), 2, ['coût €', 'gain']],
    ['text with a mark', `\ufeffdose,gain\n${BARE}`, 2],
    ['a final Ctrl-Z', `${CLEAN}\u001a`, 2],
  ],
  'line ends': [
    ['CR LF', CLEAN.replaceAll('\n', '\r\n'), 2],
    ['CR', CLEAN.replaceAll('\n', '\r'), 2],
    ['mixed', CLEAN.replace(/\n/g, (_, at) => ['\n', '\r\n', '\r'][at % 3]), 2],
    ['none at the end', CLEAN.trimEnd(), 2],
  ],
  delimiters: [
    ...[';', '\t', '|', ', ', ' ; ', '   '].map((mark): Form => [JSON.stringify(mark), CLEAN.replaceAll(',', mark), 2]),
    ['a sep= line', `sep=~\n${CLEAN.replaceAll(',', '~')}`, 3],
    [
      'spaces, indented and with a rule',
      `  plot  dose  gain\n  ----  ----  ----\n${rows((dose, gain, name) => `  ${name}  ${dose}\t ${gain} `)}`,
      3,
    ],
    ['more semicolons than commas', `tags,dose,gain\n${rows((dose, gain) => `1;2;3;4;5;6,${dose},${gain}`)}`, 2],
    [
      'more commas than tabs',
      `note\tdose\tgain\n${rows((dose, gain) => `a, b, 3, 4\t${grouped(dose, ',')}\t${gain}`)}`,
      2,
    ],
    [
      'spaces inside cells',
      `the plot,dose,gain\n${rows((dose, gain, _, index) => `lot ${index} of 12 345,${dose},${gain}`)}`,
      2,
    ],
    ['decimal commas and no header', rows((dose, gain) => `${comma(dose)};${comma(gain)}`), 1, ['1', '2']],
    ['decimal commas between spaces', `dose gain\n${rows((dose, gain) => `${comma(dose)} ${comma(gain)}`)}`, 2],
    ['a delimiter at the end of each row', HEADER + rows().replaceAll('\n', ',\n'), 2],
    [
      'a Markdown table',
      `| plot | dose | gain |\n|---|---|---|\n${rows((dose, gain, name) => `| ${name} | ${dose} | ${gain} |`)}`,
      3,
    ],
  ],
  quotes: [
    ['everything quoted', CLEAN.replace(/[^,\n]+/g, '"$&"'), 2],
    [
      'a space before a quote',
      `plot, note, dose, gain\n${rows((dose, gain, name) => `${name}, "a, b", ${dose}, ${gain}`)}`,
      2,
    ],
    ['an inch mark', HEADER + rows((dose, gain, _, index) => `${index % 3 ? 'rod' : '5" pipe'},${dose},${gain}`), 2],
    [
      'quotes that open a field but do not enclose it',
      `plot,dose,gain,note\n${rows((dose, gain) => `"big" one,${dose},${gain},"a,b"`)}`,
      2,
    ],
    ['undoubled quotes inside a quoted field', HEADER + rows((dose, gain) => `"the "north" field",${dose},${gain}`), 2],
    ['backslashed quotes', HEADER + rows((dose, gain) => `"a \\"b\\" c",${dose},${gain}`), 2],
    ['an unclosed quote in a title and a comment', `"Trial 5\n${CLEAN}# "so far\n`, 3],
  ],
  'lines above the table': [
    ['a title', `Field trial, spring 2024\n\n${CLEAN}`, 4],
    ['a title padded by a spreadsheet', `Field trial,,\n,,\n${CLEAN}`, 4],
    ['metadata with numbers', `Station,North\nSerial,1234\nRange,0,100\n\n${CLEAN}`, 6],
    ['metadata as wide as the table', `Station,North\nSerial,1234\nYear,2024\ndose,gain\n${BARE}`, 5],
    ['a title as wide as the table', `Site,North,Spring\n${CLEAN}`, 3],
    ['many comments', `${'# a, b; 1, 2\n'.repeat(300)}${SEMICOLONS}`, 302],
    ...['-,mg,kg/ha', ',(mg),[%]', 'id,milligrams,cm'].map((units): Form => [
      `units ${units}`,
      `${HEADER}${units}\n${rows()}`,
      3,
    ]),
    ['a header over two lines', `plot,dose,"gain\nin kg"\n${rows()}`, 3, ['dose', 'gain in kg']],
  ],
  headers: [
    ['none', rows(), 1, ['2', '3']],
    ['none, below a title', `Field trial\n${rows()}`, 2, ['2', '3']],
    ['other case and spaces', `plot, DOSE ,Gain\n${rows()}`, 2],
    ['empty names', `plot,,gain\n${rows()}`, 2, ['2', 'gain']],
    ['shared names', `plot,value,value\n${rows()}`, 2, ['2', '3']],
    ['years', `plot,2023,2024\n${rows()}`, 2, ['2023', '2024']],
    ['one name a number', `plot,dose,50\n${rows()}`, 2, ['dose', '50']],
    ["pandas' numbered columns", `,0,1\n${rows((dose, gain, _, index) => `${index},${dose},${gain}`)}`, 2, ['0', '1']],
    ["pandas' index", `,dose,gain\n${rows((dose, gain, _, index) => `${index},${dose},${gain}`)}`, 2],
    ["R's row names", `"dose" "gain"\n${rows((dose, gain, _, index) => `"${index + 1}" ${dose} ${gain}`)}`, 2],
    [
      "R's row names before a text column",
      `"dose","gain","site"\n${rows((dose, gain, name) => `"${name}",${dose},${gain},"a"`)}`,
      2,
    ],
    ["NumPy's commented header", `# dose gain\n${BARE.replaceAll(',', ' ')}`, 2],
    ['# as a name', `#,dose,gain\n${rows((dose, gain, _, index) => `${index},${dose},${gain}`)}`, 2],
    ['# in every row', HEADER + rows((dose, gain, _, index) => `#${index},${dose},${gain}`), 2],
    ['names that are properties of objects', `plot,__proto__,constructor\n${rows()}`, 2, ['__proto__', 'constructor']],
  ],
  'ragged rows': [
    [
      'short',
      `plot,dose,gain,note\n${rows((dose, gain, name, index) => `${name},${dose},${gain}${index % 3 ? '' : ',wet'}`)}`,
      2,
    ],
    ['long', HEADER + rows((dose, gain, name, index) => `${name},${dose},${gain}${index % 3 ? '' : ',wet,cold'}`), 2],
    ['a remark on every row', HEADER + rows((dose, gain, name) => `${name},${dose},${gain},checked`), 2],
  ],
  'lines below the table': [
    ['notes', `${CLEAN}\nSource: the farm, 2024\nEnd of report\n`, 2],
    ['a total', `${CLEAN}Total,12884.2,103.66\n`, 2],
    ['a total with no label', `${CLEAN},12884.2,103.66\n`, 2],
    ['a total in another language, and a note', `${SEMICOLONS};;\nRazem;12884,2;103,66\nUwagi\n`, 2],
    ['statistics', `${CLEAN}Mean,1610.5,12.96\nMin,1072.9,-8.07\nMax,2255.5,33.68\n`, 2],
    ['a total and a mean with no labels', `dose,gain\n${BARE}12884.2,103.66\n1610.525,12.9575\n`, 2],
    ['another table', `${CLEAN}\nsite,rain,sun\na,1.5,2.5\nb,3.5,4.5\n`, 2],
  ],
  numbers: [
    ['decimal commas', SEMICOLONS, 2],
    ['a mark for each column', `dose;gain\n${rows((dose, gain) => `${comma(dose)};${gain}`)}`, 2],
    ['quoted decimal commas', HEADER + rows((dose, gain, name) => `${name},"${comma(dose)}","${comma(gain)}"`), 2],
    ...['.', ' ', '\u00a0', '\u202f', "'"].map((mark): Form => [
      `thousands by ${JSON.stringify(mark)}`,
      `dose;gain\n${rows((dose, gain) => `${grouped(comma(dose), mark)};${comma(gain)}`)}`,
      2,
    ]),
    ['dollars and percentages', `dose,gain\n${rows((dose, gain) => `"$${grouped(dose, ',')}",${gain}%`)}`, 2],
    ['euros', `dose;gain\n${rows((dose, gain) => `${comma(dose)} €;${comma(gain)} %`)}`, 2],
    [
      'exponents and true minus signs',
      `dose,gain\n${rows((dose, gain) => `${Number(dose).toExponential().toUpperCase()},${gain.replace('-', '−')}`)}`,
      2,
    ],
    ["an accountant's brackets", `dose,gain\n${rows((dose, gain) => `+${dose},${gain.replace(/-(.*)/, '($1)')}`)}`, 2],
  ],
};

describe.each(Object.entries(FORMS))('%s', (_kind, forms) => {
  test.each(forms.map(([name, source, first, columns]) => ({ name, source, first, columns })))(
    '$name',
    ({ source, first, columns }) => {
      const { values, lines } = read(source, columns);
      expect(values).toEqual([DOSES, GAINS]);
      expect(lines).toEqual(DOSES.map((_, index) => first + index));
    },
  );
});

test.each([
  ['a blank row', '\n'],
  ['a row of delimiters', ',,\n'],
  ['a comment', '# checked, 1, 2\n'],
  ['a repeated header', HEADER],
  ['a subtotal', 'Subtotal,6328.4,49.07\n'],
  ['a row of words', 'p9,error,error\n'],
])('%s between the rows only moves the lines below it', (_name, between) => {
  const { values, lines } = read(CLEAN.replace('p3', `${between}p3`));
  expect(values).toEqual([DOSES, GAINS]);
  expect(lines).toEqual([2, 3, 5, 6, 7, 8, 9, 10]);
});

test.each(['"wet\nsoil"', '"wet\r\n""heavy"", cold"', '"#1\n"', '"\n# not a comment"', '"a,\n""b"""'])(
  'the field %j spans two lines',
  (field) => {
    const { values, lines } = read(CLEAN.replace('p3', field));
    expect(values).toEqual([DOSES, GAINS]);
    expect(lines).toEqual([2, 3, 4, 6, 7, 8, 9, 10]);
  },
);

test('a field that spans lines may be followed by another quoted field', () => {
  const { lines } = read(`a,b,dose,gain\n${rows((dose, gain) => `"x\ny","z\nw",${dose},${gain}`)}`);
  expect(lines).toEqual([2, 5, 8, 11, 14, 17, 20, 23]);
});

test('a last row named Max is a row', () => {
  expect(read(CLEAN.replace('p8', 'Max')).values).toEqual([DOSES, GAINS]);
});

test('a first row with no readable number is skipped, and not taken for the header', () => {
  const { values, skipped } = read(`dose,gain\n<5,n.d.\n${BARE}`);
  expect([values, skipped.map(({ line }) => line)]).toEqual([[DOSES, GAINS], [2]]);
});

test('a column in two currencies gets a note', () => {
  const { notes } = read(`dose,gain\n${rows((dose, gain, _, index) => `${index < 6 ? '$' : '€'}${dose},$${gain}`)}`);
  expect(notes).toMatch(/^"dose" has amounts in \$ and €\.[^\n]*$/);
});

test('a long list of settings above a table does not choose its delimiter', () => {
  const settings = Array.from({ length: 250 }, (_, at) => `channel ${'abcde'[at % 5]},${at}\n`).join('');
  const body = rows((dose, gain) => `${comma(dose)};${comma(gain)}`).repeat(200);
  const { values } = read(`setting,value\n${settings}\ndose;gain\n${body}`, undefined, { headerLine: 253 });
  expect(values.map((column) => column.slice(0, 8))).toEqual([DOSES, GAINS]);
});
