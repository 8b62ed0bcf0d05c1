// From a right-click to the corrected cell, on a wide table.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tabulate } from '../../src/common/arrays';
import { tableOf } from '../support/tables';
import { useWorkbench } from './use-workbench';
import type { Workbench } from './workbench';

const FILE = 'wide.csv';
const NAMES = tabulate(30, (column) => `reading_${column + 1}`);
const SLIPS: Record<number, Record<number, string>> = { 150: { 23: '1234.5' }, 10: { 4: '0' }, 20: { 7: '163.77' } };
const WIDE = tableOf(`sample,${NAMES.join()}`, 200, (row, { normal }) => {
  const size = row === 150 ? 0.35 : row === 20 ? -1 : normal();
  const cells = NAMES.map(() => (120 + 10 * size + normal()).toFixed(2));
  return [`S${row}`, ...Object.assign(cells, SLIPS[row])];
}).csv;
const QUOTED = tableOf('note;size;price', 60, (row, { normal }) => {
  const size = row === 2 ? 60 : 50 + 10 * normal();
  const price = (row === 2 ? 120.05 : 20 * size + 5 * normal()).toFixed(2).replace('.', ',');
  return [`"first; line\nsecond ""${row}""";${size.toFixed(0)};"${price} €"`];
}).csv;

let vs: Workbench;
useWorkbench({ files: { [FILE]: WIDE, 'quoted.csv': QUOTED } }, async (workbench) => {
  await (vs = workbench).setSettings({ 'contaminatedCwm.k': '1-2' });
  await vs.fit(FILE);
  await vs.openCells();
});

const listed = async () =>
  (await vs.panel.locator('#cells tbody tr').allInnerTexts()).map((row) => row.trim().split(/\s+/));
const lines = async () => (await listed()).map(([line]) => Number(line)).sort((a, b) => a - b);
const selectWorst = async () => {
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.press('F7');
  await expect.poll(() => vs.selection()).toMatch(/^Ln 152,/);
};
const callCorrect = async () => {
  await vs.panel.locator('#cells tbody tr', { hasText: 'reading_8' }).click();
  await expect.poll(() => vs.selection()).toMatch(/^Ln 22,/);
  await vs.quickFix('This value is correct');
  await expect.poll(lines).toEqual([12, 152]);
};
const isInSight = async (inner: ReturnType<Workbench['editor']>, name = FILE) => {
  const [box, frame] = await Promise.all([inner.boundingBox(), vs.editor(name).boundingBox()]);
  return !!box && box.x >= frame!.x && box.x + box.width <= frame!.x + frame!.width;
};

test('with the list of cells open, the first screen still has every k and the plot', async () => {
  await expect.poll(() => vs.cellsLine()).toMatch(/^3 cells to check\s+line 152: reading_24 1234\.5, expected 12[34]/);
  expect((await listed())[0]).toEqual(['152', 'S150', 'reading_24', '1234.5', expect.stringMatching(/^12[34]/)]);
  await vs.panel.locator('#lines canvas').waitFor();
  const bottoms = await vs.panel
    .locator('#cells, #models, #lines canvas')
    .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().bottom / innerHeight));
  expect(bottoms).toEqual(bottoms.toSorted());
  expect(bottoms[2]).toBeLessThan(1);
  expect(await vs.panel.locator('details[open]').count()).toBe(0);
});

test('the labels of a wide file are in sight, and so are the icons however far it is scrolled', async () => {
  await expect.poll(async () => (await vs.labels(FILE))[12]).toMatch(/^⚠ check … ⚠ reading_5: expected/);
  const frame = await vs.editor(FILE).boundingBox();
  expect(Math.min(...(await vs.labelBoxes(FILE)).map(({ left }) => left))).toBeLessThan(frame!.x + frame!.width / 3);
  await vs.goToLine(FILE, 12);
  await vs.page.keyboard.press('End');
  await expect.poll(() => vs.gutterLines(FILE)).toEqual(expect.arrayContaining([12, 22]));
});

test('F7 selects the worst cell, which is underlined and in sight, and the panel plots its column', async () => {
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.press('F7');
  await expect
    .poll(() => vs.selection())
    .toBe(`Ln 152, Col ${WIDE.split('\n')[151].indexOf('1234.5') + 7} (6 selected)`);
  await expect.poll(() => vs.underlined(FILE)).toEqual(['1234.5']);
  await expect
    .poll(() => isInSight(vs.editor(FILE).locator('.view-line span span', { hasText: /^1234\.5$/ })))
    .toBe(true);
  expect(await vs.gutterLines(FILE)).toContain(152);
  await expect
    .poll(() => vs.panel.locator('#lines canvas').getAttribute('aria-label'))
    .toMatch(/^Scatter plot of reading_24 against/);
});

test('the hover names the cell first', async () => {
  await selectWorst();
  await vs.command('Show or Focus Hover');
  await expect
    .poll(() => vs.page.locator('.monaco-hover:not(.hidden) .hover-contents').first().innerText())
    .toMatch(
      /^Worth checking: reading_24 is 1234\.5, where about 12\S+ is expected \(.*\)\. It may be 123\.45 with its decimal point moved\./,
    );
  await vs.page.keyboard.press('Escape');
});

test('a Quick Fix mends it without saving, the row is judged again at once, and undo brings it back', async () => {
  await selectWorst();
  await vs.quickFix('Change reading_24 to 123.45');
  await expect.poll(lines).toEqual([12, 22]);
  await vs.page.keyboard.press('Home');
  await expect.poll(async () => (await vs.labels(FILE))[152]).toBeUndefined();
  expect(await vs.gutterLines(FILE)).not.toContain(152);
  expect(readFileSync(vs.path(FILE), 'utf8')).toBe(WIDE);
  await vs.page.keyboard.press('Control+Z');
  await expect.poll(lines).toEqual([12, 22, 152]);
});

test('a click in the panel selects its cell, and an edit that leaves it odd keeps it listed', async () => {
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
});

test('Problems points at the cell', async () => {
  await vs.setSettings({ 'contaminatedCwm.showInProblems': true });
  await vs.command('View: Toggle Problems');
  const column = WIDE.split('\n')[151].indexOf('1234.5') + 1;
  await expect
    .poll(() => vs.page.locator('.markers-panel').innerText())
    .toMatch(new RegExp(`reading_24 is 1234\\.5[^]*?Ln 152, Col ${column}`));
});

test('a value that is called correct stays so when its row moves, and after a refit', async () => {
  await callCorrect();
  expect(await vs.page.locator('.tab.dirty').count()).toBe(0);
  for (let move = 0; move < 3; move++) await vs.page.keyboard.press('Alt+ArrowDown');
  await vs.page.keyboard.press('Control+S');
  await vs.panel.getByRole('button', { name: 'Refit' }).click();
  await expect.poll(() => vs.panel.locator('#status').innerText()).toBe('');
  expect(await lines()).toEqual([12, 152]);
});

test('a reload brings back the result, the chosen k and what was called correct, and the form has its columns', async () => {
  await callCorrect();
  await vs.panel.locator('#models [data-key=contaminated-2]').click();
  await vs.panel.locator('#models [data-key=contaminated-2][aria-pressed=true]').waitFor();
  await vs.reload();
  await vs.panel.locator('#models [data-key=contaminated-2][aria-pressed=true]').waitFor();
  await vs.openCells();
  await expect.poll(lines).toEqual([12, 152]);
  await vs.panel.getByRole('button', { name: 'Options' }).click();
  await expect.poll(() => vs.panel.locator('#options tbody tr').count()).toBe(31);
  await vs.command('Forget the Values Called Correct');
  await expect.poll(lines).toEqual([12, 22, 152]);
});

test('a cell in quotes, after a field of several lines, is mended in its own number format', async () => {
  await vs.fit('quoted.csv');
  await expect.poll(() => vs.underlined('quoted.csv')).toEqual(['120,05 €']);
  await vs.goToLine('quoted.csv', 1);
  await vs.page.keyboard.press('F7');
  await expect.poll(() => vs.selection()).toMatch(/^Ln 7,/);
  await vs.quickFix('Change price to 1200,50 €');
  await expect.poll(() => vs.cellsLine()).toMatch(/^No cell is left to check/);
  await vs.page.keyboard.press('Control+S');
  await expect.poll(() => readFileSync(vs.path('quoted.csv'), 'utf8')).toBe(QUOTED.replace('120,05', '1200,50'));
  await expect.poll(async () => (await vs.labels('quoted.csv'))[6]).toBeUndefined();
});

test('a file that was closed and then changed on disk is not exported with its old rows', async () => {
  await vs.fit('quoted.csv');
  await vs.page.getByRole('tab', { name: /^wide\.csv/ }).click({ button: 'middle' });
  await vs.page.getByRole('tab', { name: /^quoted\.csv/ }).click({ button: 'middle' });
  writeFileSync(vs.path('quoted.csv'), `${QUOTED}"new";50;"1000,00 €"\n`);
  await vs.unfold('Export');
  await vs.panel.getByRole('button', { name: 'Cells to check…' }).click();
  await vs.notification('has changed since it was fitted').waitFor();
});
