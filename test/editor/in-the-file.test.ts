import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sum } from '../../src/common/arrays';
import { draw, TWO_LINES } from '../support/scenarios';
import { useWorkbench } from './use-workbench';
import { SAMPLE, type Workbench } from './workbench';

const FILE = 'deliveries.csv';
const OUTLIER = 'van ▲ outlier';
let vs: Workbench;
useWorkbench(
  { files: { [FILE]: SAMPLE, 'OTHER.TSV': draw(TWO_LINES, 120, 2).csv.replaceAll(',', '\t') } },
  (workbench) => (vs = workbench).fit(FILE),
);

const label = async (line: number, editor = 0) => (await vs.labels(FILE, editor))[line];
const status = () => vs.panel.locator('#status').innerText();

test('a hover explains an atypical row, and the label of a typical one', async () => {
  await vs.goToLine(FILE, 1);
  expect(await (await vs.hoverOver(FILE, '1004,')).innerText()).toMatch(
    /order 1004: bad leverage in group van[^]*minutes is 28\.2 where the line expects 17\.\d+: [56]\.\d standard deviations above[^]*distance_km is 0\.6[^]*in group van: \d+%/,
  );
  await vs.goToLine(FILE, 1);
  await expect
    .poll(async () => (await vs.hoverOver(FILE, '1030,', 200)).innerText())
    .toContain('order 1030: typical in group van');
});

test('atypical rows have marks in the overview ruler', async () => {
  const hasOutlierColour = () =>
    vs
      .editor(FILE)
      .locator('.decorationsOverviewRuler')
      .evaluate((canvas: HTMLCanvasElement) => {
        const { data } = canvas.getContext('2d')!.getImageData(0, canvas.height / 2, canvas.width, canvas.height / 2);
        const colour = getComputedStyle(canvas).getPropertyValue('--vscode-contaminatedCwm-outlier').trim();
        return data.some(
          (_, at) =>
            at % 4 === 0 &&
            `#${[...data.slice(at, at + 3)].map((part) => part.toString(16).padStart(2, '0')).join('')}` === colour,
        );
      });
  await expect.poll(hasOutlierColour).toBe(true);
});

test('the commands for the next and previous atypical row go round, and labels follow the scrolling', async () => {
  await vs.goToLine(FILE, 1);
  for (const [direction, line] of [
    ['Next', 3],
    ['Next', 5],
    ['Previous', 3],
  ] as const) {
    await vs.command(`Go to ${direction} Atypical Row`);
    await expect.poll(() => vs.cursorLine()).toBe(line);
  }
  await vs.command('Go to Previous Atypical Row');
  await expect.poll(() => vs.cursorLine()).toBeGreaterThan(250);
  await expect.poll(async () => label(await vs.cursorLine())).toMatch(/outlier|leverage/);
});

test('F7 and Shift+F7 visit the cells to check, and then the other atypical rows', async () => {
  await vs.goToLine(FILE, 1);
  await vs.openCells();
  await vs.goToLine(FILE, 1);
  const listed = (await vs.panel.locator('#cells tbody button').allInnerTexts()).map(Number);
  expect(listed).toEqual([9, 5]);
  for (const [key, line] of [...listed.map((each) => ['F7', each] as const), ['F7', 3], ['Shift+F7', 5]] as const) {
    await vs.page.keyboard.press(key);
    await expect.poll(() => vs.cursorLine()).toBe(line);
  }
});

test('the toggle shows atypical rows only, then none, then all', async () => {
  for (const expected of [
    [undefined, OUTLIER],
    [undefined, undefined],
    ['bike', OUTLIER],
  ]) {
    await vs.command('Toggle Inline Labels');
    await expect.poll(async () => [await label(2), await label(3)]).toEqual(expected);
  }
});

test('atypical rows are under Problems only when that is asked for', async () => {
  const problems = () =>
    vs.page
      .locator('[id="status.problems"]')
      .innerText()
      .then((text) => text.match(/\d+/g)!.map(Number));
  expect(await problems()).toEqual([0, 0]);
  await vs.setSettings({ 'contaminatedCwm.showInProblems': true });
  await expect.poll(async () => sum(await problems())).toBe(22);
  await vs.command('View: Toggle Problems');
  await vs.page.locator('.markers-panel-action-filter input, .viewpane-filter input').first().fill('good leverage');
  await expect
    .poll(() => vs.page.locator('.markers-panel').innerText())
    .toMatch(/good leverage in group \w+\. distance_km is/);
  await vs.command('View: Toggle Problems');
  await vs.setSettings({ 'contaminatedCwm.showInProblems': false });
  await expect.poll(problems).toEqual([0, 0]);
});

test('after an edit labels stay with their rows, the edited row is judged again, and undo restores them', async () => {
  await vs.goToLine(FILE, 2);
  await vs.page.keyboard.type('9');
  await vs.page.keyboard.press('End');
  await vs.page.keyboard.press('Enter');
  await expect.poll(async () => [await label(2), await label(3), await label(4)]).toEqual(['bike', undefined, OUTLIER]);
  await expect.poll(status).toContain('out of date');
  for (let undo = 0; undo < 3; undo++) await vs.page.keyboard.press('Control+Z');
  await expect.poll(async () => [await label(2), await label(3)]).toEqual(['bike', OUTLIER]);
  await expect.poll(status).toBe('');
});

test('one click refits the unsaved text', async () => {
  await vs.goToLine(FILE, 2);
  await vs.page.keyboard.insertText('1,van,19.0,60.0\n');
  await vs.panel.getByRole('button', { name: 'Refit' }).click();
  await expect.poll(() => label(2)).toMatch(/outlier|bad leverage/);
  await expect.poll(status).toBe('');
  expect(await vs.panel.locator('#finding').innerText()).toContain('301 rows');
});

test('saving refits when that is asked for', async () => {
  await vs.setSettings({ 'contaminatedCwm.refitOnSave': true });
  await vs.goToLine(FILE, 2);
  await vs.page.keyboard.press('Control+Shift+K');
  await expect.poll(status).toContain('out of date');
  await vs.page.keyboard.press('Control+S');
  await expect.poll(() => vs.panel.locator('#finding').innerText()).toContain('299 rows');
});

test('a late result lands on its rows, although the text has moved under it', async () => {
  await vs.setSettings({ 'contaminatedCwm.starts': 3000 });
  await vs.command('Contaminated CWM: Refit');
  await vs.panel.locator('#models[aria-busy=true]').waitFor();
  await vs.goToLine(FILE, 2);
  await vs.page.keyboard.type('2,van,19.0,41.0\n');
  expect(await status()).toContain('Fitting');
  await expect.poll(status, { timeout: 120_000 }).toContain('out of date');
  expect([await label(2), await label(3), await label(4)]).toEqual([undefined, 'bike', OUTLIER]);
  await vs.command('File: Revert File');
  await expect.poll(status).toBe('');
});

test('Cancel ends a long fit, and the previous result stays', async () => {
  await vs.setSettings({ 'contaminatedCwm.starts': 10_000, 'contaminatedCwm.k': '1-20' });
  await vs.command('Contaminated CWM: Refit');
  await vs.panel.locator('#models .waiting').first().waitFor();
  await vs.panel.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(status).toMatch(/cancelled.*previous fit/);
  expect(await label(3)).toBe(OUTLIER);

  await vs.command('Fit Contaminated CWM');
  await vs.acceptPicks();
  await vs.notification('Fitting').getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(status).toMatch(/cancelled/);
});

test('each file has its own fit, and the panel follows the focus', async () => {
  await vs.goToLine(FILE, 1);
  await vs.open('OTHER.TSV');
  await vs.page.locator('.editor-actions').getByRole('button', { name: 'Fit Contaminated CWM' }).click();
  await vs.acceptPicks();
  await expect.poll(() => vs.panel.locator('#finding').innerText()).toContain('120 rows');
  await vs.page.getByRole('tab', { name: /^deliveries\.csv/ }).click();
  await expect.poll(() => vs.panel.locator('#finding').innerText()).toContain('300 rows');
  await expect.poll(() => label(3)).toBe(OUTLIER);
});

test('a fit survives a change of language mode, a split, and closing the panel', async () => {
  await vs.command('Change Language Mode');
  await vs.quickInput.locator('input[type=text]').fill('Ini');
  await vs.quickInput.locator('.monaco-list-row', { hasText: '(ini)' }).first().click();
  await vs.page.locator('.statusbar-item', { hasText: 'Ini' }).waitFor();
  await vs.command('View: Split Editor Down');
  await expect.poll(async () => [await label(3, 0), await label(3, 1)]).toEqual([OUTLIER, OUTLIER]);
  await vs.command('View: Close Editor');

  await vs.page.getByRole('tab', { name: /^CWM:/ }).click({ button: 'middle' });
  await vs.page.locator('iframe.webview').waitFor({ state: 'detached' });
  await vs.statusItem.click();
  await expect.poll(() => vs.panel.locator('#finding').innerText()).toContain('300 rows');
  expect(await status()).not.toContain('out of date');
});

test('after a reload of a changed file, the form has the columns that were chosen, and keeps them', async () => {
  await vs.command('Fit Contaminated CWM');
  await vs.ticked('Responses');
  for (const name of ['minutes', 'distance_km']) await vs.quickInput.locator('.label-name', { hasText: name }).click();
  await expect.poll(() => vs.ticked('Responses')).toEqual(['distance_km']);
  await vs.quickInput.getByRole('button', { name: 'OK' }).click();
  await vs.quickInput.locator('.quick-input-title', { hasText: 'Covariates' }).waitFor();
  expect(await vs.ticked('Covariates')).toEqual(['minutes']);
  await vs.page.keyboard.press('Enter');
  await expect.poll(() => vs.panel.locator('header').innerText()).toContain('distance_km on minutes');

  appendFileSync(vs.path(FILE), '1301,van,19.0,41.0\n');
  await vs.reload();
  await expect.poll(() => vs.panel.locator('#finding').innerText()).toContain('301 rows');
  await vs.panel.getByRole('button', { name: 'Options' }).click();
  await expect
    .poll(() =>
      vs.panel.getByRole('combobox', { name: 'Use distance_km as' }).locator('[aria-selected=true]').textContent(),
    )
    .toContain('response');
  await vs.panel.getByRole('button', { name: 'Fit with these' }).click();
  await expect.poll(() => vs.panel.locator('header').innerText()).toContain('distance_km on minutes');
  await expect.poll(() => label(2)).toMatch(/^(bike|group)/);
});

test('after a fix, a save and a reload, the marks come back, even with the panel closed', async () => {
  await vs.goToLine(FILE, 1);
  await vs.page.keyboard.press('F7');
  await expect.poll(() => vs.cursorLine()).toBe(9);
  await vs.quickFix('39.2');
  await expect.poll(() => vs.underlined(FILE)).toEqual([]);
  await vs.goToLine(FILE, 12);
  await vs.page.keyboard.insertText('2,van,19.0,410.3\n');
  await vs.page.keyboard.press('Control+S');
  await vs.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await vs.page.getByRole('tab', { name: /^CWM:/ }).click({ button: 'middle' });
  await vs.reload();
  await expect.poll(() => vs.labels(FILE), { timeout: 90_000 }).toMatchObject({ 3: OUTLIER, 9: 'van' });
  expect(await vs.underlined(FILE)).toEqual(['410.3']);
});

test('with the focus in the panel, F7 goes to a cell, and a file from the explorer leaves the panel at the side', async () => {
  await vs.panel.locator('#finding').click();
  await vs.page.keyboard.press('F7');
  await expect.poll(() => vs.cursorLine()).toBe(9);
  await vs.panel.locator('#finding').click();
  await vs.open('OTHER.TSV');
  const [text, panel] = [await vs.editor('OTHER.TSV').boundingBox(), await vs.panel.locator('#finding').boundingBox()];
  expect(text!.x + text!.width).toBeLessThanOrEqual(panel!.x);
});

test('the palette offers what applies to the fit', async () => {
  const offered = await vs.offered();
  expect(offered).toContain('Preview All Fixes');
  expect(offered).not.toContain('Forget the Values Called Correct');
});

test('Clear removes the labels, the panel and the status bar item', async () => {
  await vs.command('Contaminated CWM: Clear');
  await expect.poll(() => vs.labels(FILE)).toEqual({});
  await expect
    .poll(async () => [await vs.statusItem.count(), await vs.page.getByRole('tab', { name: /^CWM/ }).count()])
    .toEqual([0, 0]);
});
