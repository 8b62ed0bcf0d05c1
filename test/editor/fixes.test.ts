// A fix changes its own cell, and nothing is lost on the way.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { people } from '../support/tables';
import { useWorkbench } from './use-workbench';
import type { Workbench } from './workbench';

const FILE = 'people.csv';
const SWAPPED = people({ 1: '66.1', 2: '168.4' });
const SPOILT = SWAPPED.replace(/^(P3x,\d+)\./m, '$1');
let vs: Workbench;
useWorkbench(
  { files: { [FILE]: SPOILT, 'old/swapped.csv': SWAPPED }, settings: { 'contaminatedCwm.k': '1' } },
  (workbench) => (vs = workbench),
);

const lead = () => vs.cellsLine();
const goToWorst = async (name: string, line: number) => {
  await vs.goToLine(name, line);
  // After a reopening there is no cell to go to until the new fit is done.
  await expect
    .poll(() => vs.page.keyboard.press('F7').then(() => vs.selection()), { interval: 2000 })
    .toContain('selected');
};

test.each([
  ['shift_jis', '山田太郎', 'Reopen as SHIFT_JIS'],
  ['gbk', '张伟王芳', 'Reopen as GBK'],
  ['euc-kr', '김민준', 'Reopen as EUC-KR'],
  ['windows-1252', 'Zoë Müller', 'Reopen as Windows-1252'],
])(
  'a file in %s that was opened as UTF-8 is reopened before any fix, and keeps its names',
  async (encoding, name, reopen) => {
    writeFileSync(vs.path(FILE), iconv.encode(people({ 1: '1684' }, name), encoding));
    await vs.fit(FILE);
    await vs.notification('Do not save people.csv').waitFor();
    await goToWorst(FILE, 1);
    await expect.poll(() => vs.underlined(FILE)).toEqual(['1684']);
    expect(await vs.quickFixes()).toEqual([reopen, 'This value is correct (height)']);

    await vs.quickFix(reopen);
    await expect.poll(async () => (await vs.editor(FILE).innerText()).replaceAll('\u00a0', ' ')).toContain(name);
    await expect.poll(() => vs.statusItem.innerText()).toMatch(/1 cell to check\s*$/);
    await goToWorst(FILE, 1);
    await vs.quickFix('Change height to 168.4');
    await expect.poll(lead).toMatch(/^No cell is left to check/);
    await vs.page.keyboard.press('Control+S');
    await expect.poll(() => readFileSync(vs.path(FILE))).toEqual(iconv.encode(people({}, name), encoding));
  },
);

test('a wrongly decoded file with unsaved edits gets no fix, and is told how to get back', async () => {
  writeFileSync(vs.path(FILE), iconv.encode(people({ 1: '1684' }, 'Zoë'), 'windows-1252'));
  await vs.open(FILE);
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.type('x');
  await vs.fit(FILE);
  await vs.notification('Do not save').getByRole('button', { name: 'Reopen as Windows-1252' }).click();
  await vs.notification('has unsaved edits').waitFor();
});

test('all fixes are previewed, made as one edit, and undone as one', async () => {
  await vs.fit(FILE);
  await expect.poll(lead).toMatch(/^3 cells/);
  await vs.command('Preview All Fixes');
  await expect.poll(() => vs.page.locator('.bulk-edit-panel .textedit').count()).toBe(2);
  expect(await vs.page.locator('.tab.dirty').count()).toBe(0);
  await vs.page.locator('.bulk-edit-panel').getByRole('button', { name: 'Apply' }).click();
  await expect.poll(lead).toMatch(/^No cell is left to check/);
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.press('Control+S');
  await expect.poll(() => readFileSync(vs.path(FILE), 'utf8')).toBe(people());
  await vs.page.keyboard.press('Control+Z');
  await expect.poll(lead).toMatch(/^3 cells/);
});

test('once half of a swap is called correct, the other half is offered no value', async () => {
  await vs.fit(FILE);
  await vs.openCells();
  await vs.panel.locator('#cells tbody tr', { hasText: /P60x\s*weight/ }).click();
  await expect.poll(() => vs.selection()).toMatch(/^Ln 62,/);
  expect((await vs.quickFixes())[0]).toMatch(/^Swap /);
  await vs.quickFix('This value is correct (weight)');
  await expect.poll(lead).toMatch(/^2 cells/);
  expect(await vs.quickFixes()).toEqual([
    'Empty this cell (height)',
    'This value is correct (height)',
    'Preview the fixes of 1 cell…',
  ]);
});

test('renaming its folder ends a fit, and values stay correct through that and through a rename elsewhere', async () => {
  await vs.explorerItem('old').click();
  await vs.fit('swapped.csv');
  await goToWorst('swapped.csv', 1);
  await vs.quickFix('This value is correct');
  await expect.poll(lead).toMatch(/^1 cell/);

  await vs.chooseFromMenu(vs.explorerItem('old'), 'Rename...');
  await vs.page.locator('.explorer-folders-view input').fill('new');
  await vs.page.keyboard.press('Enter');
  await vs.page.getByRole('tab', { name: /^CWM/ }).waitFor({ state: 'detached' });
  await vs.command('Fit Contaminated CWM');
  await vs.acceptPicks();
  await expect.poll(lead).toMatch(/^1 cell/);

  renameSync(vs.path('new/swapped.csv'), vs.path('moved.csv'));
  await vs.fit('moved.csv');
  await expect.poll(lead).toMatch(/^1 cell/);
});
