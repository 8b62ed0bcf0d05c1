// From a right-click to the corrected cell, on a wide table.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tableOf, WIDE } from '../support/tables';
import { useWorkbench } from './use-workbench';
import type { Workbench } from './workbench';

const FILE = 'wide.csv';
const QUOTED = tableOf('note;size;price', 60, (row, { normal }) => {
  const size = row === 2 ? 60 : 50 + 10 * normal();
  const price = (row === 2 ? 120.05 : 20 * size + 5 * normal()).toFixed(2).replace('.', ',');
  return [`"first; line\nsecond ""${row}""";${size.toFixed(0)};"${price} €"`];
}).csv;

let vs: Workbench;
useWorkbench(
  {
    files: { [FILE]: WIDE, 'quoted.csv': QUOTED },
    settings: { 'contaminatedCwm.k': '1-2', 'contaminatedCwm.checkOnOpen': false },
  },
  (workbench) => (vs = workbench),
);

const listed = async () =>
  (await vs.panel.locator('#cells tbody tr').allInnerTexts()).map((row) => row.trim().split(/\s+/));
const lines = async () => (await listed()).map(([line]) => Number(line)).sort((a, b) => a - b);
const isInSight = async (inner: ReturnType<Workbench['editor']>, name = FILE) => {
  const [box, frame] = await Promise.all([inner.boundingBox(), vs.editor(name).boundingBox()]);
  return !!box && box.x >= frame!.x && box.x + box.width <= frame!.x + frame!.width;
};

test('on a wide table, a cell is found, mended, retyped or called correct, and that outlasts a reload', async () => {
  await vs.fit(FILE);
  await vs.openCells();
  await expect.poll(async () => (await vs.labels(FILE))[12]).toMatch(/^⚠ check … ⚠ reading_5: expected/);
  const frame = await vs.editor(FILE).boundingBox();
  expect(Math.min(...(await vs.labelBoxes(FILE)).map(({ left }) => left))).toBeLessThan(frame!.x + frame!.width / 3);

  const column = WIDE.split('\n')[151].indexOf('1234.5') + 1;
  await vs.goToLine(FILE, 1);
  await vs.press('F7', /^Ln 152,/);
  expect(await vs.selection()).toBe(`Ln 152, Col ${column + 6} (6 selected)`);
  await expect.poll(() => vs.underlined(FILE)).toEqual(['1234.5']);
  await expect
    .poll(() => isInSight(vs.editor(FILE).locator('.view-line span span', { hasText: /^1234\.5$/ })))
    .toBe(true);
  expect(await vs.gutterLines(FILE)).toContain(152);
  await expect.poll(() => vs.plotDescription()).toMatch(/^Scatter plot of reading_24 against/);
  await vs.command('Show or Focus Hover');
  await expect
    .poll(() => vs.page.locator('.monaco-hover:not(.hidden)').first().innerText())
    .toMatch(
      /^S150: reading_24 is 1234\.5, where about 12\S+ is expected \(.*\)\. It may be 123\.45 with its decimal point moved\./,
    );
  await vs.page.keyboard.press('Escape');

  await vs.quickFix('Change reading_24 to 123.45');
  await expect.poll(lines).toEqual([12, 22]);
  await expect.poll(() => vs.gutterLines(FILE)).not.toContain(152);
  expect(readFileSync(vs.path(FILE), 'utf8')).toBe(WIDE);
  await vs.page.keyboard.press('Control+Z');
  await expect.poll(lines).toEqual([12, 22, 152]);

  await vs.panel.locator('#cells tbody tr', { hasText: 'reading_5' }).click();
  await expect.poll(() => vs.selection()).toMatch(/^Ln 12, .*\(1 selected\)/);
  await vs.textHasFocus();
  await vs.page.keyboard.type('777');
  await expect.poll(listed).toContainEqual(['12', 'S10', 'reading_5', '777', expect.any(String)]);
  await expect.poll(() => vs.underlined(FILE)).toContain('777');
  await vs.quickFix('Empty this cell');
  await expect.poll(lines).toEqual([22, 152]);
  await vs.command('File: Revert File');
  await expect.poll(lines).toEqual([12, 22, 152]);

  await vs.panel.locator('#cells tbody tr', { hasText: 'reading_8' }).click();
  await expect.poll(() => vs.selection()).toMatch(/^Ln 22,/);
  await vs.quickFix('This value is correct');
  await expect.poll(lines).toEqual([12, 152]);
  expect(await vs.page.locator('.tab.dirty').count()).toBe(0);
  for (let move = 0; move < 3; move++) await vs.page.keyboard.press('Alt+ArrowDown');
  await vs.save();

  const chosen = vs.panel.locator('#models [data-key=contaminated-2][aria-pressed=true]');
  await vs.panel.locator('#models [data-key=contaminated-2]').click();
  await chosen.waitFor();
  await vs.reload();
  await chosen.waitFor();
  await vs.openCells();
  await expect.poll(lines).toEqual([12, 152]);
  await vs.click('Options');
  await expect.poll(() => vs.panel.locator('#options tbody tr').count()).toBe(31);
  await vs.command('Forget the Values Called Correct');
  await expect.poll(lines).toEqual([12, 25, 152]);
});

test('a cell in quotes is mended in its own number format, and a closed file is exported as it is on disk', async () => {
  await vs.fit('quoted.csv');
  await expect.poll(() => vs.underlined('quoted.csv')).toEqual(['120,05 €']);
  await vs.goToLine('quoted.csv', 1);
  await vs.press('F7', /^Ln 7,/);
  await vs.quickFix('Change price to 1200,50 €');
  await expect.poll(() => vs.cellsLine()).toMatch(/^No cell is left to check/);
  await vs.save();
  expect(readFileSync(vs.path('quoted.csv'), 'utf8')).toBe(QUOTED.replace('120,05', '1200,50'));
  await expect.poll(async () => (await vs.labels('quoted.csv'))[6]).toBeUndefined();

  await vs.tab('quoted.csv').click({ button: 'middle' });
  writeFileSync(vs.path('quoted.csv'), QUOTED);
  await vs.unfold('Export');
  await vs.click('Cells to check…', '#export');
  await vs.chooseFile('cells.csv');
  await vs.notification('Saved').waitFor();
  expect(readFileSync(vs.path('cells.csv'), 'utf8')).toContain('120,05 €');
});
