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
const ENCODED = [
  ['gbk', '张伟王芳', 'GBK'],
  ['euc-kr', '김민준', 'EUC-KR'],
  ['windows-1252', 'Zoë Müller', 'Windows-1252'],
  ['shift_jis', '山田太郎', 'SHIFT_JIS'],
];
const files = {
  [FILE]: SPOILT,
  'old/swapped.csv': SWAPPED,
  'negative.csv': people({ 1: '-168.4' }),
  'mixed.csv': SPOILT.replace(/^(P1\dx.*)$/gm, '$1\r'),
  ...Object.fromEntries(
    ENCODED.map(([encoding, name]) => [`${encoding}.csv`, iconv.encode(people({ 1: '1684' }, name), encoding)]),
  ),
};
let vs: Workbench;
useWorkbench(
  { files, settings: { 'contaminatedCwm.k': '1', 'contaminatedCwm.checkOnOpen': false } },
  (workbench) => (vs = workbench),
);

const lead = () => vs.cellsLine();
const goToWorst = async (name: string, line: number) => {
  await vs.goToLine(name, line);
  // After a reopening there is no cell to go to until the new fit is done.
  await expect.poll(() => vs.press('F7', /selected/, 1000).then(() => true)).toBe(true);
};

test('a file that was opened in the wrong encoding is reopened before any fix, and keeps its names', async () => {
  await vs.setSettings({ 'contaminatedCwm.checkOnOpen': true });
  for (const [encoding, name, title] of ENCODED) {
    const file = `${encoding}.csv`;
    await vs.open(file);
    await vs.notification(`Do not save ${file}`).waitFor();
    await goToWorst(file, 1);
    expect(await vs.quickFixes()).toEqual([`Reopen as ${title}`, 'This value is correct (height)']);
    await vs.quickFix(`Reopen as ${title}`);
    await expect.poll(async () => (await vs.editor(file).innerText()).replaceAll('\u00a0', ' ')).toContain(name);
    await expect.poll(() => vs.statusItem.innerText()).toMatch(/1 cell to check\s*$/);
    await goToWorst(file, 1);
    await vs.quickFix('Change height to 168.4');
    await expect.poll(() => vs.statusItem.innerText()).toContain('0 cells to check');
    await vs.save();
    expect(readFileSync(vs.path(file))).toEqual(iconv.encode(people({}, name), encoding));
  }
  expect(await vs.tab('CWM').count()).toBe(0);

  await vs.setSettings({ 'contaminatedCwm.checkOnOpen': false });
  await vs.command('Notifications: Clear All');
  writeFileSync(vs.path(FILE), iconv.encode(people({ 1: '1684' }, 'Zoë'), 'windows-1252'));
  await vs.open(FILE);
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.type('x');
  await vs.fit(FILE);
  await vs.notification('Do not save').getByRole('button', { name: 'Reopen as Windows-1252' }).click();
  await vs.notification('has unsaved edits').waitFor();
});

test('all fixes are previewed, made as one edit and undone as one, and never made to other text', async () => {
  await vs.fit(FILE);
  let added = '';
  // One edit before the preview and one after it can give both texts the same version.
  for (const name of ['Q1x', 'Q2x']) {
    await expect.poll(() => vs.statusItem.innerText()).toContain('3 cells');
    await vs.command('Preview All Fixes');
    await expect.poll(() => vs.page.locator('.bulk-edit-panel .textedit').count()).toBe(2);
    await vs.command('View: Close All Editors');
    await vs.open(FILE);
    await vs.goToLine(FILE, 2);
    const row = `${name},170.${name[1]},68.0,41.0\n`;
    await vs.page.keyboard.insertText(row);
    added = row + added;
    const apply = vs.page.locator('.bulk-edit-panel').getByRole('button', { name: 'Apply' });
    if (await apply.isVisible()) await apply.click();
    await vs.page
      .getByText(/preview was closed with its file|changed in the meantime/)
      .first()
      .waitFor();
    await vs.page.keyboard.press('Escape');
    if (await apply.isVisible())
      await vs.page.locator('.bulk-edit-panel').getByRole('button', { name: 'Discard' }).click();
    await vs.command('Notifications: Clear All');
    await vs.command('File: Save All');
    await expect.poll(() => readFileSync(vs.path(FILE), 'utf8')).toBe(SPOILT.replace('\n', `\n${added}`));
  }

  await vs.statusItem.click();
  await expect.poll(lead).toMatch(/^3 cells/);
  await vs.command('Preview All Fixes');
  await expect.poll(() => vs.page.locator('.bulk-edit-panel .textedit').count()).toBe(2);
  expect(await vs.page.locator('.tab.dirty').count()).toBe(0);
  await vs.page.locator('.bulk-edit-panel').getByRole('button', { name: 'Apply' }).click();
  await expect.poll(lead).toMatch(/^No cell is left to check/);
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.press('Control+S');
  await expect.poll(() => readFileSync(vs.path(FILE), 'utf8')).toBe(people().replace('\n', `\n${added}`));
  await vs.page.keyboard.press('Control+Z');
  await expect.poll(lead).toMatch(/^3 cells/);
});

test('a suggestion, half of a swap and mixed line ends are each told for what they are', async () => {
  await vs.fit('negative.csv');
  await goToWorst('negative.csv', 1);
  expect((await vs.quickFixes())[0]).toBe('Perhaps change height to 168.4');
  expect(await vs.offered()).not.toContain('Preview All Fixes');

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

  await vs.fit('mixed.csv');
  await goToWorst('mixed.csv', 1);
  await vs.quickFix('Empty this cell');
  await vs.notification('saving it will make them all LF').waitFor();
  await vs.command('Notifications: Clear All Notifications');
  await expect.poll(lead).toMatch(/^\d cells? to check/);
  const before = await lead();
  await goToWorst('mixed.csv', 1);
  await vs.quickFix('Empty this cell');
  await expect.poll(lead).not.toBe(before);
  expect(await vs.notification('line ends').count()).toBe(0);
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
