// The marks in a fitted file: reading them, editing under them, and getting them back.
import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { draw, TWO_LINES } from '../support/scenarios';
import { useWorkbench } from './use-workbench';
import { SAMPLE, type Workbench } from './workbench';

const FILE = 'deliveries.csv';
const OTHER = 'OTHER.TSV';
const OUTLIER = 'van ▲ outlier';
let vs: Workbench;
const files = { [FILE]: SAMPLE, [OTHER]: draw(TWO_LINES, 120, 2).csv.replaceAll(',', '\t') };
useWorkbench({ files, opens: FILE }, (workbench) => (vs = workbench).fit(FILE));

const label = async (line: number, editor = 0) => (await vs.labels(FILE, editor))[line];
const status = () => vs.text('#status');
const finding = () => vs.text('#finding');
const closePanel = () => vs.tab('CWM:').click({ button: 'middle' });
const hasOutlierColour = () =>
  vs
    .editor(FILE)
    .locator('.decorationsOverviewRuler')
    .evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d')!.getImageData(0, canvas.height / 2, canvas.width, canvas.height / 2);
      const colour = getComputedStyle(canvas).getPropertyValue('--vscode-contaminatedCwm-outlier').trim();
      const hexAt = (at: number) => [...data.slice(at, at + 3)].map((part) => part.toString(16).padStart(2, '0'));
      return data.some((_, at) => at % 4 === 0 && `#${hexAt(at).join('')}` === colour);
    });

test('hovers, the ruler, the keys and the panel lead to the atypical rows, and Clear removes it all', async () => {
  await vs.goToLine(FILE, 1);
  expect(await (await vs.hoverOver(FILE, '1004,')).innerText()).toMatch(
    /order 1004: bad leverage in group van[^]*minutes is 28\.2 where the line expects 17\.\d+: [56]\.\d standard deviations above[^]*distance_km is 0\.6[^]*in group van: \d+%/,
  );
  await vs.goToLine(FILE, 1);
  await expect
    .poll(async () => (await vs.hoverOver(FILE, '1030,', 200)).innerText())
    .toContain('order 1030: typical in group van');
  await expect.poll(hasOutlierColour).toBe(true);

  await vs.panel.locator('#finding').click();
  await vs.press('F7', /^Ln 9,/);
  await vs.textHasFocus();
  await vs.press('F7', /^Ln 3,/);
  await vs.press('Shift+F7', /^Ln 9,/);

  await vs.unfold('Atypical rows');
  await vs.panel.locator('#rows tbody button').getByText('3', { exact: true }).click();
  await expect.poll(() => vs.editor(FILE).locator('.active-line-number').innerText()).toBe('3');
  await vs.goToLine(FILE, 1);
  await vs.command('Go to Next Atypical Row');
  await expect.poll(() => vs.cursorLine()).toBe(3);
  await vs.command('Go to Previous Atypical Row');
  await expect.poll(() => vs.cursorLine()).toBeGreaterThan(250);
  await expect.poll(async () => label(await vs.cursorLine())).toMatch(/outlier|leverage/);

  const offered = await vs.offered();
  expect(offered).toContain('Export Cells to Check');
  expect(offered).not.toContain('Forget the Values Called Correct');
  await vs.command('Contaminated CWM: Clear');
  await expect.poll(() => vs.labels(FILE)).toEqual({});
  await expect
    .poll(() => Promise.all([vs.statusItem.count(), vs.tab('CWM').count(), vs.problemCount()]))
    .toEqual([0, 0, 0]);
});

test('the cells are under Problems, and stay underlined and mendable with the labels off', async () => {
  await expect.poll(() => vs.problemCount()).toBe(1);
  await vs.goToLine(FILE, 1);
  await vs.press('F8', /^Ln 9,/);
  await vs.editor(FILE).getByText('order 1008: minutes is 3.92').waitFor();
  await vs.page.keyboard.press('Escape');

  for (const expected of [
    [undefined, OUTLIER],
    [undefined, undefined],
  ]) {
    await vs.command('Toggle Inline Labels');
    await expect.poll(async () => [await label(2), await label(3)]).toEqual(expected);
  }
  expect(await vs.underlined(FILE)).toEqual(['3.92']);
  await vs.goToLine(FILE, 1);
  await vs.press('F7', /^Ln 9,/);
  expect(await vs.quickFixes()).toContain('Perhaps change minutes to 39.2');
  await vs.command('Toggle Inline Labels');
  await expect.poll(() => label(2)).toBe('bike');

  await vs.setSettings({ 'contaminatedCwm.showInProblems': true });
  await expect.poll(() => vs.problemCount()).toBeGreaterThan(20);
  await vs.command('View: Toggle Problems');
  await expect.poll(() => vs.page.locator('.markers-panel').innerText()).toMatch(/outlier in group van\. minutes is/);
  await vs.setSettings({ 'contaminatedCwm.showInProblems': false });
  await expect.poll(() => vs.problemCount()).toBe(1);
});

test('the marks follow typing and sorting, F7 keeps its place through a save, and saving can refit', async () => {
  await vs.goToLine(FILE, 2);
  await vs.page.keyboard.insertText('1000,van,19.0,410.3\n');
  await expect.poll(() => vs.underlined(FILE)).toEqual(['410.3', '3.92']);
  expect([await label(3), await label(4)]).toEqual(['bike', OUTLIER]);
  await expect.poll(status).toContain('out of date');
  for (let undo = 0; undo < 3; undo++) await vs.page.keyboard.press('Control+Z');
  await expect.poll(async () => [await label(2), await label(3), await status()]).toEqual(['bike', OUTLIER, '']);

  // The copy is both a repeated row and one with a bad cell.
  await vs.page.keyboard.insertText(`${SAMPLE.split('\n')[8]}\n`);
  await vs.goToLine(FILE, 2);
  await vs.page.keyboard.press('Control+Shift+End');
  await vs.page.keyboard.press('Shift+ArrowUp');
  await vs.command('Sort Lines Ascending');
  await vs.goToLine(FILE, 1);
  await expect.poll(() => vs.problemCount()).toBe(3);
  const stops = new Set<string>();
  for (const stop of [1, 2, 3]) {
    await vs.page.keyboard.press('F7');
    await vs.page.getByText(`Cell to check ${stop} of 3`).waitFor();
    stops.add(await vs.selection());
    if (stop === 1) await vs.save();
  }
  expect([...stops].map((each) => /\d+/.exec(each)![0]).sort()).toEqual(['10', '10', '9']);

  await vs.setSettings({ 'contaminatedCwm.refitOnSave': true });
  await vs.goToLine(FILE, 2);
  await vs.page.keyboard.press('Control+Shift+K');
  await expect.poll(status).toContain('out of date');
  await vs.save();
  await expect.poll(async () => [await status(), await finding()]).toEqual(['', expect.stringContaining('300 rows')]);
});

test('each file has its own fit, which survives a change of language, a split, and closing the panel', async () => {
  await vs.panel.locator('#finding').click();
  await vs.open(OTHER);
  const [text, panel] = [await vs.editor(OTHER).boundingBox(), await vs.panel.locator('#finding').boundingBox()];
  expect(text!.x + text!.width).toBeLessThanOrEqual(panel!.x);
  await vs.page.locator('.editor-actions').getByRole('button', { name: 'Fit Contaminated CWM' }).click();
  await vs.acceptPicks();
  await expect.poll(finding).toContain('120 rows');
  await vs.tab(FILE).click();
  await expect.poll(finding).toContain('300 rows');

  await vs.command('Change Language Mode');
  await vs.quickInput.locator('input[type=text]').fill('Ini');
  await vs.quickInput.locator('.monaco-list-row', { hasText: '(ini)' }).first().click();
  await vs.page.locator('.statusbar-item', { hasText: 'Ini' }).waitFor();
  await vs.command('View: Split Editor Down');
  await expect.poll(async () => [await label(3, 0), await label(3, 1)]).toEqual([OUTLIER, OUTLIER]);
  await vs.command('View: Close Editor');

  await closePanel();
  await vs.page.locator('iframe.webview').waitFor({ state: 'detached' });
  await vs.statusItem.click();
  await expect.poll(finding).toContain('300 rows');
  expect(await status()).toBe('');

  // Both tabs come back. The panel is left on one file, and the focus then goes to the other, before that has its fit back.
  await vs.reload();
  await vs.tab(OTHER).click();
  await expect.poll(finding).toContain('120 rows');
});

test('a reload brings back the fit that was kept, of the file as it is now, even with the panel closed', async () => {
  await vs.command('Fit Contaminated CWM');
  await vs.ticked('Responses');
  for (const name of ['minutes', 'distance_km']) await vs.quickInput.locator('.label-name', { hasText: name }).click();
  await expect.poll(() => vs.ticked('Responses')).toEqual(['distance_km']);
  await vs.quickInput.getByRole('button', { name: 'OK' }).click();
  await vs.quickInput.locator('.quick-input-title', { hasText: 'Covariates' }).waitFor();
  expect(await vs.ticked('Covariates')).toEqual(['minutes']);
  await vs.page.keyboard.press('Enter');
  await expect.poll(() => vs.text('header')).toContain('distance_km on minutes');

  await vs.click('Options');
  await vs.unfold('Advanced');
  await vs.panel.getByRole('textbox', { name: 'Numbers of groups (k)' }).fill('20');
  await vs.setSettings({ 'contaminatedCwm.starts': 10_000 });
  await vs.click('Fit with these');
  await vs.click('Cancel');
  await expect.poll(status).toMatch(/cancelled.*previous fit/);
  await vs.setSettings({ 'contaminatedCwm.starts': undefined });

  await closePanel();
  appendFileSync(vs.path(FILE), '1301,van,19.0,41.0\n');
  await vs.reload();
  await expect.poll(() => label(2), { timeout: 90_000 }).toMatch(/^(bike|group)/);
  await vs.statusItem.click();
  await expect.poll(finding).toMatch(/^2 groups[^]*301 rows/);
  await vs.click('Options');
  const use = vs.panel.getByRole('combobox', { name: 'Use distance_km as' }).locator('[aria-selected=true]');
  await expect.poll(() => use.textContent()).toContain('response');

  await vs.setSettings({ 'contaminatedCwm.starts': 10_000, 'contaminatedCwm.k': '1-20' });
  await vs.chooseFromMenu(vs.explorerItem(FILE), 'Fit Contaminated CWM');
  await vs.acceptPicks();
  await vs.notification('Fitting').getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(status).toMatch(/cancelled/);
});
