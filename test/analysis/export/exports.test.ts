import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tableWithLabels, tableWithout } from '../../../src/analysis/export/tables';
import { labelledBy } from '../../../src/analysis/report/labelled';
import { fitCommand } from '../../../src/analysis/text/command-line';
import { quotedFor, shellAt } from '../../../src/analysis/text/shells';
import { parseCommand } from '../../../src/cli/arguments';
import { fit } from '../../support/fit';
import { draw, TWO_LINES } from '../../support/scenarios';

const table = draw(TWO_LINES, 100, 2);
const text = (pieces: Iterable<Uint8Array>) => Buffer.concat([...pieces]).toString();

async function labelled(csv: string, changes = {}) {
  const { analysis } = await fit({ ...table, csv }, { k: '2' }, changes);
  return { source: csv, reading: {}, labelled: labelledBy(analysis, analysis.report.shown, analysis.rows) };
}

test('the labelled table keeps every original cell, its delimiter and its decimal mark', async () => {
  const csv = `Title\r\n${table.csv.replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r\n')}10,00;45;"a\nb"\r\n;1;a\r\n`;
  const lines = text(tableWithLabels(await labelled(csv))).split('\r\n');
  csv.split('\r\n').forEach((original, index) => expect(lines[index].startsWith(original)).toBe(true));
  expect(lines.slice(0, 2)).toEqual([
    'Title',
    'x1;y1;truth;cwm_group;cwm_label;cwm_group_probability;cwm_outlier_probability;cwm_leverage_probability',
  ]);
  expect(lines[102]).toMatch(/^10,00;45;"a\nb";\d;outlier;[\d,]+;1;[\d,]+$/);
  expect(lines[103]).toBe(';1;a;;skipped;;;');
});

test('added columns line up in a ragged table, and take names that are free', async () => {
  const lines = text(
    tableWithLabels(await labelled(`${table.csv.replace('truth', 'cwm_label')}10,25\n10,25.5,a,remark\n`)),
  )
    .trimEnd()
    .split('\n');
  expect(new Set(lines.map((line) => line.split(',').length))).toEqual(new Set([9]));
  expect(lines[0]).toContain('cwm_group,cwm_label_2,');
});

test("a group's name never becomes a formula", async () => {
  const output = text(
    tableWithLabels(await labelled(table.csv.replace(/a$/gm, '=1+1').replace(/b$/gm, '-2'), { known: 'truth' })),
  );
  expect(output).toContain(`,=1+1,"'=1+1",typical`);
  expect(output).toContain(',-2,-2,typical');
});

test('the cleaned table lacks the chosen kinds of row and nothing else', async () => {
  const file = await labelled(`${table.csv}10,45,"two\nlines"\n30,65,a\n`);
  expect(text(tableWithout(file, ['outlier', 'bad leverage']))).toBe(`${table.csv}30,65,a\n`);
  expect(text(tableWithout(file, ['outlier', 'good leverage']))).toBe(table.csv);
});

test.skipIf(process.platform === 'win32')('the copied command gives a shell exactly the request', () => {
  const word = fc
    .array(fc.constantFrom(...`a-'"$\`\\ ;*~é\n`, '$(x)', '--'), { minLength: 1, maxLength: 6 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(word, word, word, (file, response, known) => {
      const request = {
        responses: [response],
        covariates: ['x'],
        known,
        options: { k: { least: 2, most: 3 }, resistant: true, seed: 1 },
      };
      const command = fitCommand(`data/${file}`, request, 'posix');
      const args = execFileSync('sh', ['-c', `cwm() { printf '%s\\0' "$@"; }; ${command}`], { encoding: 'utf8' })
        .split('\0')
        .slice(0, -1);
      expect(parseCommand(args)).toMatchObject({
        file: `data/${file}`,
        request: { ...request, options: { k: { least: 2, most: 3 }, resistant: true } },
      });
    }),
  );
});

test('for PowerShell, every kind of single quote is doubled', () => {
  expect(fitCommand('a b.csv', { responses: ["it's ‘$x’"], covariates: ['1'], options: {} }, 'powershell')).toBe(
    `cwm fit 'a b.csv' --y 'it''s ‘‘$x’’' --x '1'`,
  );
});

test.each([
  [String.raw`C:\Program Files\Git\bin\bash.exe`, String.raw`'driver'\''s 5% "time"'`],
  ['/usr/local/bin/pwsh', `'driver''s 5% "time"'`],
  ['/usr/bin/fish', String.raw`'driver\'s 5% "time"'`],
  [String.raw`C:\Windows\System32\cmd.exe`, `"driver's 5"^%" ""time"""`],
])('a word is quoted for %s, whatever the platform', (program, quoted) => {
  expect(quotedFor(shellAt(program), `driver's 5% "time"`)).toBe(quoted);
});
