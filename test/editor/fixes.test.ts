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

test.each([false, true])(
  'a preview is never applied to other text, after its file was closed and opened again (edited before: %s)',
  async (isEdited) => {
    await vs.fit(FILE);
    await expect.poll(lead).toMatch(/^3 cells/);
    // One edit before the preview and one after it give both texts the same version.
    if (isEdited) {
      await vs.goToLine(FILE, 152);
      await vs.page.keyboard.insertText('\n');
      await vs.page.keyboard.press('Control+S');
      await expect.poll(() => readFileSync(vs.path(FILE), 'utf8')).toBe(`${SPOILT}\n`);
    }
    await vs.command('Preview All Fixes');
    await expect.poll(() => vs.page.locator('.bulk-edit-panel .textedit').count()).toBe(2);
    await vs.command('View: Close All Editors');
    await vs.open(FILE);
    await vs.goToLine(FILE, 2);
    await vs.page.keyboard.insertText('Q1x,170.0,68.0,41.0\n');
    const apply = vs.page.locator('.bulk-edit-panel').getByRole('button', { name: 'Apply' });
    if (await apply.isVisible()) await apply.click();
    await vs.page
      .getByText(/preview was closed with its file|changed in the meantime/)
      .first()
      .waitFor();
    await vs.page.keyboard.press('Escape');
    await vs.command('File: Save All');
    const inserted = SPOILT.replace('\n', '\nQ1x,170.0,68.0,41.0\n') + (isEdited ? '\n' : '');
    await expect.poll(() => readFileSync(vs.path(FILE), 'utf8')).toBe(inserted);
  },
);

test('once a column has moved with its header, nothing is offered until a refit', async () => {
  await vs.fit(FILE);
  await expect.poll(lead).toMatch(/^3 cells/);
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.press('Control+H');
  await vs.page.keyboard.press('Alt+R');
  await vs.editor(FILE).getByRole('textbox', { name: 'Find', exact: true }).fill('^([^,]*),([^,]*),([^,]*)');
  await vs.editor(FILE).getByRole('textbox', { name: 'Replace', exact: true }).fill('$1,$3,$2');
  await vs
    .editor(FILE)
    .getByRole('button', { name: /^Replace All/ })
    .click();
  await expect.poll(lead).toMatch(/^The header has changed/);
  await expect.poll(() => vs.underlined(FILE)).toEqual([]);
  expect(await vs.offered()).not.toContain('Preview All Fixes');
  await vs.panel.getByRole('button', { name: 'Refit', exact: true }).click();
  await expect.poll(lead).toMatch(/^3 cells/);
});

test('a suggestion is worded as one, and is left out of the preview', async () => {
  writeFileSync(vs.path(FILE), people({ 1: '-168.4' }));
  await vs.fit(FILE);
  await goToWorst(FILE, 1);
  expect((await vs.quickFixes())[0]).toBe('Perhaps change height to 168.4');
  expect(await vs.offered()).not.toContain('Preview All Fixes');
});

test('the first fix in a file with mixed line ends says what a save will do, and the second does not', async () => {
  writeFileSync(vs.path(FILE), SPOILT.replace(/^(P1\dx.*)$/gm, '$1\r'));
  await vs.fit(FILE);
  await goToWorst(FILE, 1);
  await vs.quickFix('Empty this cell');
  await vs.notification('saving it will make them all LF').waitFor();
  await vs.command('Notifications: Clear All Notifications');
  const before = await lead();
  await goToWorst(FILE, 1);
  await vs.quickFix('Empty this cell');
  await expect.poll(lead).not.toBe(before);
  expect(await vs.notification('line ends').count()).toBe(0);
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
