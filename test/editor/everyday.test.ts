// Checking as a spelling checker does: on opening, in a folder, and with values that a team accepts.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { people, tableOf } from '../support/tables';
import { useWorkbench } from './use-workbench';
import type { Workbench } from './workbench';

const FILE = 'people.csv';
const ACCEPTED = '.cwm-accepted.json';
const files = {
  [FILE]: people({ 1: '1684' }).replace(/^(P5x,[^,]+,)(\d+)\./m, '$1$2'),
  'towns.csv': tableOf('town,answer', 90, (row) => [
    row % 40 === 4 ? 'Madird' : ['Lisbon', 'Madrid'][row % 2],
    ['yes', 'no', 'maybe'][row % 3],
  ]).csv,
  'more/a.csv': people({ 2: '661' }),
  'more/b.csv': people({ 1: '1684' }),
  'more/c.csv': people({ 3: '406' }),
  'more/d.csv': people({ 1: '16.84' }),
  'more/e.csv': people({ 1: '1648' }),
  'more/f.csv': people({ 1: '1864' }),
  'more/empty.csv': '',
  'more/pointer.csv': 'version https://git-lfs.github.com/spec/v1\nsize 12345\n',
  'more/.gitignore': 'ignored.csv\n',
  'more/ignored.csv': people({ 1: '1684' }),
  'more/raw.csv': people({ 1: '1684' }),
  'clinic.csv': tableOf('ward,age,pressure', 200, (row, { normal }) => [
    1,
    (50 + 9 * normal()).toFixed(1),
    row % 10 === 0 ? 0 : Math.round(120 + 9 * normal()),
  ]).csv,
};

let vs: Workbench;
useWorkbench({ files, settings: {} }, (workbench) => (vs = workbench));

const problems = () => vs.page.locator('.markers-panel').innerText();
const guard = () => spawnSync(process.execPath, ['dist/cli.js', 'check', vs.path(FILE), '--fail-on-suspects']).status;
const callWorstCorrect = async (name: string, title = 'This value is correct') => {
  await vs.goToLine(name, 1);
  await vs.page.keyboard.press('F7');
  await expect.poll(() => vs.selection()).toContain('selected');
  await vs.quickFix(title);
};

test('checking on opening is offered after the first fit, and underlines a table that has nothing to fit', async () => {
  await vs.chooseFromMenu(vs.explorerItem(FILE), 'Fit Contaminated CWM');
  await vs.acceptPicks();
  await vs.notification('whenever a table is opened').getByRole('button', { name: 'Turn On' }).click();
  await vs.command('Contaminated CWM: Clear');
  await vs.open('towns.csv');
  await expect.poll(() => vs.underlined('towns.csv')).toContain('Madird');
  expect(await vs.page.getByRole('tab', { name: /^CWM/ }).count()).toBe(0);

  await vs.goToLine('towns.csv', 2);
  await vs.page.keyboard.insertText('Lisbno,no\n');
  await vs.page.keyboard.press('Control+S');
  await expect.poll(() => vs.underlined('towns.csv')).toContain('Lisbno');
  for (let undo = 0; undo < 3; undo++) await vs.page.keyboard.press('Control+Z');
  await vs.save();

  await vs.chooseFromMenu(vs.explorerItem('towns.csv'), 'Fit Contaminated CWM');
  await expect.poll(() => vs.panel.locator('main').innerText()).toMatch(/nothing to fit/);
  await expect.poll(() => vs.cellsLine()).toMatch(/^3 cells to check/);
  await callWorstCorrect('towns.csv', 'All 3 are correct');
  await expect.poll(() => vs.cellsLine()).toBe('No cell is left to check.');
});

test('values that are accepted in the editor go to a file once that is agreed, and the command accepts them too', async () => {
  await vs.setSettings({ 'contaminatedCwm.checkOnOpen': true });
  await vs.open(FILE);
  await expect.poll(() => vs.statusItem.innerText()).toContain('2 cells to check');
  await callWorstCorrect(FILE);
  const offer = vs.notification('to whoever can read it');
  await offer.waitFor();
  expect(existsSync(vs.path(ACCEPTED))).toBe(false);
  await offer.getByRole('button', { name: 'Create the File' }).click();
  await expect.poll(() => existsSync(vs.path(ACCEPTED))).toBe(true);
  expect(guard()).toBe(3);

  await callWorstCorrect(FILE);
  await expect.poll(() => vs.statusItem.innerText()).toContain('0 cells to check');
  expect([JSON.parse(readFileSync(vs.path(ACCEPTED), 'utf8')).accepted.length, guard()]).toEqual([2, 0]);

  // Calling one of many like cells correct takes only that one off the list.
  await vs.open('clinic.csv');
  await expect.poll(() => vs.statusItem.innerText()).toContain('20 cells to check');
  await callWorstCorrect('clinic.csv');
  await expect.poll(() => vs.statusItem.innerText()).toContain('19 cells to check');
});

test("a folder's findings go to Problems, and follow their files", async () => {
  await vs.setSettings({
    'contaminatedCwm.checkOnOpen': false,
    'contaminatedCwm.exclude': ['more/raw.csv'],
    'problems.autoReveal': false,
  });
  const checkFolder = () => vs.chooseFromMenu(vs.explorerItem('more'), 'Check Tables in Folder');
  await checkFolder();
  await expect.poll(problems).toMatch(/weight is 661[^]*Ln 62, Col 12/);
  expect(await problems()).toContain('Not checked. The file is a Git LFS pointer');
  await vs.notification('Passed over empty.csv (no rows)').waitFor();
  expect(await problems()).not.toMatch(/ignored|raw/);
  await vs.command('Notifications: Clear All');
  const entry = (text: string) => vs.page.locator('.markers-panel .monaco-list-row', { hasText: text });
  // More than the closed files whose fits are kept.
  await vs.explorerItem('more').click();
  for (const name of ['b', 'c', 'd', 'e', 'f'].map((letter) => `${letter}.csv`)) {
    await vs.explorerItem(name).click();
    await vs.goToLine(name, 62);
    await expect.poll(() => vs.underlined(name)).toHaveLength(1);
  }
  expect(await vs.problemCount()).toBe(7);
  await entry('weight is 661').dblclick();
  await expect.poll(() => vs.underlined('a.csv')).toContain('661');
  await vs.quickFix('66.1');
  await expect.poll(problems).not.toContain('weight is 661');
  expect(await problems()).toMatch(/is 1684[^]*is 406[^]*is 16\.84/);

  writeFileSync(vs.path('more/b.csv'), people({ 2: '6.61' }));
  await checkFolder();
  await vs.notification('Checked').waitFor();
  await expect.poll(problems).toContain('is 6.61');
  expect(await problems()).not.toContain('is 1684');

  rmSync(vs.path('more/b.csv'));
  await vs.chooseFromMenu(vs.explorerItem('c.csv'), 'Rename...');
  await vs.page.locator('.explorer-folders-view input').fill('c.txt');
  await vs.page.keyboard.press('Enter');
  await expect.poll(problems).not.toMatch(/b\.csv|c\.csv/);
});

test("a file's Git version is fitted like any other", async () => {
  const git = (...words: string[]) => execFileSync('git', words, { cwd: vs.path('.') });
  git('init', '--quiet');
  git('add', FILE);
  git('-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', 'commit', '--quiet', '--message', 'Add');
  writeFileSync(vs.path(FILE), people());
  await vs.setSettings({ 'git.enabled': true, 'contaminatedCwm.k': '1', 'contaminatedCwm.checkOnOpen': false });
  await vs.open(FILE);
  await vs.page.locator('[id="status.scm.0"]').waitFor();
  await vs.command('Git: Open File (HEAD)');
  await vs.tab(`${FILE} \\(HEAD`).waitFor();
  await vs.command('Fit Contaminated CWM');
  await vs.acceptPicks();
  await expect.poll(() => vs.cellsLine()).toMatch(/^2 cells to check/);
  expect(await vs.notification(ACCEPTED).count()).toBe(0);
});
